// SUTRA.FIL, which names the other files.
import { existsSync, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../errors.js";
import { faultAt, type Origin, type Remarks } from "./deck.js";
import { DeckFolder, findInAnyCase, readTextFile, type TextFile } from "./folder.js";
import { Records } from "./records.js";

const LAKE_INPUTS = ["LKIN", "LKBC", "LKAR"];
const OUTPUTS = "LST RST NOD ELE OBS OBC SMY BCOF BCOS BCOP BCOU BCOPG BCOUG LKBU LKST LKRS LKN LKH".split(" ");
const TYPES = ["INP", "ICS", "BCS", ...LAKE_INPUTS, ...OUTPUTS];

export interface DeckFiles {
  readonly folder: DeckFolder;
  readonly main: TextFile;
  readonly initial: TextFile;
  readonly changes: readonly TextFile[];
}

interface Assignment {
  readonly type: string;
  readonly name: string;
  readonly origin: Origin;
}

/** From SUTRA.FIL, from its folder, or from an .inp file with files of the same name beside it. */
export function openDeck(input: string, remarks: Remarks): DeckFiles {
  const isFolder = existsSync(input) && statSync(input).isDirectory();
  const path = isFolder ? (findInAnyCase(input, ["SUTRA.FIL"]) ?? join(input, "SUTRA.FIL")) : input;
  const folder = new DeckFolder(dirname(path), remarks);
  const file = readTextFile(path);
  if (/\.inp$/i.test(path)) return besideMainFile(file, folder, remarks);

  const assignments = readAssignments(file, folder);
  const only = (type: string): TextFile => {
    const [first, second] = assignments.filter((each) => each.type === type);
    if (second) throw faultAt(second.origin, `${type} is assigned twice`, "Keep one of the two lines.");
    if (first) return folder.read(first.name, first.origin);
    const origin = { file: path, line: assignments.at(-1)?.origin.line ?? 1, setting: "file assignments" };
    throw faultAt(
      origin,
      `no ${type} file is assigned`,
      `Add a line such as '${type}' 50 'model.${type.toLowerCase()}'.`,
    );
  };
  const lake = assignments.find(({ type }) => LAKE_INPUTS.includes(type));
  if (lake)
    remarks.omit(
      lake.origin,
      `SUTRA's lakes (${lake.name}), which form wherever water ponds, are not carried over`,
      'Add a boundary with a "lake" over each lake\'s bed.',
    );
  const changes = assignments.filter(({ type }) => type === "BCS").map(({ name, origin }) => folder.read(name, origin));
  return { folder, main: only("INP"), initial: only("ICS"), changes };
}

function readAssignments(file: TextFile, folder: DeckFolder): Assignment[] {
  const records = new Records(file, folder);
  const assignments: Assignment[] = [];
  for (let fields = records.nextIfAny("file assignments"); fields; fields = records.nextIfAny("file assignments")) {
    const type = fields.keyword("FTYPE", TYPES);
    fields.integer("IUNIT");
    assignments.push({ type, name: fields.path("FNAME"), origin: fields.origin });
  }
  return assignments;
}

function besideMainFile(main: TextFile, folder: DeckFolder, remarks: Remarks): DeckFiles {
  const stem = basename(main.path).slice(0, -".inp".length);
  const [initial, changes] = ["ics", "bcs"].map((ending) => findInAnyCase(dirname(main.path), [`${stem}.${ending}`]));
  if (!initial)
    throw new InputError([
      { file: main.path, cause: `there is no ${stem}.ics beside it`, remedy: "Import the SUTRA.FIL that names both." },
    ]);
  const names = [initial, changes].flatMap((path) => (path ? basename(path) : [])).join(" and ");
  remarks.note(
    { file: main.path, line: 1, setting: "file assignments" },
    `with no SUTRA.FIL to go by, only ${names} ${changes ? "are" : "is"} read beside it`,
    "Import SUTRA.FIL if the model has other .bcs files, or lakes.",
  );
  return { folder, main, initial: readTextFile(initial), changes: changes ? [readTextFile(changes)] : [] };
}

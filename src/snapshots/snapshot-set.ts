import { accessSync, constants, statSync } from "node:fs";
import { dirname, isAbsolute, join } from "node:path";
import type { Truncation } from "../../rom/pod.js";
import type { Column } from "../formats/csv.js";
import { causeOf, readOrdinaryFile } from "../formats/files.js";
import { AXIS_NAMES } from "../formats/table/headings.js";
import { withoutSettings } from "../formats/table/remedies.js";
import { readTable, type Table } from "../formats/table/table.js";
import { freeColumns } from "../model/data/columns.js";
import { fileStem } from "../model/definition.js";
import { NEURAL_TOLERANCE } from "../model/reduction.js";
import type { ModelSource, Path } from "../model/source.js";
import { conforming } from "../model/validation.js";
import { counted, listed } from "../wording.js";
import { type Cases, checkDistinct, type Named, readCases, type Times, timeColumn } from "./cases.js";
import { type FieldFile, npyField, tableField } from "./field-files.js";
import { type FileEntry, type SnapshotsFile, snapshotsSchema } from "./schema.js";

const MOST_TABLE_BYTES = 2 ** 27;
const SNAPSHOTS = ["reduction", "snapshots"];
/** A field's name is part of the names of files. */
export const FIELD_NAME = /^\p{L}[\p{L}\d_-]{0,63}$/u;

/** Snapshots from another simulator. Those in .npy files stay on the disk. */
export interface SnapshotSet extends Cases {
  readonly source: ModelSource;
  readonly name: string;
  readonly parameters: readonly (Named & { readonly value?: number })[];
  readonly fields: readonly (FieldFile & { readonly name: string; readonly truncation?: Truncation })[];
  readonly coordinates: readonly Column[];
  readonly tolerance?: number;
  /** Every file that it reads. */
  readonly paths: readonly string[];
  readonly warnings: readonly string[];
}

/** Throws an InputError. The values in .npy files are checked only as they are read. */
export function readSnapshotSet(source: ModelSource): SnapshotSet {
  return withoutSettings(["missing"], () => snapshotSetOf(source));
}

function snapshotSetOf(source: ModelSource): SnapshotSet {
  const entries = conforming(source, snapshotsSchema);
  source.throwIfFaulty();
  const { name = fileStem(source.file), reduction } = entries as SnapshotsFile;
  const { snapshots, modes, energy, tolerance } = reduction;
  const files = new NamedFiles(source);
  const parameters = Object.entries(entries.parameters ?? {}).map(([name, entry]) => {
    const { value, scale } = typeof entry === "number" ? { value: entry, scale: "linear" } : (entry ?? {});
    if (/^(t|time|__proto__)$/.test(name))
      source.reject(["parameters", name], `"${name}" cannot be a parameter`, "Leave it out: the time is always read.");
    if (scale === "log" && value !== undefined && value <= 0)
      source.reject(["parameters", name, "value"], "has no logarithm", "Make it positive, or the scale linear.");
    return { name, value, isLogarithmic: scale === "log" };
  });
  checkFieldNames(source, reduction);
  source.throwIfFaulty();

  const table = files.table(["table"], snapshots.table);
  if (snapshots.times && timeColumn(table, parameters))
    throw source.errorAt([...SNAPSHOTS, "times"], `${table.file} has a column of times too`, "Keep one of the two.");
  const cases = readCases(table, parameters, snapshots.times ? readTimes(files, snapshots.times) : undefined);
  checkDistinct(table, cases);
  const unused = cases.unused.map((column) => column.name || `column ${column.index + 1}`);
  if (unused.length > 0) source.warn(["parameters"], `does not list ${listed(unused)}, of ${table.file}: unused`);
  const isFixed = modes !== undefined || energy !== undefined;
  const fields = Object.entries(snapshots.fields).map(([name, entry = ""]) => {
    const at = ["fields", name];
    const path = files.path(at, entry);
    const field = /\.np[yz]$/i.test(path)
      ? npyField(path, cases)
      : tableField(files.table(at, entry), cases, (headerLine) => files.table(at, entry, headerLine));
    const truncation = isFixed ? { modes: typeof modes === "object" ? modes[name] : modes, energy } : undefined;
    return { ...field, name, truncation };
  });
  const [first] = fields;
  for (const { name, file, nodes } of fields.filter((field) => field.nodes !== first.nodes)) {
    const cause = `${file} has ${counted(nodes, "node")}, and ${first.file} has ${first.nodes}`;
    source.reject([...SNAPSHOTS, "fields", name], cause, "Give all fields at the same nodes.");
  }
  source.throwIfFaulty();
  return {
    ...cases,
    source,
    name,
    parameters,
    fields,
    coordinates: snapshots.coordinates
      ? readCoordinates(files.table(["coordinates"], snapshots.coordinates), first)
      : [],
    tolerance: tolerance ?? (isFixed ? undefined : NEURAL_TOLERANCE),
    paths: files.paths,
    warnings: source.warnings,
  };
}

class NamedFiles {
  readonly paths: string[];

  constructor(readonly source: ModelSource) {
    this.paths = [source.file];
  }

  path(at: Path, entry: FileEntry): string {
    const written = (typeof entry === "string" ? entry : entry.file).replaceAll("\\", "/");
    const path = isAbsolute(written) ? written : join(dirname(this.source.file), written);
    try {
      accessSync(path, constants.R_OK);
      if (!statSync(path).isFile()) throw new Error("it is not an ordinary file");
    } catch (error) {
      const cause = `cannot read ${written}: ${causeOf(error)}`;
      throw this.source.errorAt([...SNAPSHOTS, ...at], cause, "A path is relative to this file.");
    }
    this.paths.push(path);
    return path;
  }

  table(at: Path, entry: FileEntry, headerLine?: number): Table {
    const path = this.path(at, entry);
    if (statSync(path).size > MOST_TABLE_BYTES) {
      const remedy = "Save a field as .npy, which is read in pieces.";
      throw this.source.errorAt([...SNAPSHOTS, ...at], `${path} is above the limit of 128 MiB for a table`, remedy);
    }
    return readTable(readOrdinaryFile(path), path, { headerLine, ...(typeof entry === "object" && entry) });
  }
}

function checkFieldNames(source: ModelSource, { snapshots, modes }: SnapshotsFile["reduction"]): void {
  const names = Object.keys(snapshots.fields);
  if (names.length === 0) source.reject([...SNAPSHOTS, "fields"], "is empty", "Add one, such as head: head.npy.");
  for (const name of names) {
    if (!FIELD_NAME.test(name) || names.find((other) => other.toLowerCase() === name.toLowerCase()) !== name) {
      const remedy = "Use letters, digits, _ and -, begin with a letter, and differ from the others by more than case.";
      source.reject([...SNAPSHOTS, "fields", name], `a file could not be named after "${name}"`, remedy);
    }
    if (typeof modes === "object" && modes[name] === undefined)
      source.reject(["reduction", "modes"], `has no number for ${name}`, "Give one for each field, or one for all.");
  }
}

function readTimes(files: NamedFiles, entry: FileEntry | number[]): Times {
  const times = Array.isArray(entry) ? { values: entry } : timesIn(files.table(["times"], entry));
  if (times.values.some((time, i) => time <= times.values[i - 1]))
    throw files.source.errorAt([...SNAPSHOTS, "times"], "the times do not ascend", "List each once, in order.");
  return times;
}

function timesIn(table: Table): Times {
  const free = freeColumns(table, []);
  const column = timeColumn(table) ?? (free.length === 1 ? free[0] : table.column("time"));
  return { values: [...table.numbers(column)], unit: column.unit };
}

function readCoordinates(table: Table, { file, nodes }: FieldFile): Column[] {
  if (table.rows.length !== nodes)
    throw table.error(
      `it has ${counted(table.rows.length, "row")}, and ${file} has ${counted(nodes, "node")}`,
      "Give it a row for each node.",
    );
  const axes = Object.entries(AXIS_NAMES).flatMap(([name, headings]) => {
    const column = table.find(...headings);
    return column ? { name, values: table.numbers(column) } : [];
  });
  if (axes.length === 0) throw table.error("no column is named x, y or z", "Name them in a header.");
  return axes;
}

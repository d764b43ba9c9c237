import { basename, join } from "node:path";
import { type Diagnostic, InputError } from "../errors.js";
import { writeNewFiles } from "../formats/files.js";
import { type Deck, type Origin, Remarks } from "../formats/sutra/deck.js";
import { readDeck } from "../formats/sutra/read-deck.js";
import { buildSetup, type Setup } from "../model/setup.js";
import { type Translated, translate } from "./translate.js";

export interface Imported {
  /** The model file, and all that were written. */
  readonly file: string;
  readonly files: readonly string[];
  readonly nodes: number;
  readonly steps: number;
  /** What is carried over, but not exactly as SUTRA has it. */
  readonly notes: readonly Diagnostic[];
  /** What is not carried over, so that the results would differ. */
  readonly omissions: readonly Diagnostic[];
}

/** Writes model.yaml and its tables from SUTRA.FIL. It writes nothing if the deck is faulty, or a file in the way differs. */
export async function importSutra(path: string, { out }: { readonly out: string }): Promise<Imported> {
  const remarks = new Remarks();
  const deck = readDeck(path, remarks);
  const translated = translate(deck, remarks);
  const file = join(out, "model.yaml");
  const { omissions, notes } = remarks;
  const setup = checked(deck, file, translated, omissions.length > 0);
  const texts = [["model.yaml", translated.text], ...translated.tables];
  const copies = texts.map(([name, text]) => ({ path: join(out, name), bytes: Buffer.from(text) }));
  await writeNewFiles(copies, "what the import gives");
  const steps = setup?.schedule.times.length ?? deck.timing.times.length - 1 - deck.stepsDone;
  return { file, files: copies.map((copy) => copy.path), nodes: deck.nodes.length, steps, notes, omissions };
}

/** A fault of the new model is one of the deck, and is placed there. Without what was omitted, the boundaries may fall short. */
function checked(deck: Deck, file: string, { text, tables }: Translated, isIncomplete: boolean): Setup | undefined {
  const files = new Map(Array.from(tables, ([name, table]) => [name, Buffer.from(table)]));
  try {
    return buildSetup({ file, text, files, overrides: {}, seed: 1 });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const faults = error.diagnostics.filter(
      ({ setting }) => !(isIncomplete && (setting === "boundaries" || setting === "time")),
    );
    if (faults.length === 0) return undefined;
    throw new InputError(
      faults.map((fault) => ({ ...originOf(deck, fault), cause: fault.cause, remedy: fault.remedy })),
    );
  }
}

function originOf(deck: Deck, { file = "", line = 2, setting = "" }: Diagnostic): Origin {
  const { nodes, incidences, elements, observations, fluid, timing, initial, controls } = deck;
  const [, section, index] = /^(\w*)\[?(\d*)/.exec(setting) ?? [];
  const origins: Record<string, { origin: Origin } | undefined> = {
    "nodes.csv": nodes[line - 2],
    "elements.csv": incidences[line - 2],
    materials: elements[0],
    mesh: nodes[0],
    observations: observations[Number(index) >> 1],
    fluid,
    time: timing,
    initial,
  };
  return (origins[basename(file)] ?? origins[section])?.origin ?? controls.origins.counts;
}

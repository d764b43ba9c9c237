// A `where` that names nodes or elements by their numbers.
import { cellCount } from "../../fullorder/mesh/mesh.js";
import { listAt, range, sortedUnion } from "../../numerics/index-lists.js";
import { counted } from "../wording.js";
import { selectRows } from "./data/columns.js";
import { ValueFault } from "./faults.js";
import { indicesIn, type Numbered, numberingOf, sharedTable } from "./mesh/numbering.js";
import type { ValueReader } from "./reader.js";
import type { PlaceEntry } from "./schema.js";
import type { Path } from "./source.js";

/** Nodes stand for the elements that they make up wholly, and elements for all their nodes. */
export interface NumberedPlace {
  readonly nodes: Int32Array;
  readonly cells: Int32Array;
}

type Entry = NonNullable<PlaceEntry["nodes"]>;

export function readNumberedPlace(reader: ValueReader, path: Path, place: PlaceEntry): NumberedPlace | undefined {
  const entry = place.nodes ?? place.elements;
  if (entry === undefined) return undefined;
  const kind = place.nodes ? "node" : "element";
  if (Object.values(place).filter((part) => part !== undefined).length > 1)
    reader.source.reject(path, `mixes ${kind}s with other conditions`, `Give the ${kind}s alone.`);
  const found = reader.attempt([...path, `${kind}s`], () => {
    const { mesh } = numberingOf(reader);
    const indices = sortedUnion([[...readIndices(reader, entry, kind)]]);
    if (kind === "element")
      return { cells: indices, nodes: sortedUnion(Array.from(indices, (cell) => listAt(mesh.cells, cell))) };
    const chosen = new Set(indices);
    const isWhole = (cell: number): boolean => listAt(mesh.cells, cell).every((node) => chosen.has(node));
    return { nodes: indices, cells: range(0, cellCount(mesh)).filter(isWhole) };
  });
  return found ?? { nodes: new Int32Array(), cells: new Int32Array() };
}

function readIndices(reader: ValueReader, entry: Entry, kind: Numbered): Iterable<number> {
  const count = numberingOf(reader).count(kind);
  if (Array.isArray(entry)) {
    const stray = entry.find((number) => number > count);
    if (stray) throw new ValueFault(`there is no ${kind} ${stray}`, `The ${kind}s count from 1 to ${count}.`);
    return entry.map((number) => number - 1);
  }
  if (entry.file === undefined) throw new ValueFault("names no file", "Write { file: … }, or a list of numbers.");
  const whole = sharedTable(reader, entry.file, entry);
  const column = whole.column(entry.column ?? kind);
  return indicesIn(
    selectRows(whole, entry, [column], () => {}),
    column,
    kind,
    count,
  );
}

export function describeNumbered({ nodes, elements }: PlaceEntry): string | undefined {
  const entry = nodes ?? elements;
  const kind = nodes ? "node" : "element";
  return entry && (Array.isArray(entry) ? counted(entry.length, kind) : `${kind}s in ${entry.file}`);
}

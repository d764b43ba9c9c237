// Nodes and elements by their numbers, which count from 1 in the order of the mesh.
import type { Location, Locator } from "../../../fullorder/mesh/locator.js";
import { cellCount, centre, type Mesh, nodePoint, type Point } from "../../../fullorder/mesh/mesh.js";
import { listAt } from "../../../numerics/index-lists.js";
import type { TableColumn } from "../../formats/table/headings.js";
import { readTable, type Table } from "../../formats/table/table.js";
import type { TableEntry } from "../data-schema.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { InputFiles } from "../input-files.js";
import type { ModelSource } from "../source.js";

export type Numbered = "node" | "element";

const parsed: WeakMap<object, Table> = new WeakMap();

/** One table often gives a dozen settings a column each, so it is parsed once unless an entry says how. */
export function sharedTable({ files }: { files: InputFiles }, file: string, entry: TableEntry = {}): Table {
  const bytes = files.read(file);
  if ((entry.delimiter ?? entry.decimal ?? entry.dateOrder ?? entry.headerLine) !== undefined)
    return readTable(bytes, file, entry);
  const table = parsed.get(bytes) ?? readTable(bytes, file);
  parsed.set(bytes, table);
  return table;
}

/** A column of numbers from 1 to `count`, as indices from 0. */
export function indicesIn(table: Table, column: TableColumn, kind: Numbered, count: number): Int32Array {
  const numbers = table.numbers(column);
  table.throwIfAny(
    Array.from(numbers).flatMap((number, row) =>
      Number.isInteger(number) && number >= 1 && number <= count
        ? []
        : table.fault(row, column, `there is no ${kind} ${number}`, `The ${kind}s count from 1 to ${count}.`),
    ),
  );
  return Int32Array.from(numbers, (number) => number - 1);
}

export function numberingOf({ numbering, source }: { numbering?: Numbering; source: ModelSource }): Numbering {
  if (numbering) return numbering;
  if (source.isFaulty(["mesh"])) throw new ReportedFault();
  throw new ValueFault("cannot go by the numbers of nodes or elements here", "Give coordinates instead.");
}

/** Places that differ almost never share this, and the locator serves those that do. */
function placeKey(x: number, y: number, z: number): number {
  return x + Math.SQRT2 * y + Math.PI * z;
}

/** Finds the node or the element at a place, since values are asked for by place. */
export class Numbering {
  private nodesByPlace?: Map<number, number>;
  private cellsByPlace?: Map<number, number>;

  constructor(
    readonly mesh: Mesh,
    private readonly locator: Locator,
  ) {}

  count(kind: Numbered): number {
    return kind === "node" ? this.mesh.x.length : cellCount(this.mesh);
  }

  /** −1 unless a node lies exactly there. */
  nodeAt(x: number, y: number, z: number): number {
    const { mesh } = this;
    this.nodesByPlace ??= new Map(Array.from(mesh.x, (_, node) => [placeKey(...nodePoint(mesh, node)), node]));
    const node = this.nodesByPlace.get(placeKey(x, y, z)) ?? -1;
    return mesh.x[node] === x && mesh.y[node] === y && mesh.z[node] === z ? node : -1;
  }

  /** The element that holds a place, with its nodes' weights there. */
  locate(point: Point): Location {
    const { mesh } = this;
    this.cellsByPlace ??= new Map(
      Array.from({ length: cellCount(mesh) }, (_, cell) => [placeKey(...centre(mesh, cell)), cell]),
    );
    const cell = this.cellsByPlace.get(placeKey(...point));
    if (cell !== undefined && centre(mesh, cell).every((coordinate, axis) => coordinate === point[axis])) {
      const nodes = listAt(mesh.cells, cell);
      return { cell, nodes, weights: new Float64Array(nodes.length).fill(1 / nodes.length) };
    }
    const location = this.locator.locate(point);
    if (location) return location;
    throw new ValueFault(`has no value at [${point.join(", ")}], which is outside the mesh`);
  }
}

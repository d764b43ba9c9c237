// A mesh from a table of nodes and a table of elements.
import { orientCells } from "../../../fullorder/mesh/elements.js";
import { AXES, type Axis, type Geometry, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { indexLists } from "../../../numerics/index-lists.js";
import type { TableColumn } from "../../formats/table/headings.js";
import type { Table } from "../../formats/table/table.js";
import { counted, listed } from "../../wording.js";
import { namedCoordinate, readPoints } from "../data/samples.js";
import type { ValueReader } from "../reader.js";
import { checkNodeCount } from "./node-limit.js";
import { indicesIn, type Numbered, sharedTable } from "./numbering.js";
import type { MeshEntry } from "./schema.js";

const CORNER_COUNTS = { flat: [3, 4], volume: [4, 6, 8] };

interface Nodes extends Pick<Mesh, "geometry" | Axis> {
  readonly table: Table;
  /** Each node's row. */
  readonly rows: Int32Array;
}

/** Undefined after a fault. With no `axes`, they are those that the nodes' table has columns for. */
export function readMeshTables(reader: ValueReader, entry: MeshEntry, axes: readonly Axis[]): Mesh | undefined {
  const { nodes: nodeFile = "", elements: elementFile } = entry;
  if (elementFile === undefined) {
    if (!reader.source.isFaulty(["mesh", "elements"]))
      reader.source.reject(["mesh", "elements"], "is missing", "Name the table of the elements' corners.");
    return undefined;
  }
  const nodes = reader.attempt(["mesh", "nodes"], () =>
    readNodes(reader, sharedTable(reader, nodeFile), axes, entry.unit),
  );
  return nodes && reader.attempt(["mesh", "elements"], () => readElements(sharedTable(reader, elementFile), nodes));
}

function readNodes(reader: ValueReader, table: Table, stated: readonly Axis[], unit: string | undefined): Nodes {
  checkNodeCount(reader, 2, table.rows.length, "Use a coarser mesh.");
  const axes = stated.length > 0 ? stated : AXES.filter((axis) => namedCoordinate(table, axis));
  if (axes[0] !== "x" || axes.length < 2)
    throw table.error("the columns give no two axes", "Head them x and y, or x and z, or x, y and z.");
  const columns = axes.map((axis) => namedCoordinate(table, axis) ?? table.column(axis));
  const points = readPoints(table, { axes, columns }, reader.units, unit);
  const rows = rowsByNumber(table, "node");
  const [x, y, z] = AXES.map((axis) => axes.indexOf(axis)).map((index) =>
    Float64Array.from(rows, (row) => points[row][index] ?? 0),
  );
  const geometry: Geometry = axes.length === 3 ? "volume" : axes[1] === "y" ? "plan" : "section";
  return { geometry, x, y, z, table, rows };
}

function readElements(table: Table, { table: nodeTable, rows: nodeRows, ...nodes }: Nodes): Mesh {
  const columns = [1, 2, 3, 4, 5, 6, 7, 8].flatMap((corner) => table.find(`node${corner}`) ?? []);
  if (columns.length < 3)
    throw table.error("the columns give no corners", "Head them node1, node2, node3, and so on up to node8.");
  const corners = table.rows.map((): number[] => []);
  for (const column of columns) {
    const rows = [...table.rows.keys()].filter((row) => table.rows[row].cells[column.index]);
    const filled = table.withoutMissing([column], []);
    for (const [i, node] of indicesIn(filled, column, "node", nodes.x.length).entries()) corners[rows[i]].push(node);
  }
  const allowed = CORNER_COUNTS[nodes.geometry === "volume" ? "volume" : "flat"];
  const remedy = `Give ${listed(allowed.map(String), "or")} different nodes, and leave the other cells empty.`;
  table.throwIfAny(
    corners.flatMap((list, row) => {
      if (new Set(list).size < list.length) return table.fault(row, columns[0], "a corner is repeated", remedy);
      return allowed.includes(list.length)
        ? []
        : table.fault(row, columns[0], `this element has ${counted(list.length, "corner")}`, remedy);
    }),
  );
  const rows = rowsByNumber(table, "element");
  const mesh: Mesh = { ...nodes, cells: indexLists(Array.from(rows, (row) => corners[row])), groups: new Map() };
  const used = new Set(mesh.cells.indices);
  nodeTable.throwIfAny(
    Array.from(nodeRows).flatMap((row, node) =>
      used.has(node)
        ? []
        : nodeTable.fault(row, nodeTable.columns[0], `node ${node + 1} is in no element`, "Remove it, and renumber."),
    ),
  );
  table.throwIfAny(
    orientCells(mesh).map((cell) =>
      table.fault(rows[cell], columns[0], "this element is flat, twisted or not convex", "Check its corners' order."),
    ),
  );
  return mesh;
}

/** The row of each number. Without a column of numbers, the rows count. */
function rowsByNumber(table: Table, kind: Numbered): Int32Array {
  const column: TableColumn | undefined = table.find(kind);
  if (!column) return Int32Array.from(table.rows.keys());
  const rows = new Int32Array(table.rows.length).fill(-1);
  const repeats = Array.from(indicesIn(table, column, kind, rows.length)).flatMap((index, row) => {
    if (rows[index] >= 0) return table.fault(row, column, `line ${table.rows[rows[index]].line} has the same number`);
    rows[index] = row;
    return [];
  });
  table.throwIfAny(repeats);
  return rows;
}

// A value that is given node by node or element by element, and at nodes perhaps from time to time.
import { AXES, axesOf } from "../../../fullorder/mesh/mesh.js";
import { TIME_NAMES } from "../../formats/table/headings.js";
import type { Table } from "../../formats/table/table.js";
import type { DataContext } from "../data-context.js";
import type { DataEntry } from "../data-schema.js";
import { type Evaluate, type Expression, MOST_PRODUCTS } from "../expression.js";
import { ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import { indicesIn, type Numbered, type Numbering, numberingOf } from "../mesh/numbering.js";
import type { Path } from "../source.js";
import { checkCells, quantities, selectRows, valueColumn } from "./columns.js";
import { namedCoordinate } from "./samples.js";
import { type DataValue, seriesValue } from "./series.js";
import { readTimes } from "./times.js";

/** Rows with coordinates are scattered points, whatever else they have, unless they are the mesh's own. */
export function evidentNumbering({ meshTables }: DataContext, table: Table, entry: DataEntry): Numbered | undefined {
  if (entry.kind !== undefined) return entry.kind === "node" || entry.kind === "element" ? entry.kind : undefined;
  if (entry.file === meshTables?.nodes) return "node";
  if (entry.file === meshTables?.elements) return "element";
  const choosesRows = (kind: Numbered): boolean =>
    Object.keys(entry.rows ?? {}).some((key) => key.toLowerCase() === kind);
  if (entry.coordinates || AXES.some((axis) => namedCoordinate(table, axis))) return undefined;
  return (["element", "node"] as const).find((kind) => table.find(kind) && !choosesRows(kind));
}

export function numberedValue(
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  whole: Table,
  kind: Numbered,
): DataValue {
  const numbering = numberingOf(context);
  const which = whole.find(kind);
  const when =
    entry.timeColumn === undefined
      ? whole.find(...TIME_NAMES.filter((name) => name !== "t"))
      : whole.column(entry.timeColumn);
  const keys = [which, when].filter((column) => column !== undefined);
  const what = valueColumn(whole, entry, keys);
  const table = selectRows(whole, entry, [...keys, what], (cause) => context.source.warn(path, cause));
  const { values, dimension } = quantities(table, what, context.units, expectation, { key: "unit", text: entry.unit });
  checkCells(table, what, values, expectation);
  const count = numbering.count(kind);
  if (!which && table.rows.length !== count)
    throw table.error(`there are ${table.rows.length} rows for ${count} ${kind}s`, `Add a column "${kind}".`);
  const indices = which ? indicesIn(table, which, kind, count) : Int32Array.from(values.keys());
  const times = when && readTimes(table, when, entry, context);

  const rowsOf = new Map<number, number[]>();
  const clashes = Array.from(indices).flatMap((index, row) => {
    const rows = rowsOf.get(index) ?? [];
    rowsOf.set(index, rows);
    const before = rows[rows.push(row) - 2];
    if (before === undefined || (times && times[row] > times[before])) return [];
    const cause = `line ${table.rows[before].line} has the same ${kind}${times ? ", and no earlier time" : ""}`;
    return table.fault(row, when ?? which ?? what, cause, times ? "Sort the rows by time." : "Give each once.");
  });
  table.throwIfAny(clashes);

  const axes = axesOf(numbering.mesh.geometry);
  const placed = (value: (index: number, time: number) => number): Evaluate =>
    byPlace(numbering, kind, (index, time) => {
      if (rowsOf.has(index)) return value(index, time);
      throw new ValueFault(`${table.file} has no row for ${kind} ${index + 1}`, 'Add one, or narrow the "where".');
    });
  const field = (numbers: Float64Array): Expression => ({
    variables: new Set(axes),
    at: placed((index) => numbers[index]),
  });
  if (!times) {
    const numbers = new Float64Array(count);
    for (const [row, index] of indices.entries()) numbers[index] = values[row];
    return { ...field(numbers), dimension };
  }
  const { courses, courseOf, sizes } = sharedCourses(rowsOf, times, values, count, entry);
  const product = (course: DataValue, index: number): { space: Expression; factor: Expression } => ({
    space: field(sizes.map((size, each) => (courseOf[each] === index ? size : 0))),
    factor: course,
  });
  return {
    variables: new Set([...axes, "t"]),
    dimension,
    jumps: [...new Set(courses.flatMap(({ jumps = [] }) => jumps))],
    products: courses.length <= MOST_PRODUCTS ? courses.map(product) : undefined,
    at: placed((index, time) => sizes[index] * courses[courseOf[index]].at(0, 0, 0, time)),
  };
}

/** An element takes the mean of its nodes' values, and a node that of an element which it is part of. */
function byPlace(numbering: Numbering, kind: Numbered, value: (index: number, time: number) => number): Evaluate {
  if (kind === "element") return (x, y, z, time) => value(numbering.locate([x, y, z]).cell, time);
  return (x, y, z, time) => {
    const node = numbering.nodeAt(x, y, z);
    if (node >= 0) return value(node, time);
    const { nodes, weights } = numbering.locate([x, y, z]);
    return weights.reduce(
      (sum, weight, i) => (Math.abs(weight) < 1e-9 ? sum : sum + weight * value(nodes[i], time)),
      0,
    );
  };
}

/** Series that differ only in size share one course in time, which a surrogate then keeps outside its tensors. */
function sharedCourses(
  rowsOf: ReadonlyMap<number, readonly number[]>,
  times: Float64Array,
  values: Float64Array,
  count: number,
  entry: DataEntry,
): { courses: DataValue[]; courseOf: Int32Array; sizes: Float64Array } {
  const courses: DataValue[] = [];
  const known = new Map<string, number>();
  const [courseOf, sizes] = [new Int32Array(count), new Float64Array(count)];
  for (const [index, rows] of rowsOf) {
    sizes[index] = rows.reduce((most, row) => (Math.abs(values[row]) > Math.abs(most) ? values[row] : most), 0);
    const shares = Float64Array.from(rows, (row) => values[row] / (sizes[index] || 1));
    const key = rows.map((row, i) => `${times[row]} ${shares[i].toPrecision(13)}`).join();
    if (!known.has(key)) {
      known.set(key, courses.length);
      courses.push(
        seriesValue(
          Float64Array.from(rows, (row) => times[row]),
          shares,
          entry,
        ),
      );
    }
    courseOf[index] = known.get(key) ?? 0;
  }
  return { courses, courseOf, sizes };
}

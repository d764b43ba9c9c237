import type { Points } from "../../../fullorder/processes/soil-curves.js";
import { readTable } from "../../formats/table/table.js";
import { brief } from "../../wording.js";
import { checkCells, freeColumns, quantities } from "../data/columns.js";
import { ReportedFault, ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import type { RetentionEntry } from "./schema.js";

/** One of a curve's two columns. */
export interface Axis extends Expectation {
  readonly name: string;
}

type Entry = Pick<RetentionEntry, "points" | "file">;

/** A soil's curve, which must reach 1. */
export function readCurveTable(
  reader: ValueReader,
  path: Path,
  entry: Entry,
  axes: readonly [Axis, Axis],
  trend: 1 | -1,
): Points | undefined {
  return reader.attempt(path, () => {
    const curve = readPairs(reader, path, entry, axes, trend);
    if (curve.xs.length > 1 && curve.ys.includes(1)) return curve;
    throw new ValueFault(
      `its ${axes[1].name} must run up to 1`,
      "Give at least two points, and that of full pores among them.",
    );
  });
}

/** From `points` or from a `file`, in any order. They must rise or fall throughout, as `trend` says. It throws what `attempt` reports. */
export function readPairs(
  reader: ValueReader,
  path: Path,
  { points, file }: Entry,
  axes: readonly [Axis, Axis],
  trend: 1 | -1,
): Points {
  const [across, up] = axes.map(({ name }) => name);
  if ((points === undefined) === (file === undefined))
    throw new ValueFault("needs either points or a file", `Give one of them, with ${across} and then ${up}.`);
  const [xs, ys] = file === undefined ? written(reader, path, points ?? [], axes) : filed(reader, file, axes);
  const order = [...xs.keys()].sort((a, b) => xs[a] - xs[b]);
  for (const [i, row] of order.entries()) {
    const before = order[i - 1];
    if (xs[row] === xs[before]) throw new ValueFault(`has the ${across} ${brief(xs[row])} twice`, "Give each once.");
    if (trend * (ys[row] - ys[before]) < 0)
      throw new ValueFault(
        `its ${up} ${trend > 0 ? "falls" : "rises"} from ${brief(ys[before])} to ${brief(ys[row])} as the ${across} rises to ${brief(xs[row])}`,
        `Check that point, and that ${across} comes first.`,
      );
  }
  return { xs: Float64Array.from(order, (row) => xs[row]), ys: Float64Array.from(order, (row) => ys[row]) };
}

function written(
  reader: ValueReader,
  path: Path,
  points: NonNullable<RetentionEntry["points"]>,
  axes: readonly Axis[],
): Float64Array[] {
  if (reader.source.isFaulty(path)) throw new ReportedFault();
  const columns = axes.map((axis, k) =>
    Float64Array.from(points, (point, row) => reader.number([...path, "points", row, k], point[k], axis)),
  );
  if (columns.some((values) => values.some(Number.isNaN))) throw new ReportedFault();
  return columns;
}

/** The columns that bear the axes' names, or else the table's two. */
function filed({ files, units }: ValueReader, file: string, axes: readonly Axis[]): Float64Array[] {
  const table = readTable(files.read(file), file);
  const named = axes.map(({ name }) => table.find(name));
  const rest = freeColumns(
    table,
    named.flatMap((column) => column ?? []),
  );
  if (named.includes(undefined) && rest.length !== named.filter((column) => !column).length)
    throw table.error("it is not clear which columns to take", `Name them "${axes[0].name}" and "${axes[1].name}".`);
  return axes.map((axis, k) => {
    const column = named[k] ?? rest[named[0] ? 0 : k];
    const { values } = quantities(table, column, units, axis, { key: "unit" });
    checkCells(table, column, values, axis);
    return values;
  });
}

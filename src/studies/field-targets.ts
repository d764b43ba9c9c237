// The places at which `halocline field` estimates or draws its field.
import { type Axis, axesOf, cellCount, centre, extent, type Mesh, type Point } from "../../fullorder/mesh/mesh.js";
import { InputError } from "../errors.js";
import type { Column } from "../formats/csv.js";
import { readBytes } from "../formats/files.js";
import type { Spelling, TableSettings } from "../formats/table/settings.js";
import { readTable } from "../formats/table/table.js";
import { namedCoordinate, type PlacedSamples, projection, readPoints } from "../model/data/samples.js";
import { brief, listed } from "../wording.js";

const MOST_GRID_POINTS = 4e6;

/** At most one of these. */
export interface FieldPlaces {
  /** The spacing of a grid over the data: one for all axes, or one for each. */
  readonly cell?: readonly number[];
  /** A table of points. */
  readonly at?: string;
  /** A model file. The places are its cells' centres, where materials are evaluated. */
  readonly model?: string;
}

export interface Targets {
  /** In the samples' coordinates. */
  readonly points: readonly Point[];
  /** The coordinates, to be written. */
  readonly columns: readonly Column[];
}

export async function readTargets(
  { cell, at, spell, data }: FieldPlaces & { readonly spell?: Spelling; readonly data: TableSettings },
  samples: PlacedSamples,
  length?: string,
  mesh?: Mesh,
): Promise<Targets | undefined> {
  const columnsOf = (points: readonly Point[], axes: readonly Axis[]): Column[] =>
    axes.map((axis, index) => ({
      name: length ? `${axis} (${length})` : axis,
      values: points.map((point) => point[index]),
    }));
  if (mesh) {
    const centres = Array.from({ length: cellCount(mesh) }, (_, index) => centre(mesh, index));
    const axes = axesOf(mesh.geometry);
    return { points: centres.map(projection(samples.axes)), columns: columnsOf(centres.map(projection(axes)), axes) };
  }
  const points = cell
    ? gridPoints(samples, cell)
    : at === undefined
      ? undefined
      : await tablePoints(at, { spell, decimal: data.decimal }, samples.axes, length);
  return points && { points, columns: columnsOf(points, samples.axes) };
}

async function tablePoints(
  path: string,
  settings: TableSettings,
  axes: readonly Axis[],
  length?: string,
): Promise<Point[]> {
  const table = readTable(await readBytes(path), path, settings);
  const found = table.hasHeader
    ? axes.map((axis) => namedCoordinate(table, axis))
    : axes.map((_, index) => table.columns[index]);
  const columns = found.filter((column) => column !== undefined);
  if (columns.length < axes.length) throw table.error(`the columns ${listed(axes)} are needed, as in the data`);
  return readPoints(table, { axes, columns }, { length: length ?? columns[0].unit });
}

/** At whole multiples of the spacing, and covering the samples. */
function gridPoints({ points, axes }: PlacedSamples, cell: readonly number[]): Point[] {
  const fault = (cause: string, remedy: string): InputError => new InputError([{ setting: "--cell", cause, remedy }]);
  if (cell.length > 1 && cell.length !== axes.length)
    throw fault(`has ${cell.length} sizes`, `Give one, or one each for ${listed(axes)}.`);
  const spans = [0, 1, 2].map((axis) => {
    const size = cell[axis] ?? cell[0];
    const [low, high] = extent(points.map((point) => point[axis] / size));
    return { size, first: Math.floor(low), length: Math.ceil(high) - Math.floor(low) + 1 };
  });
  const count = spans.reduce((product, { length }) => product * length, 1);
  if (!(count <= MOST_GRID_POINTS))
    throw fault(
      `the grid would have ${brief(count, 3)} points`,
      `Choose a larger cell, for at most ${MOST_GRID_POINTS}.`,
    );
  const [xs, ys, zs] = spans.map(({ size, first, length }) =>
    Array.from({ length }, (_, index) => Number(((first + index) * size).toPrecision(15))),
  );
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x): Point => [x, y, z])));
}

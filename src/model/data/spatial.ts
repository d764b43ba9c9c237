// A value that is given at places: scattered points, a grid, or none at all for an unconditional random field.
import {
  gridInterpolant,
  type Interpolant,
  lastAtOrBelow,
  linearInterpolant,
  nearestInterpolant,
} from "../../../fullorder/geostatistics/interpolation.js";
import { ordinaryKriging } from "../../../fullorder/geostatistics/kriging.js";
import type { Variogram } from "../../../fullorder/geostatistics/variogram.js";
import { extent } from "../../../fullorder/mesh/mesh.js";
import type { AsciiGrid } from "../../formats/table/ascii-grid.js";
import { brief } from "../../wording.js";
import type { DataContext } from "../data-context.js";
import type { DataEntry } from "../data-schema.js";
import { ValueFault } from "../faults.js";
import type { Expectation } from "../limits.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Value } from "../value.js";
import { statedFactor } from "./columns.js";
import { simulatedField, soundNumber } from "./random.js";
import { type PlacedSamples, projection } from "./samples.js";
import { neighbourCount, readVariogram, type VariogramEntry } from "./variogram-entry.js";

export function sampledField(
  context: DataContext,
  path: Path,
  entry: DataEntry,
  expectation: Expectation,
  samples: PlacedSamples,
): Value {
  const variogram = (): Variogram => settledVariogram(context, path, entry.variogram ?? {}, samples);
  const kriges = Boolean(entry.random || entry.variogram || entry.neighbours);
  const { interpolation = kriges ? "kriging" : undefined } = entry;
  if (interpolation === "step")
    throw new ValueFault("a spatial field cannot be interpolated by step", "Use nearest, linear or kriging.");
  if (kriges && interpolation !== "kriging")
    throw new ValueFault(
      `${interpolation} interpolation takes no variogram, neighbours or random`,
      "Use interpolation: kriging.",
    );
  if (entry.random) return simulatedField(context, path, entry, expectation, samples, variogram());

  let interpolant: Interpolant | undefined;
  if (interpolation === "kriging") {
    const krige = ordinaryKriging(samples, variogram(), neighbourCount(entry, samples.values.length));
    interpolant = (point) => krige(point).estimate;
  } else if (interpolation !== "nearest") interpolant = linearInterpolant(samples);
  if (!interpolant && interpolation === "linear")
    throw new ValueFault(
      "linear interpolation in three dimensions needs a full grid of points",
      "Use nearest or kriging.",
    );
  const at = interpolant ?? nearestInterpolant(samples);
  const project = projection(samples.axes);
  const watch = farWatcher(context, path, entry.file, samples);
  return {
    variables: new Set(samples.axes),
    dimension: samples.dimension,
    at: (x, y, z) => {
      const point = project([x, y, z]);
      watch(point);
      return entry.log ? Math.exp(at(point)) : at(point);
    },
  };
}

/** As stated, or else fitted to the samples. */
export function settledVariogram(
  context: DataContext,
  path: Path,
  entry: VariogramEntry,
  samples: PlacedSamples,
): Variogram {
  const { variogram, warnings } = readVariogram(entry, samples, samples.axes, (key, written, wanted) =>
    soundNumber(context, [...path, "variogram", key], written, wanted),
  );
  for (const warning of warnings) context.source.warn(path, warning);
  return variogram;
}

/** A grid's rows run along y, or along z in a section. */
export function griddedField(context: DataContext, entry: DataEntry, expectation: Expectation, grid: AsciiGrid): Value {
  const { file, interpolation = "linear", log } = entry;
  if (interpolation !== "linear" && interpolation !== "nearest")
    throw new ValueFault(`a grid cannot be interpolated by ${interpolation}`, "Use nearest or linear.");
  const toLength = statedFactor({ key: "lengthUnit", text: entry.lengthUnit }, context.units, {
    dimension: DIMENSIONS.length,
  });
  const factor = statedFactor({ key: "unit", text: entry.unit }, context.units, expectation);
  if (log && grid.values.some((value) => value <= 0))
    throw new ValueFault(`${file} has values of 0 or less, which have no logarithm`, "Remove log.");
  const lines = [grid.x, grid.y];
  const linear = gridInterpolant(lines, log ? grid.values.map(Math.log) : grid.values);
  const second = context.axes[1] ?? "y";
  const at = (x: number, y: number, z: number): number => {
    const place = [x, second === "y" ? y : z];
    const [u, v] = place.map((coordinate) => coordinate / toLength);
    // A mesh's edge may lie a little outside the grid that was clipped to it, so one more cell counts as covered.
    const nearest = [u, v].map(
      (coordinate, axis) => lines[axis][lastAtOrBelow(lines[axis], coordinate + grid.cellSize[axis] / 2)],
    );
    const isCovered = [u, v].every(
      (coordinate, axis) => Math.abs(coordinate - nearest[axis]) <= 1.5 * grid.cellSize[axis],
    );
    const value = interpolation === "linear" ? linear([u, v, 0]) : linear([nearest[0], nearest[1], 0]);
    if (isCovered && !Number.isNaN(value)) return factor * (log ? Math.exp(value) : value);
    throw new ValueFault(
      `${file} has no data at x = ${brief(place[0], 9)}, ${second} = ${brief(place[1], 9)}`,
      "Use a grid that covers the mesh, in the mesh's coordinates.",
    );
  };
  return { variables: new Set(["x", second]), at };
}

/** Warns once of a place far outside the data, which most often means two coordinate systems. */
export function farWatcher(
  context: DataContext,
  path: Path,
  file: string | undefined,
  { axes, points }: Pick<PlacedSamples, "axes" | "points">,
): (point: readonly number[]) => void {
  const spans = axes.map((_, axis) => extent(points.map((point) => point[axis])));
  let reach = 10 * Math.hypot(...spans.map(([low, high]) => high - low)) || Number.POSITIVE_INFINITY;
  return (point) => {
    if (!spans.some(([low, high], axis) => point[axis] < low - reach || point[axis] > high + reach)) return;
    reach = Number.POSITIVE_INFINITY;
    context.source.warn(
      path,
      `the mesh reaches far beyond the points of ${file}: check that both use the same coordinates`,
    );
  };
}

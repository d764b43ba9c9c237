import type { CellTensors } from "../../fullorder/grid/grid.js";
import { principalDirections } from "../../fullorder/processes/directional-dispersion.js";
import { listed } from "../wording.js";
import { type Expectation, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import { type MaterialEntry, TENSOR_SHAPE } from "./schema.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import type { Zone } from "./zone.js";

export const CONDUCTIVITY: Expectation = { dimension: DIMENSIONS.velocity, limit: POSITIVE };

type Entry = NonNullable<MaterialEntry["conductivity"]>;
type TensorKey = keyof typeof TENSOR_SHAPE;

export function statesComponents(entry: Entry): boolean {
  return typeof entry === "object" && Object.keys(entry).some((key) => key in TENSOR_SHAPE);
}

/** A tensor per cell, from one value, from components, or from principal values and the angles that turn them. */
export function readConductivity(reader: ValueReader, path: Path, entry: Entry, zone: Zone): CellTensors {
  const { points } = zone;
  const tensors = new Float64Array(6 * points.length);
  if (typeof entry !== "object" || !statesComponents(entry)) {
    for (const [i, value] of reader.property(path, entry, CONDUCTIVITY, zone).entries())
      tensors.fill(value, 6 * i, 6 * i + 3);
    return tensors;
  }
  const { axes, source } = reader;
  const [a, b, c] = axes;
  const crosses = (c ? [a + b, a + c, b + c] : [a + b]) as TensorKey[];
  const turns: TensorKey[] = c ? ["angle", "dip", "roll"] : ["angle"];
  const stated = Object.keys(entry).filter((key) => entry[key as TensorKey] !== undefined) as TensorKey[];
  // In 3D, y may be left out to equal x.
  const isWhole = axes.every((axis) => stated.includes(axis) || (c && axis === "y"));
  const fits = [crosses, turns].some((extras) => stated.every((key) => [...axes, ...extras].includes(key)));
  if (!isWhole || !fits) {
    const remedy = `Give ${listed(axes)}, alone or with either ${listed(crosses)} or ${listed(turns)} in degrees.`;
    if (!source.isFaulty(path)) source.reject(path, `cannot be made of ${listed(stated)} on this mesh`, remedy);
    return tensors;
  }
  const read = (key: TensorKey, expectation: Expectation): Float64Array | undefined => {
    const written = entry[key];
    return written === undefined ? undefined : reader.property([...path, key], written, expectation, zone);
  };
  const diagonal = axes.map((axis) => read(axis, CONDUCTIVITY));
  const offDiagonal = crosses.map((key) => read(key, { dimension: DIMENSIONS.velocity }));
  const [angles, dips, rolls] = turns.map((key) => read(key, { dimension: DIMENSIONS.none }));
  for (const i of points.keys()) {
    const principal = [0, 1, 2].map((axis) => (diagonal[axis] ?? diagonal[0])?.[i] ?? 0);
    const tensor =
      angles || dips || rolls
        ? turned(principal, principalDirections(angles?.[i] ?? 0, dips?.[i] ?? 0, rolls?.[i]))
        : [...principal, ...offDiagonal.map((values) => values?.[i] ?? 0)];
    const [xx, yy, zz, xy, xz = 0, yz = 0] = tensor;
    if (xx * yy <= xy * xy || xx * (yy * zz - yz * yz) - xy * (xy * zz - xz * yz) + xz * (xy * yz - yy * xz) <= 0) {
      source.reject(
        path,
        "would let water flow uphill: the tensor is not positive definite",
        `Make ${listed(crosses)} smaller.`,
      );
      break;
    }
    tensors.set(tensor, 6 * i);
  }
  return tensors;
}

function turned(principal: readonly number[], directions: readonly number[][]): number[] {
  return ["00", "11", "22", "01", "02", "12"].map(([row, column]) =>
    directions.reduce(
      (sum, direction, k) => sum + principal[k] * direction[Number(row)] * direction[Number(column)],
      0,
    ),
  );
}

// Finds products of place and time in coefficients whose formulas do not show them.
import { range } from "../numerics/index-lists.js";
import { randomShares } from "../numerics/random.js";
import type { Aquifer } from "./aquifer.js";
import { type Forcing, type Part, partsOf } from "./forcing.js";
import { nodePoint, type Point } from "./mesh/mesh.js";

const MOST_PARTS = 16;
const SAMPLES = 160;
// Shares of the largest value: what is left when the search ends, and what may be left at other places and times.
const ROUND_OFF = 1e-13;
const ACCEPTED = 1e-9;

/**
 * Empirical interpolation in time (Barrault, Maday, Nguyen and Patera 2004). Each part is what the earlier ones leave,
 * at the time and at the place where that is largest: r(x, t) ≈ r(x, tₖ)·r(xₖ, t) / r(xₖ, tₖ). A sum of n products is met
 * exactly by n parts. Undefined if a few parts will not do, as for a travelling front.
 */
export function interpolatedParts(
  { at }: Forcing,
  pointAt: (share: number) => Point,
  times: Float64Array,
): Part[] | undefined {
  const random = randomShares(1);
  const sample = (): { point: Point; time: number }[] =>
    Array.from({ length: SAMPLES }, (_, i) => ({
      point: pointAt((i + random()) / SAMPLES),
      time: times[Math.floor(((i + random()) / SAMPLES) * times.length)],
    }));
  const grid = sample();
  const rest = grid.map(({ point }) => Float64Array.from(grid, ({ time }) => at(...point, time)));
  const pivots: { point: Point; time: number; value: number; shapes: number[]; factors: number[] }[] = [];

  const shapesAt = (point: Point, count: number = pivots.length): number[] => {
    const shapes: number[] = [];
    for (const { time, value, factors } of pivots.slice(0, count))
      shapes.push(shapes.reduce((left, shape, j) => left - shape * factors[j], at(...point, time)) / value);
    return shapes;
  };
  const factorsAt = (time: number): number[] => {
    const factors: number[] = [];
    for (const { point, shapes } of pivots)
      factors.push(factors.reduce((left, factor, j) => left - factor * shapes[j], at(...point, time)));
    return factors;
  };

  for (;;) {
    const [row, column] = largestEntry(rest);
    const value = rest[row][column];
    if (!(Math.abs(value) > ROUND_OFF * Math.abs(pivots[0]?.value ?? 0)) || pivots.length === MOST_PARTS) break;
    const [{ point }, { time }] = [grid[row], grid[column]];
    pivots.push({ point, time, value, shapes: shapesAt(point), factors: factorsAt(time) });
    const pivotRow = rest[row].slice();
    for (const values of rest) {
      const share = values[column] / value;
      for (let j = 0; j < values.length; j++) values[j] -= share * pivotRow[j];
    }
  }
  if (pivots.length === 0) return undefined;

  const unseen = sample();
  const factors = unseen.map(({ time }) => factorsAt(time));
  const holdsAt = ({ point }: { point: Point }): boolean => {
    const shapes = shapesAt(point);
    const left = (time: number, j: number): number =>
      shapes.reduce((sum, shape, k) => sum - shape * factors[j][k], at(...point, time));
    return unseen.every(({ time }, j) => Math.abs(left(time, j)) <= ACCEPTED * Math.abs(pivots[0].value));
  };
  if (!unseen.every(holdsAt)) return undefined;

  let latest = { time: Number.NaN, factors: factors[0] };
  return pivots.map((_, k) => ({
    space: (x, y, z) => shapesAt([x, y, z], k + 1)[k],
    factor(time: number): number {
      if (time !== latest.time) latest = { time, factors: factorsAt(time) };
      return latest.factors[k];
    },
  }));
}

function largestEntry(rows: readonly Float64Array[]): [number, number] {
  let [row, column] = [0, 0];
  for (const [i, values] of rows.entries())
    for (let j = 0; j < values.length; j++)
      if (Math.abs(values[j]) > Math.abs(rows[row][column])) [row, column] = [i, j];
  return [row, column];
}

/**
 * The same aquifer with parts for each velocity, production and supply that lacks them and has some. Undefined if there is
 * no such one. Samples can miss a brief and local event, so this serves a surrogate that is checked, never the full model.
 */
export function withSeparatedForcings(aquifer: Aquifer, times: Float64Array): Aquifer | undefined {
  const { grid, materials, velocity, boundaries } = aquifer;
  const everywhere = range(0, grid.positions.x.length);
  let isChanged = false;
  const separate = (forcing: Forcing, sites: Int32Array = everywhere): Forcing => {
    const pointAt = (share: number): Point => nodePoint(grid.positions, sites[Math.floor(share * sites.length)]);
    const parts = partsOf(forcing) || sites.length === 0 ? undefined : interpolatedParts(forcing, pointAt, times);
    isChanged ||= parts !== undefined;
    return parts ? { ...forcing, parts } : forcing;
  };
  const rates = new Map(Array.from(new Set(materials.production), (rate) => [rate, rate && separate(rate)]));
  const separated = {
    ...aquifer,
    velocity: velocity.map((component) => separate(component)),
    materials: { ...materials, production: materials.production.map((rate) => rates.get(rate)) },
    boundaries: boundaries.map(({ supply, ...rest }) => ({
      ...rest,
      supply: supply && { ...supply, rate: separate(supply.rate, supply.sites) },
    })),
  };
  return isChanged ? separated : undefined;
}

import Flatbush from "flatbush";
import type { Aquifer, Barrier } from "../aquifer.js";
import { along, type Grid } from "../grid/grid.js";
import { AXES, axesOf, lengthTolerance } from "../mesh/mesh.js";

/** A pair of sites on the two sides of a wall. */
export interface Cut {
  readonly pair: number;
  /** Whether `from` lies to the left of the wall's direction. */
  readonly isFromLeft: boolean;
  readonly normal: readonly [number, number];
  /** The distance between the ends, across the wall. */
  readonly span: number;
}

/** Sites that lie on a wall count as on its left. The wall's ends reach a hair farther, so that they meet the outline. */
export function cutsOf(grid: Grid, { lines, within }: Barrier): Cut[] {
  const { mesh, pairs } = grid;
  const { tail, tip, points } = pairs;
  const [u, v] = axesOf(mesh.geometry).map((axis) => points[axis]);
  const tolerance = lengthTolerance(mesh);
  const segments = lines
    .flatMap((line) => line.slice(1).map((end, i) => [...line[i], ...end]))
    .filter(([a, b, c, d]) => a !== c || b !== d);
  if (segments.length === 0) return [];
  const index = new Flatbush(segments.length);
  for (const [a, b, c, d] of segments) index.add(Math.min(a, c), Math.min(b, d), Math.max(a, c), Math.max(b, d));
  index.finish();

  const cuts: Cut[] = [];
  const volumes = grid.lump(grid.measures);
  for (let pair = 0; pair < tail.length; pair++) {
    // A site without volume, as on the outline of finite volumes, stays with its cell.
    if (volumes[pairs.to[pair]] === 0) continue;
    const [from, to] = [tail[pair], tip[pair]];
    const reach = 4 * tolerance;
    const near = index.search(
      Math.min(u[from], u[to]) - reach,
      Math.min(v[from], v[to]) - reach,
      Math.max(u[from], u[to]) + reach,
      Math.max(v[from], v[to]) + reach,
    );
    for (const segment of near) {
      const [u0, v0, u1, v1] = segments[segment];
      const length = Math.hypot(u1 - u0, v1 - v0);
      const [tu, tv] = [(u1 - u0) / length, (v1 - v0) / length];
      const [left, right] = [from, to].map((end) => tu * (v[end] - v0) - tv * (u[end] - u0) + tolerance);
      if (left > 0 === right > 0) continue;
      const share = left / (left - right);
      const at = (values: Float64Array): number => values[from] + share * (values[to] - values[from]);
      const distance = tu * (at(u) - u0) + tv * (at(v) - v0);
      const isWithin = AXES.every((axis) => {
        const [low, high] = within[axis] ?? [-Infinity, Infinity];
        return at(points[axis]) >= low - tolerance && at(points[axis]) <= high + tolerance;
      });
      if (distance < -reach || distance > length + reach || !isWithin) continue;
      cuts.push({ pair, isFromLeft: left > 0, normal: [-tv, tu], span: Math.abs(left - right) });
      break;
    }
  }
  return cuts;
}

/**
 * Per pair, the share of its conductance that walls leave. A wall's resistance r lies in series with the span/K of the
 * aquifer across it, which is exact for flow at right angles to the wall, on any mesh.
 */
export function opennessOf({ grid, materials, barriers }: Aquifer, cuts: readonly (readonly Cut[])[]): Float64Array {
  const openness = new Float64Array(grid.pairs.from.length).fill(1);
  for (const [wall, { resistance }] of barriers.entries()) {
    for (const { pair, normal, span } of cuts[wall]) {
      const cells = grid.cellsOfPair(pair);
      const conductivity =
        cells.reduce((sum, cell) => sum + along(materials.conductivity, cell, normal), 0) / cells.length;
      openness[pair] = resistance === Infinity ? 0 : 1 / (1 / openness[pair] + (resistance * conductivity) / span);
    }
  }
  return openness;
}

// Dupuit flow in each layer: fresh water follows ∇h, and salt water ∇(h + δ·Z), which is (1 + δ) times its own head.
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { scaled } from "../grid/grid.js";
import { type LinkFlux, type Links, linksWhere, picked } from "../physics/links.js";
import { followedConductance } from "../physics/varying-links.js";
import { separated, varies } from "../varying.js";
import type { Layout } from "../water-balance.js";
import type { Layers } from "./layers.js";

// Over a salt layer thinner than this share of the aquifer, a water table begins to behave as if there were none.
const THIN_SALT = 0.1;

/** Links with their conductances per unit of thickness. */
export interface Network extends Links {
  conductance(link: number): number;
}

/** Builds terms on the network of each zone of conductivity. `weights` multiply the conductivity cell by cell. */
export function onNetworks(
  { aquifer, openness }: Layout,
  weights: Float64Array,
  build: (network: Network) => Term[],
): Term[] {
  return separated(aquifer, ["conductivity"], (zone: Aquifer) => {
    const { grid, materials } = zone;
    const { values } = grid.conductances(scaled(materials.conductivity, weights));
    const open = values.map((value, pair) => value * openness[pair]);
    const links = linksWhere(grid.pairs, open);
    if (!varies(zone, "conductivity")) {
      const conductances = picked(open, links.pairs);
      return build({ ...links, conductance: (link) => conductances[link] });
    }
    const ofPair = followedConductance({ ...zone, materials: { ...materials, thickness: weights } }, openness);
    return build({ ...links, conductance: (link) => ofPair(links.pairs[link]) });
  });
}

/**
 * The flow t·drop through a layer that is `from` and `to` thick at a link's ends. The drop is modulus·(from − to), by
 * which the layer spreads under its own weight, plus a drive. t is the mean thickness without a drive, which is exact for
 * a lens, and moves to the upstream one as the drive takes over. So t is of second order, fronts do not oscillate, and
 * an empty site gives nothing.
 *
 * A thickness below 0 occurs only in a guess or a surrogate, and is evened out at the rate `restoring`.
 * `slopes` receives the derivatives by from, to, drop and modulus.
 */
function layerFlow(
  from: number,
  to: number,
  drop: number,
  modulus: number,
  restoring: number,
  slopes: Float64Array,
): number {
  const first = Math.max(from, 0);
  const second = Math.max(to, 0);
  const sum = first + second;
  const gap = first - second;
  const drive = drop / modulus - gap;
  let thickness = drive > 0 ? first : second;
  let byFrom = drive > 0 ? 1 : 0;
  let byTo = 1 - byFrom;
  let byDrive = 0;
  if (drive < sum && drive > -sum) {
    byDrive = gap / (2 * sum);
    thickness = sum / 2 + drive * byDrive;
    const bySum = 0.5 - (drive * byDrive) / sum;
    const byGap = (drive - gap) / (2 * sum);
    byFrom = bySum + byGap;
    byTo = bySum - byGap;
  }
  slopes[0] = from < 0 ? restoring : drop * byFrom;
  slopes[1] = to < 0 ? -restoring : drop * byTo;
  slopes[2] = thickness + (drop * byDrive) / modulus;
  slopes[3] = -byDrive * (drop / modulus) ** 2;
  return thickness * drop + restoring * (from - first - to + second);
}

export type LayerFlux = Pick<LinkFlux, "unknowns" | "value" | "gradient">;

/** A link's values are the heads at its two ends, and then the interface there. */
export function freshFlux({ unknowns }: Layout, layers: Layers, { ends, conductance }: Network): LayerFlux {
  const { excess, base, thickness, isUnconfined } = layers;
  const { indices } = ends;
  const slopes = new Float64Array(5);
  const floating = excess / (1 + excess);

  function value(link: number, values: Float64Array): number {
    const from = indices[2 * link];
    const to = indices[2 * link + 1];
    const depth = thickness[from] + thickness[to];
    let modulus = excess;
    slopes[4] = 0;
    if (isUnconfined[from] && isUnconfined[to]) {
      // A lens that thickens raises its head by δ/(1 + δ) of that, and water on the bare base by all of it.
      const salt = values[2] - base[from] + values[3] - base[to];
      const bare = Math.max(0, 1 - salt / (THIN_SALT * depth));
      modulus = floating + (1 - floating) * bare * bare;
      slopes[4] = (-2 * (1 - floating) * bare) / (THIN_SALT * depth);
    }
    const factor = conductance(link);
    const first = layers.surface(from, values[0]) - values[2];
    const second = layers.surface(to, values[1]) - values[3];
    const restoring = (factor > 0 ? excess : -excess) * depth;
    return factor * layerFlow(first, second, values[0] - values[1], modulus, restoring, slopes);
  }

  return {
    unknowns: unknowns.of(ends),
    value,
    gradient(link: number, values: Float64Array, _time: number, out: Float64Array): void {
      value(link, values);
      const factor = conductance(link);
      for (let end = 0; end < 2; end++) {
        const rise = layers.surfaceSlope(indices[2 * link + end], values[end]);
        out[end] = factor * (slopes[end] * rise + (1 - 2 * end) * slopes[2]);
        out[2 + end] = factor * (slopes[3] * slopes[4] - slopes[end]);
      }
    },
  };
}

export function saltFlux({ unknowns }: Layout, layers: Layers, { ends, conductance }: Network): LayerFlux {
  const { excess, base, thickness } = layers;
  const { indices } = ends;
  const slopes = new Float64Array(4);

  function value(link: number, values: Float64Array): number {
    const from = indices[2 * link];
    const to = indices[2 * link + 1];
    const factor = conductance(link);
    const drop = values[0] - values[1] + excess * (values[2] - values[3]);
    const restoring = (factor > 0 ? excess : -excess) * (thickness[from] + thickness[to]);
    return factor * layerFlow(values[2] - base[from], values[3] - base[to], drop, excess, restoring, slopes);
  }

  return {
    unknowns: unknowns.of(ends),
    value,
    gradient(link: number, values: Float64Array, _time: number, out: Float64Array): void {
      value(link, values);
      const factor = conductance(link);
      out[0] = factor * slopes[2];
      out[1] = -out[0];
      out[2] = factor * slopes[0] + excess * out[0];
      out[3] = factor * slopes[1] + excess * out[1];
    },
  };
}

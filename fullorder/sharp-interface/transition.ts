import type { Term } from "../../numerics/problem.js";
import { transferTerm } from "../physics/links.js";
import { separated } from "../varying.js";
import type { Layout } from "../water-balance.js";
import { type Network, onNetworks } from "./layer-flow.js";
import type { Layers } from "./layers.js";

// Of the aquifer's thickness. It keeps the flux defined where both layers run out.
const FILM = 1e-6;

/**
 * A brackish zone of width w trades salt water for fresh at −w·θ·K·b·∇(b_salt / b), with b the saturated thickness.
 * Between level surfaces that is −w·θ·K·∇Z, and on a slope it still moves nothing where one layer fills the aquifer.
 */
export function transitionTerms(layout: Layout, layers: Layers): Term[] {
  if (layers.seawater.transitionWidth === 0) return [];
  return separated(layout.aquifer, ["porosity"], ({ materials }) =>
    onNetworks(layout, materials.porosity, (network) => [transitionTerm(layout, layers, network)]),
  );
}

function transitionTerm({ unknowns }: Layout, layers: Layers, { ends, conductance }: Network): Term {
  const { base, thickness, seawater } = layers;
  const slopes = new Float64Array(4);

  function value(link: number, values: Float64Array): number {
    const from = ends.indices[2 * link];
    const to = ends.indices[2 * link + 1];
    const depthFrom = Math.max(0, layers.surface(from, values[0]) - base[from]);
    const depthTo = Math.max(0, layers.surface(to, values[1]) - base[to]);
    const saltFrom = values[2] - base[from];
    const saltTo = values[3] - base[to];
    const sum = depthFrom + depthTo + FILM * thickness[from];
    const factor = (2 * seawater.transitionWidth * conductance(link)) / sum;
    const flow = factor * (saltFrom * depthTo - saltTo * depthFrom);
    slopes[0] = depthFrom > 0 ? layers.surfaceSlope(from, values[0]) * (-factor * saltTo - flow / sum) : 0;
    slopes[1] = depthTo > 0 ? layers.surfaceSlope(to, values[1]) * (factor * saltFrom - flow / sum) : 0;
    slopes[2] = factor * depthTo;
    slopes[3] = -factor * depthFrom;
    return flow;
  }

  function gradient(link: number, values: Float64Array, _time: number, out: Float64Array): void {
    value(link, values);
    out.set(slopes);
  }

  const flux = { unknowns: unknowns.of(ends), value, gradient };
  return transferTerm("salt water mixed in the transition", unknowns.of(ends, ["interface"]), flux, "general");
}

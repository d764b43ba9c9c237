import { range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { lumped } from "../mesh/elements.js";
import { sourceTerm } from "./source.js";

/** θ·production, lumped at the nodes: one term for each zone that has its own. */
export function productionTerms({ elements, materials }: Aquifer): Term[] {
  const rates = [...new Set(materials.production)].filter((rate) => rate !== undefined);
  return rates.map((rate, zone) => {
    const porosity = materials.porosity.map((value, triangle) => (materials.production[triangle] === rate ? value : 0));
    const poreVolumes = lumped(elements, porosity);
    const nodes = range(0, poreVolumes.length).filter((node) => poreVolumes[node] > 0);
    const shares = Float64Array.from(nodes, (node) => poreVolumes[node]);
    return sourceTerm(`production ${zone + 1}`, elements.mesh, "concentration", { nodes, shares, rate });
  });
}

import type { Aquifer } from "../aquifer.js";
import { FiniteElements, MOST_PAIRS } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import { onDemand, scaledByConductivity } from "../varying.js";
import type { LinkFlux } from "./links.js";

/** A pair's conductance in the present scenario, from its own cells. */
export function followedConductance(aquifer: Aquifer, openness: Float64Array): (pair: number) => number {
  const { grid, materials, varying } = aquifer;
  if (!(grid instanceof FiniteElements)) throw new Error("Only finite elements follow a scenario pair by pair");
  const values = new Float64Array(openness.length);
  const element = new Element(grid.mesh);
  const [local, pairs] = [new Float64Array(MOST_PAIRS), new Int32Array(MOST_PAIRS)];
  const byCell: Float64Array[] = new Array(grid.measures.length);
  const factorOf = scaledByConductivity(aquifer, (cell, tensors) => {
    element.load(cell).conductances(tensors, 6 * cell, local);
    byCell[cell] = local.slice(0, (element.count * (element.count - 1)) / 2);
  });
  /** Per pair, its cells, each as cell·MOST_PAIRS + the pair's place in it. */
  const shares: number[][] = new Array(values.length);
  const update = onDemand(varying?.clock, values.length, (pair) => {
    shares[pair] ??= grid.cellsOfPair(pair).map((cell) => {
      grid.pairsOf(cell, pairs);
      return cell * MOST_PAIRS + pairs.indexOf(pair);
    });
    values[pair] = 0;
    for (const share of shares[pair]) {
      const cell = Math.floor(share / MOST_PAIRS);
      values[pair] += openness[pair] * materials.thickness[cell] * factorOf(cell) * byCell[cell][share % MOST_PAIRS];
    }
  });
  return (pair) => {
    update(pair);
    return values[pair];
  };
}

/** A flux that was built for a conductance of 1 on each link, times the present conductances. */
export function rescaled(unit: LinkFlux, conductance: (pair: number) => number): LinkFlux {
  const { pairs } = unit;
  const { starts } = unit.unknowns;
  return {
    ...unit,
    degree: "general",
    isAffineInScenario: unit.degree === 1,
    value: (link: number, values: Float64Array, time: number): number =>
      conductance(pairs[link]) * unit.value(link, values, time),
    gradient(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const factor = conductance(pairs[link]);
      unit.gradient(link, values, time, out);
      for (let k = starts[link + 1] - starts[link] - 1; k >= 0; k--) out[k] *= factor;
    },
  };
}

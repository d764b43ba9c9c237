import { evenLists, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import type { FiniteElements } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import type { Unknowns } from "../unknowns.js";
import { onDemand, prepared, varies } from "../varying.js";
import type { Form } from "./advection.js";
import { pairVisitor } from "./cell-flux.js";

const [FIRST, SECOND] = [
  [0, 0, 1],
  [1, 2, 2],
];

/**
 * Galerkin's −∫c·q·∇φ on triangles: the water on a triangle's three links carries the triangle's mean concentration.
 * It oscillates less at an outflow than the links' own means do. Those serve where a wall cuts the triangle.
 */
export function triangleAdvectionTerm(
  aquifer: Aquifer,
  grid: FiniteElements,
  unknowns: Unknowns,
  openness: Float64Array,
  own: Form,
): Term {
  const { materials, buoyancy, thickening } = aquifer;
  const { z, cells } = grid.mesh;
  const [conductances, weights] = [0, 1].map(() => new Float64Array(cells.indices.length));
  /** The share of the third corner in what a link carries. */
  const opposite = new Float64Array(grid.measures.length).fill(1 / 3);
  const element = new Element(grid.mesh);
  const local = new Float64Array(3);
  const visitPairs = pairVisitor(aquifer, openness);
  const chosen = range(0, opposite.length).filter(
    (cell) => materials.conductivity[6 * cell] + materials.conductivity[6 * cell + 1] > 0,
  );
  const load = (index: number): void => {
    const cell = chosen[index];
    aquifer.varying?.follow(cell);
    element.load(cell).conductances(materials.conductivity, 6 * cell, local);
    visitPairs(cell, (i, j, k, open) => {
      conductances[3 * index + k] = open * local[k] * materials.thickness[cell];
      weights[3 * index + k] = (buoyancy * (z[cells.indices[3 * cell + i]] - z[cells.indices[3 * cell + j]])) / 2;
      if (open < 1) opposite[index] = 0;
    });
  };
  const halfThickening = thickening / 2;
  const sites = evenLists(
    range(0, 3 * chosen.length).map((i) => grid.siteOf[cells.indices[3 * chosen[Math.floor(i / 3)] + (i % 3)]]),
    3,
  );

  /** The water along one link, from the drop of head and its ends' sum of concentrations. */
  function flowOf(link: number, drop: number, sum: number): number {
    const flow = conductances[link] * (drop + weights[link] * sum);
    return halfThickening === 0 ? flow : flow / (1 + halfThickening * sum);
  }

  const term: Term = {
    name: "advection",
    role: "flux",
    degree: thickening === 0 ? 2 : "general",
    equations: unknowns.of(sites, ["concentration"]),
    unknowns: unknowns.of(sites),
    residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      const share = opposite[cell];
      const a = values[3];
      const b = values[4];
      const c = values[5];
      const ab = flowOf(3 * cell, values[0] - values[1], a + b);
      const ac = flowOf(3 * cell + 1, values[0] - values[2], a + c);
      const bc = flowOf(3 * cell + 2, values[1] - values[2], b + c);
      const rest = 0.5 - 0.5 * share;
      const first = ab * (rest * (a + b) + share * c);
      const second = ac * (rest * (a + c) + share * b);
      const third = bc * (rest * (b + c) + share * a);
      out[0] = first + second - own * a * (ab + ac);
      out[1] = third - first - own * b * (bc - ab);
      out[2] = own * c * (ac + bc) - second - third;
    },
    jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      for (let entry = 0; entry < 18; entry++) out[entry] = 0;
      for (let k = 0; k < 3; k++) {
        const i = FIRST[k];
        const j = SECOND[k];
        const sum = values[3 + i] + values[3 + j];
        const viscosity = 1 + halfThickening * sum;
        const conductance = conductances[3 * cell + k] / viscosity;
        const flow = conductance * (values[i] - values[j] + weights[3 * cell + k] * sum);
        const mean = sum / 2 + opposite[cell] * (values[5 - k] - sum / 2);
        const flowByEnd = conductance * weights[3 * cell + k] - (halfThickening * flow) / viscosity;
        for (let end = i, sign = 1; sign >= -1; end = j, sign -= 2) {
          const row = 6 * end;
          const carried = sign * (mean - own * values[3 + end]);
          const byEnd = carried * flowByEnd + (sign * flow * (1 - opposite[cell])) / 2;
          out[row + i] += conductance * carried;
          out[row + j] -= conductance * carried;
          out[row + 3 + i] += byEnd;
          out[row + 3 + j] += byEnd;
          out[row + 5 - k] += sign * flow * opposite[cell];
          out[row + 3 + end] -= sign * own * flow;
        }
      }
    },
  };
  if (varies(aquifer, "conductivity")) return prepared(term, onDemand(aquifer.varying?.clock, chosen.length, load));
  for (let index = 0; index < chosen.length; index++) load(index);
  return term;
}

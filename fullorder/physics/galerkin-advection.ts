import { indexLists, listAt, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import type { FiniteElements } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import type { Unknowns } from "../unknowns.js";
import { onDemand, prepared, varies } from "../varying.js";
import type { Form } from "./advection.js";

/**
 * ∫φᵢ·q·∇c with q = −K·∇h at each Gauss point, as in SUTRA, for water of one density. That is Σ Aᵢⱼₖ·hⱼ·cₖ. Summed over i
 * it is minus each corner's outflow times its concentration, so it conserves solute with a stiffness of the same points.
 */
export function galerkinAdvectionTerm(aquifer: Aquifer, grid: FiniteElements, unknowns: Unknowns, own: Form): Term {
  const { conductivity, thickness } = aquifer.materials;
  const cells = range(0, thickness.length).filter((cell) => conductivity[6 * cell] + conductivity[6 * cell + 1] > 0);
  const sites = indexLists(Array.from(cells, (cell) => listAt(grid.mesh.cells, cell).map((node) => grid.siteOf[node])));
  const cornersOf = (index: number): number => sites.starts[index + 1] - sites.starts[index];
  const tensors = Array.from(cells, (_, index) => new Float64Array(cornersOf(index) ** 3));
  const element = new Element(grid.mesh);

  function load(index: number): void {
    const [cell, count, tensor] = [cells[index], cornersOf(index), tensors[index]];
    aquifer.varying?.follow(cell);
    element.load(cell).weightedStiffness(conductivity, 6 * cell, tensor);
    const stiffness = new Float64Array(count * count);
    for (let entry = 0; entry < tensor.length; entry++) {
      stiffness[entry % stiffness.length] += tensor[entry] * thickness[cell];
      tensor[entry] *= -thickness[cell];
    }
    // The conservative form adds each corner's outflow at its own concentration.
    for (let i = 0; i < count && own === 0; i++)
      for (let j = 0; j < count; j++) tensor[(i * count + j) * count + i] += stiffness[i * count + j];
  }

  const term: Term = {
    name: "advection",
    role: "flux",
    degree: 2,
    equations: unknowns.of(sites, ["concentration"]),
    unknowns: unknowns.of(sites),
    residual(index: number, values: Float64Array, _time: number, out: Float64Array): void {
      const tensor = tensors[index];
      const count = cornersOf(index);
      for (let i = 0; i < count; i++) {
        let sum = 0;
        for (let j = 1, at = (i * count + 1) * count; j < count; j++) {
          const drop = values[j] - values[0];
          for (let k = 0; k < count; k++) sum += tensor[at++] * drop * values[count + k];
        }
        out[i] = sum;
      }
    },
    jacobian(index: number, values: Float64Array, _time: number, out: Float64Array): void {
      const tensor = tensors[index];
      const count = cornersOf(index);
      out.fill(0, 0, 2 * count * count);
      for (let i = 0, at = 0; i < count; i++) {
        for (let j = 0; j < count; j++) {
          for (let k = 0; k < count; k++, at++) {
            out[2 * count * i + j] += tensor[at] * values[count + k];
            out[2 * count * i + count + k] += tensor[at] * (values[j] - values[0]);
          }
        }
      }
    },
  };
  if (varies(aquifer, "conductivity")) return prepared(term, onDemand(aquifer.varying?.clock, cells.length, load));
  for (let index = 0; index < cells.length; index++) load(index);
  return term;
}

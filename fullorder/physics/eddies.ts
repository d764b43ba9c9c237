import { indexLists, listAt } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { FiniteElements, MOST_PAIRS } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import { hasLinearWater } from "../processes/warm-water.js";
import type { Unknowns } from "../unknowns.js";
import { varies } from "../varying.js";
import { pairVisitor } from "./cell-flux.js";

/** A cell with a negative conductance. */
interface Skewed {
  readonly cell: number;
  /** The K₀₀ that its conductances were found for. */
  readonly conductivity: number;
  readonly sites: Int32Array;
  /** Per pair of corners, G and η·(zᵢ − zⱼ)/2. */
  readonly conductances: Float64Array;
  readonly weights: Float64Array;
  /** ∂u/∂c, row by row. */
  readonly potentials: Float64Array;
}

/**
 * Buoyancy drives G·w along a link, with w = η·c̄·(zᵢ − zⱼ), and part of that is an eddy within the cell. Where a G is
 * negative, as across an obtuse angle, the eddy can lift the heavier water, so that stratified water overturns. This
 * term carries solute by G·(uᵢ − uⱼ − w), with u chosen so that no corner gains water. That cancels the eddy, and the
 * cell's flow can then only dissipate energy.
 */
export function eddyTerms(aquifer: Aquifer, unknowns: Unknowns, openness: Float64Array): Term[] {
  const cells = skewedCells(aquifer, openness);
  if (cells.length === 0) return [];
  const { thickening, heat } = aquifer;
  const own = unknowns.of(indexLists(cells.map(({ sites }) => sites)), ["concentration"]);
  const [u, weighed] = [new Float64Array(8), new Float64Array(8)];
  /** The derivative of the mobility's logarithm by the cell's mean concentration. */
  const thinning = new Float64Array(1);

  /** Fills `u`, `weighed` and `thinning`, and returns μ₀/μ, times what the scenario has done to the conductivity. */
  function prepare({ cell, conductivity, sites: { length: count }, potentials }: Skewed, values: Float64Array): number {
    let sum = 0;
    for (let i = 0; i < count; i++) weighed[i] = heat ? heat.weight.value(values[i]) : values[i];
    for (let i = 0; i < count; i++) {
      u[i] = 0;
      for (let m = 0; m < count; m++) u[i] += potentials[i * count + m] * weighed[m];
      sum += values[i];
    }
    aquifer.varying?.follow(cell);
    const fluidity = heat?.fluidity;
    const viscosity = fluidity ? 1 / fluidity.value(sum / count) : 1 + (thickening * sum) / count;
    thinning[0] = fluidity ? fluidity.slope(sum / count) * viscosity : -thickening / viscosity;
    return aquifer.materials.conductivity[6 * cell] / conductivity / viscosity;
  }

  return [
    {
      name: "eddies",
      role: "flux",
      degree: hasLinearWater(aquifer) && !varies(aquifer, "conductivity") ? 2 : "general",
      equations: own,
      unknowns: own,
      residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        const { sites, conductances, weights } = cells[cell];
        const mobility = prepare(cells[cell], values);
        for (let i = 0; i < sites.length; i++) out[i] = 0;
        for (let i = 0, k = 0; i < sites.length; i++) {
          for (let j = i + 1; j < sites.length; j++, k++) {
            const flow = mobility * conductances[k] * (u[i] - u[j] - weights[k] * (weighed[i] + weighed[j]));
            const carried = (flow * (values[i] + values[j])) / 2;
            out[i] += carried;
            out[j] -= carried;
          }
        }
      },
      jacobian(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
        const { sites, conductances, weights, potentials } = cells[cell];
        const count = sites.length;
        const mobility = prepare(cells[cell], values);
        out.fill(0, 0, count * count);
        for (let i = 0, k = 0; i < count; i++) {
          for (let j = i + 1; j < count; j++, k++) {
            const conductance = mobility * conductances[k];
            const flow = conductance * (u[i] - u[j] - weights[k] * (weighed[i] + weighed[j]));
            const mean = (values[i] + values[j]) / 2;
            for (let m = 0; m < count; m++) {
              const isEnd = Number(m === i || m === j);
              const drive = potentials[i * count + m] - potentials[j * count + m] - isEnd * weights[k];
              const byWeight = conductance * drive * (heat ? heat.weight.slope(values[m]) : 1);
              const slope = mean * (byWeight + (flow * thinning[0]) / count) + (isEnd * flow) / 2;
              out[i * count + m] += slope;
              out[j * count + m] -= slope;
            }
          }
        }
      },
    },
  ];
}

/** Cells that a wall cuts are left out, since no eddy may cross it. */
function skewedCells(aquifer: Aquifer, openness: Float64Array): Skewed[] {
  const { grid, materials, buoyancy } = aquifer;
  if (buoyancy === 0 || !(grid instanceof FiniteElements)) return [];
  const { z, cells } = grid.mesh;
  const element = new Element(grid.mesh);
  const local = new Float64Array(MOST_PAIRS);
  const visitPairs = pairVisitor(aquifer, openness);
  const found: Skewed[] = [];
  for (let cell = 0; cell < grid.measures.length; cell++) {
    element.load(cell).conductances(materials.conductivity, 6 * cell, local);
    const pairs = local.subarray(0, (element.count * (element.count - 1)) / 2);
    if (materials.thickness[cell] === 0 || !pairs.some((value) => value < 0)) continue;
    const nodes = listAt(cells, cell);
    const conductances = pairs.map((value) => value * materials.thickness[cell]);
    const weights = new Float64Array(pairs.length);
    let isCut = false;
    visitPairs(cell, (i, j, k, open) => {
      weights[k] = (buoyancy * (z[nodes[i]] - z[nodes[j]])) / 2;
      isCut ||= open < 1;
    });
    if (isCut) continue;
    const potentials = potentialsOf(nodes.length, conductances, weights);
    found.push({
      cell,
      conductivity: materials.conductivity[6 * cell],
      sites: nodes.map((node) => grid.siteOf[node]),
      conductances,
      weights,
      potentials,
    });
  }
  return found;
}

/** Solves Σⱼ G·(uᵢ − uⱼ) = Σⱼ G·w with u₀ = 0, for a unit concentration at each corner. The matrix is positive definite. */
function potentialsOf(count: number, conductances: Float64Array, weights: Float64Array): Float64Array {
  const [matrix, sides] = [new Float64Array(count * count), new Float64Array(count * count)];
  for (let i = 0, k = 0; i < count; i++) {
    for (let j = i + 1; j < count; j++, k++) {
      for (const m of [i, j]) {
        matrix[m * count + m] += conductances[k];
        matrix[m * count + i + j - m] -= conductances[k];
        sides[i * count + m] += conductances[k] * weights[k];
        sides[j * count + m] -= conductances[k] * weights[k];
      }
    }
  }
  for (let pivot = 1; pivot < count; pivot++) {
    for (let row = 1; row < count; row++) {
      const factor = row === pivot ? 0 : matrix[row * count + pivot] / matrix[pivot * count + pivot];
      for (let m = 0; m < count; m++) {
        matrix[row * count + m] -= factor * matrix[pivot * count + m];
        sides[row * count + m] -= factor * sides[pivot * count + m];
      }
    }
  }
  return sides.map((value, entry) => (entry < count ? 0 : value / matrix[Math.floor(entry / count) * (count + 1)]));
}

import { indexLists, listAt, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { FiniteElements, MOST_PAIRS } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import { axesOf } from "../mesh/mesh.js";
import { directionalLaw } from "../processes/directional-dispersion.js";
import type { Unknowns } from "../unknowns.js";
import { varies } from "../varying.js";
import { type CellFlux, pairVisitor } from "./cell-flux.js";

/** The places in CellTensors of the entries that are kept here: 00, 11 and 01, and in 3D also 22, 02 and 12. */
const PLACE = [0, 1, 3, 2, 4, 5];

/** θD by the flux q, in the order of PLACE. `speed` is |q|. */
export interface DispersionLaw {
  tensor(cell: number, q: Float64Array, speed: number, out: Float64Array): void;
  /** Its derivative by one component of q, after `tensor` has been found for that q. */
  slope(cell: number, q: Float64Array, speed: number, axis: number, tensor: Float64Array, out: Float64Array): void;
}

/** −∇·(θD·∇c). |q| is taken as √(q² + still²), so that the term is smooth, and zero in water at rest. */
export function dispersionTerms(
  aquifer: Aquifer,
  unknowns: Unknowns,
  flux: () => CellFlux,
  openness: Float64Array,
  still: number,
): Term[] {
  const { longitudinal, transverse, vertical, media } = aquifer.materials;
  const zones = media?.directional ?? [];
  const isDirectional = (cell: number): boolean => zones.some(({ cells }) => cells[cell]);
  const all = range(0, longitudinal.length);
  const kinds = [
    {
      name: "dispersion",
      cells: all.filter((cell) => longitudinal[cell] + transverse[cell] + vertical[cell] > 0 && !isDirectional(cell)),
      lawOf: axialLaw,
      follows: varies(aquifer, "longitudinal", "transverse", "vertical"),
    },
    {
      name: "dispersion by direction",
      cells: all.filter(isDirectional),
      lawOf: directionalLaw,
      follows: zones.some((zone) =>
        [zone.longitudinal, zone.transverse, zone.turns].flat().some(({ dependsOnTime }) => dependsOnTime),
      ),
    },
  ];
  return kinds
    .filter(({ cells }) => cells.length > 0)
    .map(({ name, cells, lawOf, follows }) => ({
      name,
      role: "flux",
      degree: flux().isConstant && !follows ? 1 : "general",
      ...dispersionIn(cells, aquifer, unknowns, flux(), lawOf(aquifer, flux().dimension), openness, still),
    }));
}

/**
 * θD_aa = Σ α_ab·q_b² / |q| and θD_ab = (α_L − α_ab)·q_a·q_b / |q| (Burnett and Frind 1987). Here α_aa is the longitudinal
 * dispersivity, and α_ab the vertical one if a or b is z, or else the transverse one.
 */
function axialLaw({ grid, materials }: Aquifer, dimension: number): DispersionLaw {
  const { longitudinal, transverse, vertical } = materials;
  const sideways = axesOf(grid.mesh.geometry)[1] === "z" ? vertical : transverse;
  const units = [0, 1, 2].map((axis) => new Float64Array(3).with(axis, 1));

  /** The tensor's numerator as a bilinear form: N(u, v) + N(v, u), times `factor`. */
  function numerator(cell: number, u: Float64Array, v: Float64Array, factor: number, out: Float64Array): void {
    const along = factor * longitudinal[cell];
    const across = factor * sideways[cell];
    const first = 2 * u[0] * v[0];
    const second = 2 * u[1] * v[1];
    out[0] = along * first + across * second;
    out[1] = across * first + along * second;
    out[2] = (along - across) * (u[0] * v[1] + v[0] * u[1]);
    if (dimension === 2) return;
    const upward = factor * vertical[cell];
    const third = 2 * u[2] * v[2];
    out[0] += upward * third;
    out[1] += upward * third;
    out[3] = upward * (first + second) + along * third;
    out[4] = (along - upward) * (u[0] * v[2] + v[0] * u[2]);
    out[5] = (along - upward) * (u[1] * v[2] + v[1] * u[2]);
  }

  return {
    tensor(cell: number, q: Float64Array, speed: number, out: Float64Array): void {
      numerator(cell, q, q, 0.5 / speed, out);
    },
    slope(cell: number, q: Float64Array, speed: number, axis: number, tensor: Float64Array, out: Float64Array): void {
      numerator(cell, units[axis], q, 1 / speed, out);
      for (let entry = 0; entry < out.length; entry++) out[entry] -= (tensor[entry] * q[axis]) / (speed * speed);
    },
  };
}

function dispersionIn(
  cells: Int32Array,
  aquifer: Aquifer,
  unknowns: Unknowns,
  cellFlux: CellFlux,
  law: DispersionLaw,
  openness: Float64Array,
  still: number,
): Pick<Term, "equations" | "unknowns" | "residual" | "jacobian"> {
  const { grid } = aquifer;
  const { dimension } = cellFlux;
  const entries = dimension === 2 ? 3 : 6;
  const sites = indexLists(
    Array.from(cells, (cell) =>
      listAt(grid.mesh.cells, cell).map((node) => (grid instanceof FiniteElements ? grid.siteOf[node] : node)),
    ),
  );
  const { starts, moments } = pairMoments(aquifer, cells, entries, openness);
  const fields = unknowns.fields.length;
  const [q, tensor, slope, change, gradient] = [3, 6, 6, 8, 16].map((length) => new Float64Array(length));

  /** Fills `q` and `tensor`, and returns |q|. */
  function evaluate(index: number, values: Float64Array, time: number): number {
    aquifer.varying?.follow(cells[index]);
    cellFlux.value(cells[index], values, time, q);
    const speed = Math.sqrt(q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + still * still);
    law.tensor(cells[index], q, speed, tensor);
    return speed;
  }

  function conductance(at: number, of: Float64Array): number {
    const flat = moments[at] * of[0] + moments[at + 1] * of[1] + moments[at + 2] * of[2];
    return dimension === 2 ? flat : flat + moments[at + 3] * of[3] + moments[at + 4] * of[4] + moments[at + 5] * of[5];
  }

  /** What leaves each corner under a tensor. */
  function outflows(index: number, values: Float64Array, of: Float64Array, out: Float64Array): void {
    const count = sites.starts[index + 1] - sites.starts[index];
    const first = (fields - 1) * count;
    // This is `conductance`, with the tensor held in registers.
    const xx = of[0];
    const yy = of[1];
    const xy = of[2];
    const zz = of[3];
    const xz = of[4];
    const yz = of[5];
    for (let i = 0; i < count; i++) out[i] = 0;
    for (let i = 0, at = starts[index]; i < count; i++) {
      const own = values[first + i];
      let sum = 0;
      for (let j = i + 1; j < count; j++, at += entries) {
        let link = moments[at] * xx + moments[at + 1] * yy + moments[at + 2] * xy;
        if (entries > 3) link += moments[at + 3] * zz + moments[at + 4] * xz + moments[at + 5] * yz;
        const flow = link * (own - values[first + j]);
        sum += flow;
        out[j] -= flow;
      }
      out[i] += sum;
    }
  }

  return {
    equations: unknowns.of(sites, ["concentration"]),
    unknowns: unknowns.of(sites),
    residual(index: number, values: Float64Array, time: number, out: Float64Array): void {
      evaluate(index, values, time);
      outflows(index, values, tensor, out);
    },
    jacobian(index: number, values: Float64Array, time: number, out: Float64Array): void {
      const speed = evaluate(index, values, time);
      const count = sites.starts[index + 1] - sites.starts[index];
      const [width, first] = [fields * count, (fields - 1) * count];
      out.fill(0, 0, count * width);
      for (let i = 0, at = starts[index]; i < count; i++) {
        for (let j = i + 1; j < count; j++, at += entries) {
          const value = conductance(at, tensor);
          out[i * width + first + i] += value;
          out[j * width + first + j] += value;
          out[i * width + first + j] -= value;
          out[j * width + first + i] -= value;
        }
      }
      for (let axis = 0; axis < dimension && fields > 1; axis++) {
        law.slope(cells[index], q, speed, axis, tensor, slope);
        outflows(index, values, slope, change);
        cellFlux.gradient(cells[index], values, axis, q, gradient);
        for (let i = 0; i < count; i++) for (let k = 0; k < width; k++) out[i * width + k] += change[i] * gradient[k];
      }
    },
  };
}

/** For each pair of each cell's corners, its conductance under each entry of a tensor. */
function pairMoments(
  aquifer: Aquifer,
  cells: Int32Array,
  entries: number,
  openness: Float64Array,
): { starts: Int32Array; moments: Float64Array } {
  const { mesh } = aquifer.grid;
  const starts = new Int32Array(cells.length + 1);
  for (const [index, cell] of cells.entries()) {
    const count = mesh.cells.starts[cell + 1] - mesh.cells.starts[cell];
    starts[index + 1] = starts[index] + (entries * count * (count - 1)) / 2;
  }
  const moments = new Float64Array(starts[cells.length]);
  const element = new Element(mesh);
  const visitPairs = pairVisitor(aquifer, openness);
  const [unit, local] = [new Float64Array(6), new Float64Array(MOST_PAIRS)];
  for (const [index, cell] of cells.entries()) {
    element.load(cell);
    for (let entry = 0; entry < entries; entry++) {
      unit.fill(0)[PLACE[entry]] = aquifer.materials.thickness[cell];
      element.conductances(unit, 0, local);
      visitPairs(cell, (_i, _j, k, open) => {
        moments[starts[index] + k * entries + entry] = open * local[k];
      });
    }
  }
  return { starts, moments };
}

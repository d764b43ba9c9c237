import { indexLists, listAt, listCount } from "../../numerics/index-lists.js";
import { factorAt, type Problem, type Term } from "../../numerics/problem.js";

type Local = (values: Float64Array, time: number, cell: number) => number[];

interface TermSketch extends Partial<Pick<Term, "role" | "degree" | "factor">> {
  equations: number[][];
  unknowns?: number[][];
  residual: Local;
  jacobian: Local;
}

/** A general flux term that reads the unknowns of its own equations, unless told otherwise. */
export function term(name: string, { equations, unknowns = equations, residual, jacobian, ...kind }: TermSketch): Term {
  return {
    name,
    role: "flux",
    degree: "general",
    ...kind,
    equations: indexLists(equations),
    unknowns: indexLists(unknowns),
    residual: (cell, values, time, out) => out.set(residual(values, time, cell)),
    jacobian: (cell, values, time, out) => out.set(jacobian(values, time, cell)),
  };
}

export const unitStorage = (unknowns: number[]) =>
  term("storage", {
    role: "storage",
    degree: 1,
    equations: unknowns.map((unknown) => [unknown]),
    residual: ([u]) => [u],
    jacobian: () => [1],
  });

/** du/dt + flux(u, t) = 0, each unknown a field of its own. Those not in `stored` have no time derivative. */
export function smallProblem(initial: number[], flux: Local, jacobian: Local, stored = [...initial.keys()]): Problem {
  return {
    fields: initial.map((_, i) => ({ name: `u${i}`, weights: Float64Array.of(1), scale: 1 })),
    initial: Float64Array.from(initial),
    terms: [unitStorage(stored), term("flux", { equations: [[...initial.keys()]], residual: flux, jacobian })],
  };
}

/** Two fields on a chain of nodes, with a term of every role and degree, with and without a factor. */
export function chainProblem(nodes = 9): Problem {
  const all = [...Array(nodes).keys()];
  const edges = all.slice(1).map((i) => [i - 1, i]);
  const inV = (cells: number[][]) => cells.map((cell) => cell.map((i) => nodes + i));
  const u = all.map((i) => [i]);
  const both = all.map((i) => [i, nodes + i]);
  const terms = [
    unitStorage([...Array(2 * nodes).keys()]),
    term("swelling", {
      role: "storage",
      degree: 2,
      factor: (time) => 0.1 + 0.05 * time,
      equations: inV(u),
      unknowns: both,
      residual: ([a, b]) => [a * b],
      jacobian: ([a, b]) => [b, a],
    }),
    term("sorption", {
      role: "storage",
      equations: u.slice(2, 5),
      residual: ([a], time) => [0.2 * Math.tanh(a + time)],
      jacobian: ([a], time) => [0.2 / Math.cosh(a + time) ** 2],
    }),
    term("diffusion", {
      degree: 1,
      equations: [...edges, ...inV(edges)],
      residual: ([a, b]) => [2 * (a - b), 2 * (b - a)],
      jacobian: () => [2, -2, -2, 2],
    }),
    term("drift", {
      degree: 2,
      equations: inV(edges),
      unknowns: edges.map(([i, j]) => [i, j, nodes + i]),
      residual: ([a, b, c]) => [(a - b) * c, (b - a) * c],
      jacobian: ([a, b, c]) => [c, -c, a - b, -c, c, b - a],
    }),
    term("steepening", {
      degree: 2,
      equations: edges,
      residual: ([a, b]) => [0.3 * a * b + 0.1, -0.3 * a * a],
      jacobian: ([a, b]) => [0.3 * b, 0.3 * a, -0.6 * a, 0],
    }),
    term("pumping", {
      degree: 0,
      factor: (time) => Math.sin(3 * time),
      equations: [[3], [nodes + 5]],
      unknowns: [[], []],
      residual: (_values, _time, cell) => [1 + cell],
      jacobian: () => [],
    }),
    term("exchange", {
      degree: 1,
      factor: (time) => 1 + Math.cos(time),
      equations: both,
      residual: ([a, b]) => [0.4 * (a - b), 0.2 * (b - a - 1)],
      jacobian: () => [0.4, -0.4, -0.2, 0.2],
    }),
    term("reaction", {
      factor: (time) => 0.5 + time,
      equations: u.slice(-3),
      unknowns: both.slice(-3),
      residual: ([a, b], time) => [Math.sin(a * b + time)],
      jacobian: ([a, b], time) => [b, a].map((other) => other * Math.cos(a * b + time)),
    }),
  ];
  return {
    fields: [1, 2].map((scale) => ({
      name: `field ${scale}`,
      scale,
      weights: Float64Array.from(all, (i) => 1 + ((i * scale) % 3)),
    })),
    initial: Float64Array.from({ length: 2 * nodes }, (_, i) => 1 + 0.3 * Math.sin(i)),
    terms,
    fixed: {
      unknowns: Int32Array.of(2 * nodes - 1, 0, nodes),
      dependsOnTime: true,
      value: (index, time) => [1 + time * time, 1 + Math.sin(4 * time), Math.exp(-time)][index],
    },
    outputs: [{ name: "product", unknowns: Int32Array.of(nodes + 4, 0), evaluate: ([a, b]) => a * b - b }],
  };
}

/** storageWeight·storage + fluxWeight·flux, summed cell by cell as the contract defines it. */
export function directResidual(
  terms: readonly Term[],
  state: Float64Array,
  time: number,
  storageWeight: number,
  fluxWeight: number,
) {
  const total = new Float64Array(state.length);
  for (const each of terms) {
    const weight = (each.role === "storage" ? storageWeight : fluxWeight) * factorAt(each.factor, time);
    for (let cell = 0; cell < listCount(each.equations); cell++) {
      const rows = listAt(each.equations, cell);
      const local = new Float64Array(rows.length);
      const values = Float64Array.from(listAt(each.unknowns, cell), (unknown) => state[unknown]);
      each.residual(cell, values, time, local);
      for (const [k, row] of rows.entries()) total[row] += weight * local[k];
    }
  }
  return total;
}

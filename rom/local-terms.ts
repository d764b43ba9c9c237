import { type IndexLists, indexLists, listAt, positionsOf, range } from "../numerics/index-lists.js";
import type { Term } from "../numerics/problem.js";

export interface WeightedCells {
  readonly cells: Int32Array;
  readonly weights: Float64Array;
}

/** The cells that stand for a whole term. */
export interface CellSample extends WeightedCells {
  readonly term: string;
  /** Fewer, with twice the misfit. They let the error estimate see what sampling costs. */
  readonly rough?: WeightedCells;
}

/** A term of the sampled cells alone. */
export function sampledTerm(term: Term, { cells, weights }: WeightedCells): Term {
  const [equations, unknowns] = [term.equations, term.unknowns].map((lists) =>
    indexLists(Array.from(cells, (cell) => listAt(lists, cell))),
  );
  const lengthOf = ({ starts }: IndexLists, index: number): number => starts[index + 1] - starts[index];
  return {
    name: term.name,
    role: term.role,
    degree: term.degree,
    factor: term.factor,
    equations,
    unknowns,
    residual(index: number, values: Float64Array, time: number, out: Float64Array): void {
      term.residual(cells[index], values, time, out);
      for (let i = lengthOf(equations, index) - 1; i >= 0; i--) out[i] *= weights[index];
    },
    jacobian(index: number, values: Float64Array, time: number, out: Float64Array): void {
      term.jacobian(cells[index], values, time, out);
      for (let i = lengthOf(equations, index) * lengthOf(unknowns, index) - 1; i >= 0; i--) out[i] *= weights[index];
    },
  };
}

/** The same terms on a state of only the unknowns that they touch, so that a small term costs little to project. */
export function localTerms(terms: readonly Term[], size: number): { terms: Term[]; touched: Int32Array } {
  const isTouched = new Uint8Array(size);
  for (const term of terms)
    for (const { indices } of [term.equations, term.unknowns])
      for (let i = 0; i < indices.length; i++) isTouched[indices[i]] = 1;
  const touched = range(0, size).filter((unknown) => isTouched[unknown]);
  const places = positionsOf(touched, size);
  const renumber = ({ starts, indices }: IndexLists): IndexLists => ({
    starts,
    indices: indices.map((i) => places[i]),
  });
  return {
    touched,
    terms: terms.map((term) => ({
      name: term.name,
      role: term.role,
      degree: term.degree,
      factor: term.factor,
      equations: renumber(term.equations),
      unknowns: renumber(term.unknowns),
      residual: term.residual.bind(term),
      jacobian: term.jacobian.bind(term),
    })),
  };
}

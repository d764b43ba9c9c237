import type { IndexLists } from "./index-lists.js";

/**
 * A discretised equation, d/dt storage(u, t) + flux(u, t) = 0, with both parts written as sums of terms.
 * The state u holds the fields end to end, and equation i belongs to unknown i.
 */
export interface Problem {
  readonly fields: readonly Field[];
  /** The state at time 0. For an unknown whose equation has no storage it is only a first guess. */
  readonly initial: Float64Array;
  /** @internal Where the initial state depends on the scenario: its value in the present one. */
  initialAt?(unknown: number): number;
  readonly terms: readonly Term[];
  readonly fixed?: FixedValues;
  readonly outputs?: readonly Output[];
}

export interface Field {
  readonly name: string;
  /** One positive number per unknown: the diagonal of the mass matrix, which defines norms and POD's inner product. */
  readonly weights: Float64Array;
  /** The size of a typical variation, above 0. Solver tolerances are relative to it. */
  readonly scale: number;
  /** Where the unknowns lie, one array per axis. It makes the sparse factorisation cheaper. */
  readonly positions?: readonly Float64Array[];
}

/** One process, as a sum over cells (elements, faces or nodes) that each touch a few unknowns. */
export interface Term {
  /** Unique within the problem. */
  readonly name: string;
  readonly role: "storage" | "flux";
  /**
   * A number promises a polynomial of that degree in the state, whose coefficients do not change with time. It is
   * reduced to exact tensors. A "general" term may be anything, and a surrogate evaluates its cells.
   */
  readonly degree: 0 | 1 | 2 | "general";
  /** @internal Marks a term that is "general" only because its coefficients follow the scenario, and else of degree 1. */
  readonly isAffineInScenario?: boolean;
  /** Multiplies the whole term. It stays outside a surrogate's tensors, so it may vary with time or between runs. */
  readonly factor?: Factor;
  /** For each cell, the equations it adds to and the unknowns it reads. */
  readonly equations: IndexLists;
  readonly unknowns: IndexLists;
  /** Writes one number for each of the cell's equations, given the `values` of its unknowns. */
  residual(cell: number, values: Float64Array, time: number, out: Float64Array): void;
  /** Writes every derivative of the cell's residual, one equation after another. */
  jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void;
}

/** A constant, a function of time, or a `value` that is read anew for each run. */
export type Factor = number | ((time: number) => number) | { readonly value: number };

export function factorAt(factor: Factor | undefined, time: number): number {
  return typeof factor === "function" ? factor(time) : typeof factor === "object" ? factor.value : (factor ?? 1);
}

/** A function of some factors, which varies as freely as the freest of them. */
export function mappedFactor(factors: readonly Factor[], map: (values: number[]) => number): Factor {
  const at = (time: number): number => map(factors.map((factor) => factorAt(factor, time)));
  if (factors.some((factor) => typeof factor === "function")) return at;
  return factors.every((factor) => typeof factor === "number")
    ? at(0)
    : {
        get value(): number {
          return at(0);
        },
      };
}

/** @internal The terms as they are in the present scenario, in which some are less than general. */
export function presentTerms({ terms }: Problem): Term[] {
  return terms.map((term): Term => (term.isAffineInScenario ? { ...term, degree: 1 } : term));
}

export function isSmooth({ terms }: Pick<Problem, "terms">): boolean {
  return terms.every(({ degree, factor }) => degree === 0 || (degree !== "general" && typeof factor !== "function"));
}

export function isLinear({ terms }: Pick<Problem, "terms">): boolean {
  return terms.every(({ degree, factor }) => degree === 0 || (degree === 1 && typeof factor !== "function"));
}

/** Unknowns whose values are given. Their equations are dropped. */
export interface FixedValues {
  readonly unknowns: Int32Array;
  readonly dependsOnTime: boolean;
  /** That of `unknowns[index]`. */
  value(index: number, time: number): number;
}

/** A number computed from a few unknowns, which a surrogate gives without rebuilding the fields. */
export interface Output {
  readonly name: string;
  readonly unknowns: Int32Array;
  /** Promises a weighted sum plus a constant, which lets a linear surrogate fold it into its matrix. */
  readonly isLinear?: boolean;
  evaluate(values: Float64Array): number;
}

/** Where each field begins in the state, and lastly the state's length. */
export function fieldStarts(fields: readonly Field[]): number[] {
  const starts = [0];
  for (const [index, { weights }] of fields.entries()) starts.push(starts[index] + weights.length);
  return starts;
}

/** Views of a state, one per field. */
export function splitByField(fields: readonly Field[], state: Float64Array): Float64Array[] {
  const starts = fieldStarts(fields);
  return fields.map((_, index) => state.subarray(starts[index], starts[index + 1]));
}

/** Weights that sum to 1, so that a norm is a root mean square and carries the field's own unit. */
export function unitWeights({ weights }: Field): Float64Array {
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  return weights.map((weight) => weight / total);
}

// Work is counted, never timed, so that a run makes the same decisions on any machine. The unit is one multiplication
// of a sparse solve; the other operations are priced by their usual ratio to that.
import { listCount } from "../../numerics/index-lists.js";
import type { Problem, Term } from "../../numerics/problem.js";
import { CANDIDATES_PER_CELL, CONDITIONS_PER_CELL, isSampled, SLOPE_PROBES } from "../ecsw.js";
import type { CellSample } from "../local-terms.js";
import { polynomialGroups } from "../projection.js";

const CELL_VALUE = 4;
const CELL_DERIVATIVE = 14;
// A general term does about this much more arithmetic per value than a polynomial one.
const GENERAL = 2.5;
/** A multiplication in a product of a dense matrix with a vector, and with another matrix. */
export const STREAMED = 0.4;
export const BLOCKED = 0.2;
/** The passes over the state that go with each iteration, per unknown. */
export const VECTOR_PASSES = 14;
/** Setting up the memory of a kernel. */
export const ARENA = 3e5;
const REDUCED_OVERHEAD = 3000;
const EVALUATIONS_PER_STEP = 4;
const [FEWEST_CELLS, CELLS_PER_MODE] = [60, 5];
// Testing one cell's residual against one vector.
const TEST = 20;

const valuesOf = ({ equations, unknowns }: Term): number => equations.indices.length + unknowns.indices.length;
const derivativesOf = ({ equations, unknowns }: Term): number =>
  (equations.indices.length * unknowns.indices.length) / listCount(equations);
const sum = <Item>(items: readonly Item[], workOf: (item: Item) => number): number =>
  items.reduce((total, item) => total + workOf(item), 0);
const isGeneral = ({ degree }: Term): boolean => degree === "general";
const isLooped = (term: Term): boolean => term.degree === 2 || isGeneral(term);

/** Of evaluating the terms of one role in the full model. */
export function residualWork({ terms }: Problem, role: Term["role"]): number {
  return sum(
    terms.filter((term) => term.role === role),
    (term) => valuesOf(term) * (isGeneral(term) ? GENERAL * CELL_VALUE : term.degree === 2 ? CELL_VALUE : 0.7),
  );
}

export function jacobianWork({ terms }: Problem): number {
  const isAssembled = (term: Term): boolean => isLooped(term) || typeof term.factor === "function";
  return sum(terms, (term) => derivativesOf(term) * (isAssembled(term) ? CELL_DERIVATIVE : 1));
}

/** Of projecting the terms on `modes` modes per field, and of sampling the general ones on so many examples. */
export function reductionWork({ terms, fields, initial }: Problem, modes: number, examples: number): number {
  const size = fields.length * modes;
  const projections = sum(polynomialGroups(terms), (group) => {
    const rows = Math.min(initial.length, sum(group, valuesOf));
    const projection = (part: readonly Term[]): number =>
      sum(part, derivativesOf) * (CELL_DERIVATIVE + 0.3 * modes) + BLOCKED * rows * modes ** 2;
    const quadratic = group.filter(({ degree }) => degree === 2);
    const setup = ARENA + 8 * CELL_DERIVATIVE * sum(group, derivativesOf) + 10 * rows * modes;
    return setup + projection(group) + (quadratic.length > 0 ? size * (projection(quadratic) + 10 * size ** 2) : 0);
  });
  const sampling = sum(terms.filter(isSampled), (term) => {
    const cells = listCount(term.equations);
    const chosen = Math.min(cells, sampleSize(modes));
    const [candidates, conditions] = [Math.min(cells, CANDIDATES_PER_CELL * chosen), CONDITIONS_PER_CELL * chosen];
    const states = examples + 2 * SLOPE_PROBES;
    const evaluations =
      states * (1.3 + candidates / cells) * (GENERAL * CELL_VALUE * valuesOf(term) + STREAMED * initial.length * modes);
    return (
      evaluations +
      conditions * (TEST * candidates + initial.length + STREAMED * chosen * (candidates / 12 + 200 + chosen))
    );
  });
  return 5 * ARENA + projections + sampling + examples * initial.length * modes;
}

/** The most cells that a general term is sampled on. Choosing them is paid for at every update. */
export function sampleSize(modes: number): number {
  return FEWEST_CELLS + CELLS_PER_MODE * modes;
}

/** Of one reduced step. Without `samples`, their size is foretold. */
export function reducedStepWork(
  { terms, fields, initial }: Problem,
  modes: number,
  samples?: readonly CellSample[],
): number {
  const size = fields.length * modes;
  const matrices = 1 + terms.filter(({ degree, factor }) => degree === 1 && typeof factor === "function").length;
  const tensors = terms.some(({ degree }) => degree === 2) ? (fields.length - 0.5) * modes ** 3 : 0;
  const sampled = sum(terms.filter(isGeneral), (term) => {
    const cells = listCount(term.equations);
    const kept = samples
      ? (samples.find((sample) => sample.term === term.name)?.cells.length ?? cells)
      : Math.min(cells, sampleSize(modes));
    return (valuesOf(term) * kept) / cells;
  });
  const evaluation =
    STREAMED * (matrices * size ** 2 + tensors + Math.min(sampled, 2 * initial.length) * modes) +
    GENERAL * CELL_VALUE * sampled;
  return REDUCED_OVERHEAD + EVALUATIONS_PER_STEP * evaluation;
}

/** Adds up the work of a run. */
export interface Meter {
  total: number;
}

// What a .rom file holds of a Galerkin surrogate, beside its trial space.
import * as z from "zod";
import { listCount } from "../../../numerics/index-lists.js";
import type { Problem } from "../../../numerics/problem.js";
import type { CellSample, WeightedCells } from "../../../rom/local-terms.js";
import { fitsOperators, pairCount, projectTerms, type ReducedOperator } from "../../../rom/projection.js";
import type { Reduction } from "../../../rom/reduced-system.js";
import { coefficientStarts, type TrialSpace } from "../../../rom/trial-space.js";
import { type ArrayReader, type Arrays, index, vector } from "./arrays.js";

// Raise this when a term's equations change. Older files then have theirs projected anew as they load.
const EQUATIONS = 1;

export const galerkinEntry = z.object({
  kind: z.literal("galerkin"),
  equations: z.int(),
  samples: z.array(z.object({ term: z.string(), rough: z.boolean() })),
  /** The unknowns whose initial values give the first coefficients. */
  start: z.array(index).optional(),
  operators: z.array(
    z.object({
      terms: z.array(z.string()),
      tensors: z.array(z.object({ equation: index, left: index, right: index })),
    }),
  ),
});
type Entry = z.infer<typeof galerkinEntry>;

/** Adds to `arrays`, and returns the manifest's entry. */
export function writeGalerkin({ space, operators, samples, start }: Reduction, arrays: Arrays): Entry {
  const starts = coefficientStarts(space);
  for (const [i, { constant, linear, tensors }] of operators.entries()) {
    arrays[`operator${i}_constant`] = vector(constant);
    arrays[`operator${i}_linear`] = { shape: [constant.length, constant.length], values: linear };
    for (const [j, { equation, left, right, values }] of tensors.entries())
      arrays[`operator${i}_tensor${j}`] = {
        shape: [starts[equation + 1] - starts[equation], pairCount(starts, left, right)],
        values,
      };
  }
  const writeCells = (name: string, { cells, weights }: WeightedCells): void => {
    arrays[`${name}_cells`] = vector(Float64Array.from(cells));
    arrays[`${name}_weights`] = vector(weights);
  };
  for (const [i, sample] of samples.entries()) {
    writeCells(`sample${i}`, sample);
    if (sample.rough) writeCells(`sample${i}_rough`, sample.rough);
  }
  for (const [i, effect] of start?.effects.entries() ?? []) arrays[`start${i}`] = vector(effect);
  return {
    kind: "galerkin",
    equations: EQUATIONS,
    samples: samples.map(({ term, rough }) => ({ term, rough: rough !== undefined })),
    start: start && [...start.rows],
    operators: operators.map(({ terms, tensors }) => ({
      terms: [...terms],
      tensors: tensors.map(({ equation, left, right }) => ({ equation, left, right })),
    })),
  };
}

export function readGalerkin(entry: Entry, problem: Problem, space: TrialSpace, read: ArrayReader): Reduction {
  const isCurrent = entry.equations === EQUATIONS;
  const operators =
    isCurrent && fitsOperators(entry.operators, problem)
      ? readOperators(entry, space, read)
      : projectTerms(problem, space);
  const size = coefficientStarts(space)[space.fields.length];
  const start = entry.start && {
    rows: Int32Array.from(entry.start),
    effects: entry.start.map((_, i) => read(`start${i}`, size)),
  };
  if (start?.rows.some((row) => row >= problem.initial.length)) throw new Error("manifest.json does not fit its model");
  return { kind: "galerkin", space, operators, samples: isCurrent ? readSamples(entry, problem, read) : [], start };
}

function readSamples({ samples }: Entry, { terms }: Problem, read: ArrayReader): CellSample[] {
  return samples.map(({ term, rough }, i) => {
    const { equations } = terms.find(({ name }) => name === term) ?? {};
    const readCells = (name: string): WeightedCells => {
      const cells = Int32Array.from(read(`${name}_cells`, undefined));
      if (!equations || cells.some((cell) => cell < 0 || cell >= listCount(equations)))
        throw new Error(`${name}_cells.npy does not fit its model`);
      return { cells, weights: read(`${name}_weights`, cells.length) };
    };
    return { term, ...readCells(`sample${i}`), rough: rough ? readCells(`sample${i}_rough`) : undefined };
  });
}

function readOperators({ operators }: Entry, space: TrialSpace, read: ArrayReader): ReducedOperator[] {
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  return operators.map(({ terms, tensors }, i) => ({
    terms,
    constant: read(`operator${i}_constant`, size),
    linear: read(`operator${i}_linear`, size, size),
    tensors: tensors.map(({ equation, left, right }, j) => ({
      equation,
      left,
      right,
      values: read(`operator${i}_tensor${j}`, starts[equation + 1] - starts[equation], pairCount(starts, left, right)),
    })),
  }));
}

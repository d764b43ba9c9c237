import { range } from "../numerics/index-lists.js";
import type { ReducedOperator, Tensor } from "./projection.js";
import type { Reduction } from "./reduced-system.js";
import { coefficientStarts, type TrialSpace } from "./trial-space.js";

/** Where the coefficients of the leading modes, and of the lifting, stand among all. */
export function leadingPlaces(space: TrialSpace, counts: readonly number[]): number[] {
  const starts = coefficientStarts(space);
  return space.fields.flatMap(({ modes }, field) => [
    ...range(starts[field], starts[field] + counts[field]),
    ...range(starts[field] + modes.columns, starts[field + 1]),
  ]);
}

/** The surrogate of the leading modes alone. A Galerkin projection's entries do not depend on the modes left out. */
export function truncated(reduction: Reduction, counts: readonly number[]): Reduction {
  const { space, operators, start } = reduction;
  const starts = coefficientStarts(space);
  const size = starts[space.fields.length];
  const all = leadingPlaces(space, counts);
  const kept = counts.map((_, field) =>
    all.filter((place) => place >= starts[field] && place < starts[field + 1]).map((place) => place - starts[field]),
  );
  const pick = (vector: Float64Array): Float64Array => Float64Array.from(all, (i) => vector[i]);

  function cutTensor({ equation, left, right, values }: Tensor): Tensor {
    const width = starts[right + 1] - starts[right];
    const perRow = values.length / (starts[equation + 1] - starts[equation]);
    const pairs = kept[left].flatMap((j) =>
      left === right
        ? kept[right].filter((k) => k >= j).map((k) => j * width - (j * (j + 1)) / 2 + k)
        : kept[right].map((k) => j * width + k),
    );
    const cut = new Float64Array(kept[equation].length * pairs.length);
    for (const [row, i] of kept[equation].entries())
      for (let pair = 0; pair < pairs.length; pair++) cut[row * pairs.length + pair] = values[i * perRow + pairs[pair]];
    return { equation, left, right, values: cut };
  }

  const cutOperator = ({ terms, constant, linear, tensors }: ReducedOperator): ReducedOperator => ({
    terms,
    constant: pick(constant),
    linear: Float64Array.from(all.flatMap((i) => all.map((j) => linear[i * size + j]))),
    tensors: tensors.map(cutTensor),
  });
  const fields = space.fields.map(({ modes, lifting }, field) => ({
    lifting,
    modes: { rows: modes.rows, columns: counts[field], values: modes.values.subarray(0, modes.rows * counts[field]) },
  }));
  return {
    ...reduction,
    space: { ...space, fields },
    operators: operators.map(cutOperator),
    start: start && { ...start, effects: start.effects.map(pick) },
  };
}

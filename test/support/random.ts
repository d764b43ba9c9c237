import fc from "fast-check";
import { Matrix, QrDecomposition } from "ml-matrix";

/** Numbers in (−1, 1) that repeat for a seed. */
export function randomNumbers(seed: number) {
  const pool = fc.noBias(fc.integer({ min: -(2 ** 30), max: 2 ** 30 }));
  let state = fc.sample(pool, { seed, numRuns: 1 })[0] >>> 0;
  const next = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return (state + 0.5) / 2 ** 31 - 1;
  };
  const matrix = (rows: number, columns: number) => Matrix.rand(rows, columns, { random: next });
  return {
    next,
    matrix,
    below: (count: number) => Math.floor(((next() + 1) / 2) * count),
    vector: (length: number) => Float64Array.from({ length }, next),
    orthonormal: (rows: number, columns: number) => new QrDecomposition(matrix(rows, columns)).orthogonalMatrix,
  };
}

export type Random = ReturnType<typeof randomNumbers>;

export const sizes = (min: number, max: number) => fc.integer({ min, max });

/** Checks a property over drawn shapes, each with random entries. Every run draws the same cases. */
export function forAll<Shape>(
  shape: { [Key in keyof Shape]: fc.Arbitrary<Shape[Key]> },
  property: (shape: Shape, random: Random) => void,
  numRuns = 60,
) {
  fc.assert(
    fc.property(fc.record<Shape>(shape), fc.nat(), (drawn, seed) => property(drawn as Shape, randomNumbers(seed))),
    { seed: 1964, numRuns },
  );
}

/** U·diag(singularValues)·Vᵀ for random orthonormal U and V. */
export function withSingularValues(random: Random, rows: number, columns: number, singularValues: number[]) {
  const left = random.orthonormal(rows, singularValues.length);
  const right = random.orthonormal(columns, singularValues.length);
  return { left, matrix: left.mmul(Matrix.diag(singularValues)).mmul(right.transpose()) };
}

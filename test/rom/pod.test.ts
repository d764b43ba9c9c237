import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, it } from "vitest";
import { type PodOptions, pod } from "../../rom/pod.js";
import { distance, sum } from "../support/measures.js";
import { forAll, randomNumbers, sizes, withSingularValues } from "../support/random.js";

it("gives modes that are orthonormal in the weights, and the least error that Eckart and Young allow", () => {
  forAll({ size: sizes(6, 30), count: sizes(6, 20), kept: sizes(1, 5) }, ({ size, count, kept }, random) => {
    const snapshots = random.matrix(count, size);
    const weights = random.vector(size).map((value) => 100 ** value);
    const root = Matrix.diag(Array.from(weights, Math.sqrt));
    const result = pod(snapshots.to2DArray(), { weights, modes: kept });
    const modes = new Matrix(result.modes).mmul(root);
    expect(modes.mmul(modes.transpose()).sub(Matrix.eye(kept)).norm()).toBeLessThan(1e-13);

    const weighted = snapshots.mmul(root);
    const spectrum = new SingularValueDecomposition(weighted, { autoTranspose: true }).diagonal;
    const least = Math.hypot(...spectrum.slice(kept));
    expect(distance(result.singularValues, spectrum.slice(0, Math.min(size, count)))).toBeLessThan(1e-12);
    expect(new Matrix(result.coefficients).mmul(modes).sub(weighted).norm()).toBeCloseTo(least, 11);
    expect(result.discardedEnergy).toBeCloseTo((least / weighted.norm()) ** 2, 12);
  });
});

describe("truncation", () => {
  // The squares left after 0 to 4 modes are 85, 21, 5, 1 and 0: over 10 snapshots, errors of 2.92, 1.45, 0.707, 0.316.
  const spectrum = [8, 4, 2, 1];
  const snapshots = withSingularValues(randomNumbers(3), 10, 12, spectrum).matrix.to2DArray();

  it.each<[PodOptions, number]>([
    [{}, 4],
    [{ modes: 0 }, 0],
    [{ modes: 3 }, 3],
    [{ modes: 9 }, 4],
    [{ energy: 0.75 }, 1],
    [{ energy: 0.76 }, 2],
    [{ energy: 0.98 }, 3],
    [{ energy: 1 }, 4],
    [{ tolerance: 3 }, 0],
    [{ tolerance: 0.71 }, 2],
    [{ tolerance: 0.7 }, 3],
    [{ modes: 1, tolerance: 0.7 }, 1],
    [{ modes: 3, energy: 0.76, tolerance: 0.1 }, 2],
  ])("by %j keeps %i modes", (options, count) => {
    const { modes, discardedEnergy } = pod(snapshots, options);
    expect(modes).toHaveLength(count);
    expect(discardedEnergy).toBeCloseTo(sum(spectrum.slice(count).map((value) => value ** 2)) / 85, 13);
  });

  it("keeps nothing of zeros", () => {
    expect(pod([[0, 0]])).toMatchObject({ modes: [], discardedEnergy: 0 });
  });
});

it.each<[string, number[][], PodOptions]>([
  ["at least one snapshot", [], {}],
  ["Snapshot 1 has 1 values", [[1, 2], [3]], {}],
  ["Value 1 of snapshot 0 is NaN", [[1, Number.NaN]], {}],
  ["Weight 1 is 0", [[1, 2]], { weights: [1, 0] }],
  ["modes must be", [[1]], { modes: 1.5 }],
  ["energy must be", [[1]], { energy: 99 }],
  ["tolerance must not", [[1]], { tolerance: -1 }],
])("refuses bad input: %s", (message, snapshots, options) => {
  expect(() => pod(snapshots, options)).toThrow(message);
});

import { Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { type PodOptions, pod } from "../../rom/index.js";
import { distance } from "../support/measures.js";
import { randomNumbers, withSingularValues } from "../support/random.js";

function* throughOneBuffer(snapshots: number[][]) {
  const buffer = new Float64Array(snapshots[0].length);
  for (const snapshot of snapshots) {
    buffer.set(snapshot);
    yield buffer;
  }
}

const [COUNT, SIZE] = [300, 90];
const spectrum = Array.from({ length: 60 }, (_, k) => 0.7 ** k);
const weights = randomNumbers(2)
  .vector(SIZE)
  .map((value) => 10 ** value);
const weighted = withSingularValues(randomNumbers(1), COUNT, SIZE, spectrum).matrix;
const roots = Array.from(weights, Math.sqrt);
const snapshots = weighted.clone().divRowVector(roots).to2DArray();
const leastError = (modes: number) => Math.hypot(...spectrum.slice(modes)) / Math.sqrt(COUNT);

it.each<[PodOptions, number]>([
  [{ tolerance: 1.1 * leastError(25) }, 25],
  [{ modes: 10 }, 10],
  [{ modes: 10, tolerance: 1.1 * leastError(4) }, 4],
  [{ energy: 1 - 1.1 * 0.7 ** 12 }, 6],
])("finds the known spectrum of a generator's snapshots with %j", (options, count) => {
  const result = pod(throughOneBuffer(snapshots), { ...options, weights });
  expect(result.modes).toHaveLength(count);
  const modes = new Matrix(result.modes).mulRowVector(roots);
  expect(modes.mmul(modes.transpose()).sub(Matrix.eye(count)).norm()).toBeLessThan(1e-10);
  expect(distance(result.singularValues.slice(0, count), spectrum.slice(0, count))).toBeLessThan(
    0.01 * spectrum[count],
  );
  const error = new Matrix(result.coefficients).mmul(modes).sub(weighted).norm() / Math.sqrt(COUNT);
  expect(error / leastError(count)).toBeLessThan(1.01);
  expect(result.error / error).toBeCloseTo(1, 3);
});

it("holds a bounded number of modes of noise, and stays near the least error", () => {
  const noisy = randomNumbers(4).matrix(COUNT, SIZE).mul(0.003).add(weighted).to2DArray();
  const [streamed, direct] = [pod(throughOneBuffer(noisy), { modes: 8 }), pod(noisy, { modes: 8 })];
  expect([streamed.singularValues.length, direct.singularValues.length]).toEqual([28, SIZE]);
  expect(streamed.error / direct.error).toBeGreaterThanOrEqual(1);
  expect(streamed.error / direct.error).toBeLessThan(1.01);
});

it("shows in its error that a tolerance needs more modes than it holds", () => {
  // Of 260 orthonormal snapshots, any 240 modes leave 20.
  const { modes, error } = pod(throughOneBuffer(Matrix.eye(260).to2DArray()), { tolerance: 1e-3 });
  expect(modes).toHaveLength(240);
  expect(error).toBeCloseTo(Math.sqrt(20 / 260), 12);
});

it("keeps nothing of a stream of zeros", () => {
  const result = pod([[0, 0]].values(), { modes: 2 });
  expect(result).toMatchObject({ modes: [], error: 0, coefficients: [new Float64Array()] });
});

it.each<[string, number[][]]>([
  ["at least one snapshot", []],
  ["Snapshot 1 has 1 values", [[1, 2], [3]]],
  ["Value 0 of snapshot 2 is NaN", [[1], [2], [Number.NaN]]],
])("refuses a bad stream: %s", (message, given) => {
  expect(() => pod(given.values(), { modes: 1 })).toThrow(message);
});

import { Matrix } from "ml-matrix";
import { expect, it } from "vitest";
import { pod } from "../../rom/index.js";
import { StreamingPod } from "../../rom/streaming-pod.js";
import { distance, largest, toOracle } from "../support/measures.js";
import { randomNumbers, withSingularValues } from "../support/random.js";

// More snapshots than two blocks hold, and more rows than one panel.
const [ROWS, COUNT] = [270, 300];
const random = randomNumbers(3);
const weights = random.vector(ROWS).map((value) => 1.5 + value);
const spectrum = Array.from({ length: 30 }, (_, i) => 10 ** (-i / 3));
const { matrix } = withSingularValues(random, ROWS, COUNT, spectrum);
const snapshots = matrix.transpose().to2DArray();
const direct = pod(snapshots, { weights });

function streamed(tolerance, readsEvery = Infinity) {
  const stream = new StreamingPod(weights, tolerance);
  for (const [index, snapshot] of snapshots.entries()) {
    stream.add(snapshot);
    if ((index + 1) % readsEvery === 0) stream.decomposition();
  }
  const { singularValues, modes } = stream.decomposition();
  const roots = Array.from(weights, Math.sqrt);
  const basis = toOracle(modes(singularValues.length)).mulColumnVector(roots);
  const weighted = matrix.clone().mulColumnVector(roots);
  return {
    singularValues,
    skew: largest(basis.transpose().mmul(basis).sub(Matrix.eye(basis.columns)).to1DArray()),
    projectionError: basis.mmul(basis.transpose().mmul(weighted)).sub(weighted).norm() / Math.sqrt(COUNT),
  };
}

it.each([Infinity, 7])("equals the direct POD without a tolerance, when read every %d snapshots", (readsEvery) => {
  const { singularValues, skew, projectionError } = streamed(0, readsEvery);
  expect(distance(singularValues.slice(0, 30), direct.singularValues.slice(0, 30))).toBeLessThan(1e-12);
  expect(projectionError).toBeLessThan(1e-12);
  expect(skew).toBeLessThan(1e-8);
});

it.each([1e-3, 1e-6, 1e-9])("keeps to a tolerance of %d with hardly more modes than the direct POD", (tolerance) => {
  const { singularValues, skew, projectionError } = streamed(tolerance);
  expect(projectionError).toBeLessThan(tolerance);
  expect(skew).toBeLessThan(1e-8);
  expect(singularValues.length).toBeLessThanOrEqual(pod(snapshots, { weights, tolerance }).modes.length + 2);
  // Weyl's inequality: no singular value moves by more than the norm of what was dropped.
  const apart = distance(singularValues, direct.singularValues.slice(0, singularValues.length));
  expect(apart).toBeLessThan(tolerance * Math.sqrt(COUNT));
});

it("finds no mode in zeros, and no more modes than rows", () => {
  const stream = new StreamingPod(new Float64Array(3).fill(1));
  stream.add([0, 0, 0]);
  expect(stream.decomposition().singularValues).toHaveLength(0);
  for (let i = 0; i < 300; i++) stream.add([0, 0, 0].with(i % 3, 3 - (i % 3)));
  expect(distance(stream.decomposition().singularValues, [30, 20, 10])).toBeLessThan(1e-12);
});

import { Matrix, SingularValueDecomposition } from "ml-matrix";
import { expect, test } from "vitest";
import { columnsOf, zeros } from "../../../numerics/dense/matrix.js";
import { Frame } from "../../../rom/adaptive/basis.js";
import { countForShare, toleranceRule, unionRule } from "../../../rom/adaptive/update-rules.js";

const SIZE = 64;
const WEIGHTS = new Float64Array(SIZE).fill(1 / SIZE);
const NONE = { modes: zeros(SIZE, 0), singularValues: new Float64Array() };
/** Orthonormal for different k. */
const wave = (k, size = 1) => WEIGHTS.map((_, i) => size * Math.SQRT2 * Math.sin((2 * Math.PI * k * i) / SIZE));
const frameOf = (old, snapshots, weights = WEIGHTS) =>
  new Frame(old, snapshots.length, (j, out) => out.set(snapshots[j]), weights, 0);
const product = (a, b, weights = WEIGHTS) => a.reduce((sum, value, i) => sum + weights[i] * value * b[i], 0);
const held = ({ modes }, k) => Math.hypot(...columnsOf(modes).map((mode) => product(mode, wave(k))));
const waves = (...sizes) =>
  toleranceRule(
    [0],
    99,
  )([
    frameOf(
      NONE,
      sizes.map((size, k) => wave(k + 1, size)),
    ),
  ])[0];

test("the share of the singular values' sum is not that of their squares", () => {
  expect([0.5, 0.9, 0.99, 0.9999].map((share) => countForShare(Float64Array.of(100, 10, 1, 0.1), share))).toEqual([
    1, 1, 2, 4,
  ]);
});

test("two updates give the POD of all the snapshots, in the weighted inner product", () => {
  const weights = WEIGHTS.map((weight, i) => weight * (1 + (i % 3)));
  const snapshots = Array.from({ length: 8 }, (_, j) => weights.map((_, i) => Math.exp(-(((i - 7 * j) / 9) ** 2))));
  const rule = toleranceRule([0], 99);
  const [first] = rule([frameOf(NONE, snapshots.slice(0, 4), weights)]);
  const [{ modes, singularValues }] = rule([frameOf(first, snapshots.slice(4), weights)]);
  const scaled = new Matrix(
    snapshots.map((snapshot) => Array.from(snapshot, (value, i) => value * Math.sqrt(weights[i]))),
  );
  const { diagonal } = new SingularValueDecomposition(scaled.transpose());
  expect([...singularValues]).toEqual(diagonal.map((value) => expect.closeTo(value, 12)));
  for (const [i, a] of columnsOf(modes).entries())
    for (const [j, b] of columnsOf(modes).entries()) expect(product(a, b, weights)).toBeCloseTo(Number(i === j), 12);
});

test("a frame measures what the old modes miss", () => {
  const snapshot = wave(1, 5).map((value, i) => value + wave(7, 0.25)[i]);
  expect(frameOf(waves(1, 1), [snapshot]).misses).toEqual([expect.closeTo(0.25, 12)]);
});

test("the plain update keeps an unused mode, and the weighted one drops it", () => {
  const update = (usage) => unionRule(99)([frameOf(waves(3, 2, 1), [wave(9)])], usage)[0];
  const [plain, weighted] = [update(), update([Float64Array.of(1, 1e-9, 1)])];
  expect([1, 2, 3, 9].map((k) => Math.round(held(plain, k)))).toEqual([1, 1, 1, 1]);
  expect([1, 2, 3, 9].map((k) => Math.round(held(weighted, k)))).toEqual([1, 0, 1, 1]);
});

test("a full basis gives up its faintest old mode for a new one", () => {
  for (const rule of [unionRule(3), toleranceRule([1e-6], 3)]) {
    const [basis] = rule([frameOf(waves(3, 2, 1), [wave(9, 0.01)])]);
    expect([1, 2, 3, 9].map((k) => Math.round(held(basis, k)))).toEqual([1, 1, 0, 1]);
  }
});

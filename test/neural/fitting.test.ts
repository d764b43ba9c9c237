import { afterEach, expect, test, vi } from "vitest";
import { LastLayer } from "../../rom/neural/last-layer.js";
import { descend } from "../../rom/neural/lbfgs.js";
import { Ensemble } from "../../rom/neural/network.js";
import { openTensorFlow } from "../../src/execution/tensorflow.js";

afterEach(() => vi.unstubAllEnvs());

const filled = (rows, columns, phase) => ({
  rows,
  columns,
  values: new Float64Array(rows * columns).map((_, i) => Math.sin(phase + i * i)),
});
const affine = ({ rows, columns, values }, given) =>
  Array.from({ length: columns }, (_, unit) =>
    [...given, 1].reduce((sum, x, i) => sum + x * values[i + unit * rows], 0),
  );
const featuresOf = (hidden, inputs) => hidden.reduce((given, layer) => affine(layer, given).map(Math.tanh), inputs);
const slopeOf = (value, values, i, step = 1e-6) => {
  const [low, high] = [-step, step].map((change) => value(values.with(i, values[i] + change)));
  return (high - low) / (2 * step);
};

test.each(["wasm", "cpu"])("the gradients on the %s back end are those of finite differences", async (backend) => {
  vi.stubEnv("HALOCLINE_TFJS_BACKEND", backend);
  const handlers = process.listeners("uncaughtException");
  const [inputs, slopes, hidden] = [filled(7, 2, 1), filled(7, 3, 2), [filled(3, 4, 3), filled(5, 3, 4)]];
  const gradients = (await openTensorFlow())(inputs, hidden, () => slopes.values);
  const total = (layers) =>
    Array.from({ length: 7 }, (_, row) =>
      featuresOf(layers, [inputs.values[row], inputs.values[row + 7]]).map(
        (h, unit) => h * slopes.values[row + 7 * unit],
      ),
    )
      .flat()
      .reduce((a, b) => a + b);
  for (const [k, layer] of hidden.entries()) {
    for (const i of layer.values.keys()) {
      const slope = slopeOf((values) => total(hidden.with(k, { ...layer, values })), layer.values, i);
      expect(gradients[k][i]).toBeCloseTo(slope, 4);
    }
  }
  expect(process.listeners("uncaughtException")).toEqual(handlers);
});

test("an unknown back end is refused", async () => {
  vi.stubEnv("HALOCLINE_TFJS_BACKEND", "wsam");
  await expect(openTensorFlow()).rejects.toThrow('Did you mean "wasm"?');
});

test("the last layer's slopes are those of its least loss", () => {
  const last = new LastLayer(filled(9, 2, 5), 3, 1e-3);
  const features = Float32Array.from(filled(9, 3, 6).values);
  const slopes = last.solve(features).slopes.slice();
  for (const i of features.keys())
    expect(slopes[i]).toBeCloseTo(
      slopeOf((given) => last.solve(given).loss, features, i, 2 ** -10),
      4,
    );
});

test("descent finds the bottom of Rosenbrock's valley", () => {
  const x = Float64Array.of(-1.2, 1);
  const steps = [
    ...descend(([a, b], gradient) => {
      gradient.set([2 * (a - 1) - 400 * a * (b - a * a), 200 * (b - a * a)]);
      return (1 - a) ** 2 + 100 * (b - a * a) ** 2;
    }, x),
  ];
  expect([...x]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  expect(steps.length).toBeLessThan(1000);
});

test("an ensemble gives its networks' mean and variance", () => {
  const networks = [0, 1].map((phase) => [filled(3, 5, phase), filled(6, 4, phase), filled(5, 3, phase)]);
  const [a, b] = networks.map((layers) => affine(layers[2], featuresOf(layers.slice(0, 2), [0.3, -0.8])));
  const ensemble = new Ensemble(networks);
  expect([...ensemble.mean([0.3, -0.8])]).toEqual(a.map((x, i) => expect.closeTo((x + b[i]) / 2, 12)));
  expect([...ensemble.variances([0.3, -0.8])]).toEqual(a.map((x, i) => expect.closeTo((x - b[i]) ** 2 / 4, 12)));
});

import { expect, it } from "vitest";
import { ErrorTracker } from "../../rom/errors.js";
import { distance, largest, sum } from "../support/measures.js";
import { forAll, sizes } from "../support/random.js";

const field = (size: number, scale = 1) => ({ name: `of ${size}`, weights: new Float64Array(size).fill(1), scale });

it("agrees with the definitions of its errors, field by field", () => {
  forAll({ first: sizes(1, 6), second: sizes(1, 6), steps: sizes(1, 8) }, ({ first, second, steps }, random) => {
    const initial = random.vector(first + second);
    const [full, reduced] = [0, 1].map(() => Array.from({ length: steps }, () => random.vector(first + second)));
    const tracker = new ErrorTracker([field(first), field(second)], initial);
    for (let step = 0; step < steps; step++) tracker.add(full[step], reduced[step]);

    for (const index of [0, 1]) {
      const part = (state: Float64Array) => [...(index === 0 ? state.slice(0, first) : state.slice(first))];
      const errors = full.map((state, step) => part(state.map((value, i) => value - reduced[step][i])));
      const values = [initial, ...full].flatMap(part);
      const rmse = errors.map((error) => Math.hypot(...error) / Math.sqrt(error.length));
      const series = rmse.map((value) => value / (Math.max(...values) - Math.min(...values)));
      const relative = errors.map((error, step) => Math.hypot(...error) / Math.hypot(...part(full[step])));
      expect(distance(tracker.series(index), series)).toBeLessThan(1e-12);
      expect(tracker.errors()[index]).toEqual({
        nrmse: expect.closeTo(largest(series), 12),
        finalRmse: expect.closeTo(rmse[steps - 1], 12),
        maxAbsolute: largest(errors.flat()),
        finalRelative: expect.closeTo(relative[steps - 1], 10),
        meanRelative: expect.closeTo(sum(relative) / steps, 10),
      });
    }
  });
});

it("refers the errors of a field that stays at zero to its scale", () => {
  const tracker = new ErrorTracker([field(2, 4)], new Float64Array(2));
  tracker.add(new Float64Array(2), Float64Array.of(1, -1));
  expect(tracker.errors()).toEqual([
    { nrmse: 0.25, finalRmse: 1, maxAbsolute: 1, finalRelative: 0.25, meanRelative: 0.25 },
  ]);
});

it("lets no measure hide a value that is not a number", () => {
  const tracker = new ErrorTracker([field(2)], Float64Array.of(0, 1));
  tracker.add(Float64Array.of(0, 1), Float64Array.of(Number.NaN, 1.5));
  expect(Object.values(tracker.errors()[0])).toEqual(Array(5).fill(Number.NaN));
});

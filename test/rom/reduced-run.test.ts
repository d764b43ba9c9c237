import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import type { Problem } from "../../numerics/problem.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { reduceToTolerance, startTraining } from "../../rom/training.js";
import { aquifer, busyCoast, distorted, henry, rectangle } from "../support/aquifers.js";
import { figure } from "../support/measures.js";
import { chainProblem } from "../support/problems.js";
import { randomNumbers } from "../support/random.js";
import { evenTimes, run, runDistance } from "../support/runs.js";
import { reducedRun, trained } from "../support/surrogates.js";

const problemOf = (subject: ReturnType<typeof aquifer>) => fullModel(subject).problem;
const small = distorted(2, 1, 5, 4);
const closedBox = aquifer(small, { conductivity: 20, buoyancy: 0.1, concentration: (x) => x / 2, duration: 1 });

describe.each<[string, Problem]>([
  ["a chain with factors and general terms", chainProblem()],
  ["a tidal coast", problemOf(busyCoast({}, small))],
  ["a closed box with a floating head", problemOf(closedBox)],
])("a complete basis for %s", (name, problem) => {
  const times = evenTimes(1, 15);
  const system = assemble(problem);
  const { initial } = run(system, []);
  const random = randomNumbers(8);
  const anything = Array.from(initial, () => random.vector(initial.length));
  // With the midpoint of the first step, at which the second-order schemes stop.
  const training = startTraining(problem, initial, anything, evenTimes(1, 30));
  const reduction = training.reduce(training.counts(() => ({})));

  it.each(name.includes("closed") ? TIME_SCHEMES : [...TIME_SCHEMES, "steady" as const])(
    "reproduces the full run: %s",
    (scheme) => {
      const settings = { scheme, tolerance: 1e-12 };
      const [full, reduced] = [run(system, times, settings).states, reducedRun(problem, reduction, times, settings)];
      expect(runDistance(problem, reduced, full)).toBeLessThan(1e-10);
    },
  );
});

describe.each([
  ["Henry", henry(rectangle(2, 1, 20, 10), { duration: 0.1 })],
  ["tidal coast", busyCoast()],
])("a surrogate of the %s problem", (name, subject) => {
  const problem = problemOf(subject);
  const times = evenTimes(subject.duration, 40);
  const { full, training } = trained(problem, times);
  const errorOf = async (reduction: ReturnType<typeof training.reduce>) =>
    runDistance(problem, reducedRun(problem, reduction, times), full.states);

  it.each(TIME_SCHEMES)("gives one answer with Newton and Picard: %s", (scheme) => {
    const reduction = training.reduce([12, 12]);
    const [newton, picard] = (["newton", "picard"] as const).map((coupling) =>
      reducedRun(problem, reduction, times, { scheme, coupling }),
    );
    // Forty steps at the default tolerance of 1e-10.
    const apart = runDistance(problem, picard, newton);
    expect(figure(`reduced Picard against Newton, ${name}, ${scheme}`, apart)).toBeLessThan(4e-9);
  });

  it("reproduces the run that it has every mode of", async () => {
    expect(await errorOf(training.reduce(training.counts(() => ({}))))).toBeLessThan(4e-9);
  });

  it("grows until a real run meets the tolerance, and no further", async () => {
    const tried: number[] = [];
    const { reduction, error } = await reduceToTolerance(problem, training, 1e-4, async (candidate) => {
      tried.push(await errorOf(candidate));
      return tried[tried.length - 1];
    });
    expect(tried.filter((each) => each <= 1e-4)).toEqual([error]);
    expect(await errorOf(reduction)).toBe(error);
  });
});

it("settles for the most accurate surrogate, never one whose run gave NaN, when none meets the tolerance", async () => {
  const problem = chainProblem();
  const errors = [Number.NaN, 0.9, 0.6];
  const { training } = trained(problem, evenTimes(1, 20));
  const { error } = await reduceToTolerance(problem, training, 0.5, async () => errors.shift() ?? 0.7);
  expect(error).toBe(0.6);
});

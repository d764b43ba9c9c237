import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import type { Problem } from "../../numerics/problem.js";
import { TIME_SCHEMES } from "../../numerics/solve/schemes.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { reduce } from "../../rom/index.js";
import { Sizing } from "../../rom/sizing.js";
import { Training } from "../../rom/training.js";
import { truncated } from "../../rom/truncation.js";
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
  const { reduction } = reduce(problem, anything, { times: evenTimes(1, 30) });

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
  const { full, reduction: complete } = trained(problem, times);

  it.each(TIME_SCHEMES)("gives one answer with Newton and Picard: %s", (scheme) => {
    const reduction = truncated(complete, [12, 12]);
    const [newton, picard] = (["newton", "picard"] as const).map((coupling) =>
      reducedRun(problem, reduction, times, { scheme, coupling }),
    );
    // Forty steps at the default tolerance of 1e-10.
    const apart = runDistance(problem, picard, newton);
    expect(figure(`reduced Picard against Newton, ${name}, ${scheme}`, apart)).toBeLessThan(4e-9);
  });

  it("reproduces the run that it has every mode of", () => {
    expect(runDistance(problem, reducedRun(problem, complete, times), full.states)).toBeLessThan(4e-9);
  });
});

it("settles for the most accurate surrogate, never one whose run diverged, when none meets the tolerance", async () => {
  const [problem, times] = [chainProblem(), evenTimes(1, 20)];
  const { initial, states } = run(assemble(problem), times);
  const training = new Training(problem, initial, { times });
  for (const state of states) training.add(state);
  const errors = [Infinity, 0.9, 0.6];
  const { error } = await new Sizing(training, 0.5).meet(0.5, async () => errors.shift() ?? 0.7);
  expect(error).toBe(0.6);
});

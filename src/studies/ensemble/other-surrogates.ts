// Surrogates that an ensemble starts from without having their snapshots: networks, and those from a file.
import { join } from "node:path";
import { BasisRows } from "../../../rom/basis-rows.js";
import { type Control, pause } from "../../execution/progress.js";
import type { ReductionPlan } from "../../model/reduction.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { brief } from "../../wording.js";
import type { RunOptions } from "../results.js";
import type { FullRuns } from "../search/full-runs.js";
import type { Trained } from "../trained.js";
import { needsScenarios, Trainer } from "../trainer.js";
import { type Lesson, lessonOf, type Spread } from "./lessons.js";
import { reducedRunner } from "./reduced-members.js";

/** As `train` does it, over the whole ranges. Its full runs are added to the count of `runs`. */
export async function trainNetwork(setup: Setup, runs: FullRuns, options: RunOptions): Promise<Trained | undefined> {
  const steps = setup.reduction.scenarioSteps;
  const { states, seconds, error } = await runs.run({}, steps);
  if (error) return undefined;
  const trainer = new Trainer(setup, false);
  trainer.kept.start(states[0]);
  for (const [i, step] of steps.entries()) trainer.kept.step(step, states[i + 1]);
  const trained = await trainer.train(seconds, options, options.out && join(options.out, "runs"));
  runs.count += trained.fullRuns - 1;
  runs.seconds += (trained.fullRuns - 1) * seconds;
  return trained;
}

/** The surrogate's own runs, in those of the scenarios where its estimate keeps to the tolerance. */
export async function imitations(
  trained: Trained,
  scenarios: readonly Values[],
  steps: readonly number[],
  { tolerance = Infinity }: ReductionPlan,
  control: Control,
): Promise<Lesson[]> {
  const [run, basis] = [reducedRunner(trained), new BasisRows(trained.reduction.space)];
  const lessons: Lesson[] = [];
  for (const [done, values] of scenarios.entries()) {
    await pause(control, { stage: "recalling the surrogate", done, total: scenarios.length });
    const [{ coefficients, estimate }] = run({ scenarios: [values], steps: [-1, ...steps] });
    if (Math.max(...estimate) > tolerance) continue;
    lessons.push(lessonOf(values, steps, { states: coefficients.map((each) => basis.expand(each).slice()) }));
  }
  return lessons;
}

/** Where the members reach beyond what a given surrogate was trained on. */
export function reachWarnings({ setup }: Trained, { dimension, valuesAt }: Spread): string[] {
  const ends = Array.from({ length: 2 * dimension }, (_, index) =>
    valuesAt(Array.from({ length: dimension }, (_, axis) => (axis === index >> 1 ? index & 1 : 0.5))),
  );
  return (needsScenarios(setup) ? setup.varied : []).flatMap(({ name, range: [low, high] }) =>
    ends.some((values) => values[name] < low || values[name] > high)
      ? `${name} leaves the surrogate's trained range, ${brief(low)} to ${brief(high)}, where its estimate may be too low.`
      : [],
  );
}

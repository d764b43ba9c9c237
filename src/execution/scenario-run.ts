import { TimeStepper } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import type { Values } from "../model/scenario.js";
import { atValues, type Setup, select } from "../model/setup.js";
import { Health } from "../studies/health.js";
import { KeptStates } from "./kept-states.js";
import type { Control } from "./progress.js";
import { type Observer, Run } from "./run.js";

/** A started run of the full model. Its time includes assembly and analysis, which every new scenario pays. */
export function startFullRun(setup: Setup, observers: readonly Observer[]): Run {
  const { model, schedule, solver } = setup;
  const start = performance.now();
  select(setup);
  const stepper = new TimeStepper(assemble(model.problem), { ...solver, ...schedule });
  const run = new Run(stepper, schedule.times, () => select(setup));
  const preparation = (performance.now() - start) / 1000;
  run.start(observers);
  run.seconds += preparation;
  return run;
}

/** Plain data, so that it can cross to another thread. */
export interface ScenarioResult {
  /** The initial state, and then that after each step asked for. Fewer if the run failed. */
  readonly states: readonly Float64Array[];
  /** One series per observation, as far as the last step asked for. */
  readonly observations: readonly Float64Array[];
  readonly seconds: number;
  readonly failure?: Pick<NonNullable<Run["failure"]>, "time" | "failure">;
  /** Of a run that was watched. */
  readonly warnings?: readonly string[];
  /** Of a response: the size of the rate that its states answer. */
  readonly rate?: number;
}

export async function runScenario(
  setup: Setup,
  values: Values,
  steps: readonly number[],
  control: Control,
  isWatched: boolean = false,
): Promise<ScenarioResult> {
  const kept = new KeptStates(steps);
  const scenario = atValues(setup, values);
  const health = isWatched ? new Health(scenario) : undefined;
  const run = startFullRun(scenario, health ? [kept, health] : [kept]);
  await run.proceed("", control, steps[steps.length - 1] + 1);
  control.signal?.throwIfAborted();
  const failure = run.failure && { time: run.failure.time, failure: run.failure.failure };
  const observations = run.observations.map((series) => series.slice(0, run.steps));
  const states = [kept.initial, ...kept.states.values()];
  return { states, observations, seconds: run.seconds, failure, ...(health && { warnings: health.warnings() }) };
}

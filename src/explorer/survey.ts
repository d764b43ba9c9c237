import { randomShares } from "../../numerics/random.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { FEW_PARAMETERS, spreadOut } from "../../rom/places.js";
import type { Engine, Trajectory } from "../browser/engine.js";
import { type Control, pause } from "../execution/progress.js";
import { valuesAt } from "../model/scenario.js";

const SPREAD_PLACES = 12;
const FRAMES_PER_RUN = 4;

/**
 * Runs the opening scenario, and then some at the ends of the ranges. They fix the scales of the page's colours and
 * axes, and the digits that its modes need. None of their results is stored.
 */
export async function survey(engine: Engine, control: Control): Promise<Trajectory[]> {
  const { varied, values } = engine.trained.setup;
  const corners = Array.from({ length: 2 ** Math.min(FEW_PARAMETERS, varied.length) }, (_, corner) =>
    varied.map((_, axis) => (corner >> axis) & 1),
  );
  const places = varied.length > FEW_PARAMETERS ? spreadOut(SPREAD_PLACES, varied.length, randomShares(0)) : corners;
  const scenarios = [values, ...places.map((place) => valuesAt(varied, place))];
  const trajectories: Trajectory[] = [];
  for (const [done, scenario] of scenarios.entries()) {
    await pause(control, { stage: "scales", done, total: scenarios.length });
    trajectories.push(engine.solve(scenario));
  }
  return trajectories;
}

/** The nodal fields at a few times of each run. */
export function surveyedFields(engine: Engine, trajectories: readonly Trajectory[]): Record<string, Float64Array>[] {
  const steps = [0, ...spreadSteps(engine.frames.length, FRAMES_PER_RUN)].map((frame) => engine.frames[frame]);
  return trajectories
    .flatMap((trajectory) => steps.map((step) => engine.fieldsAt(trajectory, step)))
    .filter((fields) => fields !== undefined);
}

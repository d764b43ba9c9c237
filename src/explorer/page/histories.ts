import { spreadSteps } from "../../../numerics/solve/steps.js";
import { formatNumber, withUnit } from "../../report/format.js";
import { finiteRange } from "../../report/range.js";
import type { Outline } from "../outline.js";
import type { Solved } from "../worker/service.js";
import type { History } from "./charts.js";
import { fieldOf } from "./pictures.js";
import type { Solver } from "./solver.js";
import { type State, scenariosOf } from "./state.js";

const POINT_FRAMES = 250;

/** Before the first step nothing has been observed, so that frame reads as having no value. */
export function observedHistories({ gauges, clock }: Outline, { frame }: State, runs: readonly Solved[]): History[] {
  return gauges.map((gauge, index) => {
    const series = runs.map(({ observations }) => observations[index]);
    return {
      ...gauge,
      times: runs[0].times,
      series,
      readings: series.map((values) => values[clock.steps[frame]] ?? Number.NaN),
      verdicts: runs[0].verdicts.filter(({ limit }) => limit?.observation === index),
    };
  });
}

/** Of the chosen point, if there is one and it lies in the mesh. */
export async function pointHistory(
  outline: Outline,
  state: State,
  axes: readonly string[],
  solver: Solver,
): Promise<History | undefined> {
  const { point, field, frame } = state;
  if (!point) return undefined;
  const { clock, lengthUnit } = outline;
  const frames = [...new Set([0, ...spreadSteps(clock.steps.length, POINT_FRAMES)])];
  const valuesAt = async (chosen: readonly number[]): Promise<Float64Array[]> => {
    const steps = chosen.map((each) => clock.steps[each]);
    const answers = scenariosOf(state).map((values) => solver.ask("series", values, steps, field, point));
    return (await Promise.all(answers)).filter((series) => series !== undefined);
  };
  const [series, present] = await Promise.all([valuesAt(frames), valuesAt([frame])]);
  if (series.length === 0) return undefined;
  const place = axes.map((axis) => `${axis} = ${withUnit(formatNumber(point["xyz".indexOf(axis)], 4), lengthUnit)}`);
  const { unit, range, core = range } = fieldOf(outline, state);
  const reached = finiteRange(series) ?? core;
  // An axis fitted to the series alone would blow up round-off where nothing happens.
  const least = (core[1] - core[0]) / 50;
  return {
    name: "Chosen point",
    label: `${field} at ${place.join(", ")}`,
    unit,
    reach: [reached[0], Math.max(reached[1], reached[0] + least)],
    times: Float64Array.from(frames, (each) => clock.times[each]),
    series,
    readings: present.map(([value]) => value),
    verdicts: [],
  };
}

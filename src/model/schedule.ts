import type { TimeScheme } from "../../numerics/solve/schemes.js";
import { type Expectation, POSITIVE, type ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import { DIMENSIONS } from "./units.js";

const MOST_STEPS = 10_000_000;
// Times closer than this share of a step are the same time.
const ROUND_OFF = 1e-6;

export const DURATION: Expectation = { dimension: DIMENSIONS.time, limit: POSITIVE };

export interface Schedule {
  readonly scheme: TimeScheme | "steady";
  /** The end of every step. A steady state is one step, at time 0. */
  readonly times: Float64Array;
}

const STEADY: Schedule = { scheme: "steady", times: Float64Array.of(0) };

export function readSchedule(reader: ValueReader, entry: ModelFile["time"]): Schedule {
  if (entry === undefined || entry === "steady") return STEADY;
  const end = reader.number(["time", "end"], entry.end, DURATION);
  const step = reader.number(["time", "step"], entry.step, DURATION);
  const longest = reader.optional(["time", "maxStep"], entry.maxStep, DURATION) ?? end;
  const growth = reader.number(["time", "growth"], entry.growth ?? 1, {
    dimension: DIMENSIONS.none,
    limit: { wording: "of 1 or more", allows: (value) => value >= 1 },
  });
  if (Number.isNaN(end + step + longest + growth)) return STEADY;
  const times = stepTimes(end, step, growth, longest);
  if (times) return { scheme: entry.scheme ?? "backward-euler", times };
  reader.source.reject(
    ["time", "step"],
    `makes more than ${MOST_STEPS} steps`,
    'Lengthen it, or let it grow with "growth".',
  );
  return STEADY;
}

/** The last step is cut to meet `end`. Equal steps are counted, not summed, so that round-off does not build up. */
function stepTimes(end: number, first: number, growth: number, longest: number): Float64Array | undefined {
  const growing: number[] = [];
  let time = 0;
  let step = Math.min(first, longest);
  while (growth > 1 && step < longest && time + step * (1 + ROUND_OFF) < end && growing.length <= MOST_STEPS) {
    time += step;
    growing.push(time);
    step = Math.min(step * growth, longest);
  }
  const count = growing.length + Math.max(1, Math.ceil((end - time) / step - ROUND_OFF));
  if (count > MOST_STEPS) return undefined;
  const times = new Float64Array(count).map((_, i) => growing[i] ?? time + (i + 1 - growing.length) * step);
  times[count - 1] = end;
  return times;
}

/** How many steps end by `until`; at least one. */
export function stepsUntil(times: Float64Array, until: number): number {
  const beyond = times.findIndex((time, i) => time - until > ROUND_OFF * (time - (times[i - 1] ?? 0)));
  return beyond < 0 ? times.length : Math.max(1, beyond);
}

/** The first step to reach each multiple of `interval`, and the last step. */
export function stepsEvery(times: Float64Array, interval: number): number[] {
  const steps: number[] = [];
  let reached = 0;
  for (let i = 0; i < times.length; i++) {
    const multiple = Math.floor((times[i] + ROUND_OFF * (times[i] - (times[i - 1] ?? 0))) / interval);
    if (multiple > reached || i === times.length - 1) steps.push(i);
    reached = multiple;
  }
  return steps;
}

/** At most `most` of `count` steps, the last among them. A `crowding` above 1 packs them towards the start. */
export function spreadSteps(count: number, most: number, crowding: number = 1): number[] {
  const taken = Math.min(count, most);
  return Array.from({ length: taken }, (_, i) => i + Math.round((count - taken) * ((i + 1) / taken) ** crowding));
}

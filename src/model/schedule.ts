import { lastAtOrBelow } from "../../fullorder/geostatistics/interpolation.js";
import type { Stepping } from "../../numerics/solve/time-stepper.js";
import { type Expectation, FRACTION, POSITIVE } from "./limits.js";
import { readListedTimes } from "./listed-times.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import { DIMENSIONS } from "./units.js";

export const MOST_STEPS = 10_000_000;
// Times closer than this share of a step are the same time.
const ROUND_OFF = 1e-6;

export const DURATION: Expectation = { dimension: DIMENSIONS.time, limit: POSITIVE };

export interface Schedule extends Stepping {
  /** The end of every step. A steady state is one step, at time 0. */
  readonly times: Float64Array;
}

const STEADY: Schedule = { scheme: "steady", times: Float64Array.of(0) };

/** A step ends at each of the `jumps`, and as in a new stress period a growing step starts anew there. */
export function readSchedule(reader: ValueReader, entry: ModelFile["time"], jumps: Iterable<number> = []): Schedule {
  if (entry === undefined || entry === "steady") return STEADY;
  checkChoice(reader, entry);
  const listed = entry.times && readListedTimes(reader, entry.times);
  const [end, step] = (["end", "step"] as const).map(
    (key) => reader.optional(["time", key], entry[key], DURATION) ?? listed?.at(-1) ?? Number.NaN,
  );
  const longest = reader.optional(["time", "maxStep"], entry.maxStep, DURATION) ?? end;
  const stepTolerance = reader.optional(["time", "tolerance"], entry.tolerance, {
    dimension: DIMENSIONS.none,
    limit: FRACTION,
  });
  const growth = reader.number(["time", "growth"], entry.growth ?? 1, {
    dimension: DIMENSIONS.none,
    limit: { wording: "of 1 or more", allows: (value) => value >= 1 },
  });
  if (Number.isNaN(end + step + longest + growth)) return STEADY;
  if (listed) return { scheme: entry.scheme ?? "backward-euler", ...withJumps(listed, jumps), stepTolerance };
  const first = Math.min(step, longest);
  const within = [...jumps]
    .sort((a, b) => a - b)
    .filter(
      (time, i, all) => time - Math.max(0, all[i - 1] ?? 0) > ROUND_OFF * first && end - time > ROUND_OFF * first,
    );
  const times = stepTimes([...within, end], first, growth, longest);
  if (times) return { scheme: entry.scheme ?? "backward-euler", times, jumps: within, stepTolerance };
  reader.source.reject(
    ["time", "step"],
    `makes more than ${MOST_STEPS} steps`,
    'Lengthen it, or let it grow with "growth".',
  );
  return STEADY;
}

function checkChoice({ source }: ValueReader, entry: Exclude<NonNullable<ModelFile["time"]>, "steady">): void {
  if (source.isFaulty(["time", "times"])) return;
  for (const key of ["end", "step", "growth", "maxStep"] as const) {
    if (entry.times && entry[key] !== undefined)
      source.reject(["time", key], `times and ${key} exclude each other`, "Keep one.");
    else if (
      !entry.times &&
      entry[key] === undefined &&
      (key === "end" || key === "step") &&
      !source.isFaulty(["time", key])
    )
      source.reject(["time", key], "is missing", "Add it, or list the ends of the steps under times.");
  }
}

/** A jump within a listed step cuts it in two. */
function withJumps(listed: readonly number[], all: Iterable<number>): Pick<Schedule, "times" | "jumps"> {
  const ends = Float64Array.from([0, ...listed]);
  const jumps = [...all].flatMap((time) => {
    const before = lastAtOrBelow(ends, time);
    if (time <= 0 || before === listed.length) return [];
    const slack = ROUND_OFF * (ends[before + 1] - ends[before]);
    return [ends[before], ends[before + 1]].find((end) => Math.abs(end - time) <= slack) ?? time;
  });
  const within = jumps.filter((time) => time > 0 && time < ends[listed.length]).sort((a, b) => a - b);
  return { times: Float64Array.from(new Set([...listed, ...within])).sort(), jumps: within };
}

/** A step is cut to meet each of `ends`. Equal steps are multiples of the first, so that round-off does not build up. */
function stepTimes(ends: readonly number[], first: number, growth: number, longest: number): Float64Array | undefined {
  if (ends[ends.length - 1] / (growth === 1 ? first : longest) > MOST_STEPS) return undefined;
  const times: number[] = [];
  let time = 0;
  for (const end of ends) {
    for (let step = first; time < end; step = Math.min(step * growth, longest)) {
      const next = growth === 1 ? (Math.floor(time / step + ROUND_OFF) + 1) * step : time + step;
      time = next < end - ROUND_OFF * step ? next : end;
      if (times.push(time) > MOST_STEPS) return undefined;
    }
  }
  return Float64Array.from(times);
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

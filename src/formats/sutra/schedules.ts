// Dataset 6: the time steps, and the schedules that .bcs files and observations refer to.
import { lastAtOrBelow } from "../../../fullorder/geostatistics/interpolation.js";
import { NOT_NEGATIVE, POSITIVE } from "../../model/limits.js";
import { MOST_STEPS } from "../../model/schedule.js";
import type { Controls, Timing } from "./deck.js";
import { atLeast, type Fields, shown } from "./fields.js";
import type { Records } from "./records.js";

const STEPS = "TIME_STEPS";
const ROUND_OFF = 1e-6;

interface Schedule {
  readonly isInSteps: boolean;
  readonly fields: Fields;
  /** In ascending order. A cycle may be all but endless. */
  values(): Iterable<number>;
}

/** Elapsed times count from `start`. */
export function readTiming(records: Records, controls: Controls, start: number): Timing {
  const first = records.next("6");
  const { times, named, cycles } =
    controls.version === 2 ? readOldCycle(first, controls, start) : readSchedules(records, first, controls, start);
  const all = [...times.keys()];
  const schedules = new Map<string, () => readonly number[]>([
    [STEPS, () => all],
    ["STEP_0", () => [0]],
    ["STEP_1", () => [1]],
    ["STEPS_1&UP", () => all.slice(1)],
  ]);
  for (const [name, schedule] of named) {
    if (name === STEPS) continue;
    if (schedules.has(name)) throw schedule.fields.fault(`the name ${name} is reserved`, "Choose another.");
    schedules.set(name, () => stepsOf(schedule, Float64Array.from(times)));
  }
  return { times, schedules, flowCycle: cycles[0], transportCycle: cycles[1], origin: first.origin };
}

interface Reading {
  readonly times: readonly number[];
  readonly named: ReadonlyMap<string, Schedule>;
  readonly cycles: readonly number[];
}

/** A steady state is SUTRA's step 1, of no particular length. */
function steady(start: number): Reading {
  return { times: [start, start], named: new Map(), cycles: [1, 1] };
}

function readCycles(fields: Fields): number[] {
  return ["NPCYC", "NUCYC"].map((name) => fields.integer(name, atLeast(1)));
}

/** Version 2.0 has no schedules. Its step grows on each multiple of ITCYC, one step earlier than a TIME CYCLE's. */
function readOldCycle(fields: Fields, { isTransportSteady }: Controls, start: number): Reading {
  const most = fields.integer("ITMAX");
  const [first, limit, cycle, growth, longest] = fields.reals("DELT TMAX ITCYC DTMULT DTMAX");
  if (isTransportSteady) return steady(start);
  function* values(): Generator<number> {
    let [time, length] = [start, first];
    yield time;
    for (let step = 1; step <= most && (step === 1 || time < limit); step++) {
      length = Math.min(step > 1 && step % cycle === 0 ? length * growth : length, longest);
      time += length;
      yield time;
    }
  }
  return { times: timesOf({ isInSteps: false, fields, values }), named: new Map(), cycles: readCycles(fields) };
}

function readSchedules(records: Records, first: Fields, controls: Controls, start: number): Reading {
  const count = first.integer("NSCH", atLeast(controls.isTransportSteady ? 0 : 1));
  if (controls.isTransportSteady) {
    while (records.next("6").text("SCHNAM") !== "-");
    return steady(start);
  }
  const cycles = readCycles(first);
  const named = new Map<string, Schedule>();
  for (;;) {
    const fields = records.next("6");
    const name = fields.text("SCHNAM").toUpperCase();
    if ((name === "-") !== (named.size === count))
      throw fields.fault(
        name === "-" ? `the list ends after ${named.size} schedules` : "the list should end here",
        `NSCH is ${count}. List that many, and then a line with '-'.`,
      );
    if (name === "-") break;
    if (named.has(name)) throw fields.fault(`${shown(name)} is defined twice`, "Give each schedule its own name.");
    named.set(name, readSchedule(records, fields, controls, start));
  }
  const steps = named.get(STEPS);
  if (!steps || steps.isInSteps)
    throw (steps?.fields ?? first).fault(`no schedule of times is named ${STEPS}`, "Add one: it sets the time steps.");
  return { times: timesOf(steps), named, cycles };
}

function readSchedule(records: Records, fields: Fields, { version }: Controls, start: number): Schedule {
  const type = fields.text("SCHTYP").toUpperCase().split(/\s+/).join(" ");
  if (!/^(?:TIME|STEP) (?:LIST|CYCLE)$/.test(type))
    throw fields.fault(
      `SCHTYP cannot be ${shown(type)}`,
      "Write 'TIME LIST', 'TIME CYCLE', 'STEP LIST' or 'STEP CYCLE'.",
    );
  const isInSteps = type.startsWith("STEP");
  const zero = !isInSteps && fields.keyword("CREFT", ["ABSOLUTE", "ELAPSED"]) === "ELAPSED" ? start : 0;
  const scale = isInSteps ? 1 : fields.real("SCALT", POSITIVE);
  const count = fields.integer(isInSteps ? "the number of steps" : "the number of times", NOT_NEGATIVE);
  if (type.endsWith("LIST")) {
    const list = records.list(fields, isInSteps ? "ISLIST" : "TLIST", count).sort((a, b) => a - b);
    const repeated = list.find((value, index) => value === list[index + 1]);
    if (repeated !== undefined) throw fields.fault(`${repeated} is in the list twice`, "Give it once.");
    return { isInSteps, fields, values: () => list.map((value) => zero + scale * value) };
  }
  const [first, limit, increment] = fields
    .reals(isInSteps ? "ISTEPI ISTEPL ISTEPC" : "TIMEI TIMEL TIMEC")
    .map((value) => scale * value);
  const cycle = isInSteps ? 1 : fields.integer("NTCYC", atLeast(1));
  const growth = isInSteps ? 1 : fields.real("TCMULT");
  const [shortest, longest] = isInSteps
    ? [increment, increment]
    : fields.reals("TCMIN TCMAX").map((value) => scale * value);
  function* values(): Generator<number> {
    let [value, length] = [first, increment];
    yield zero + value;
    for (let turn = 0; turn < count; turn++) {
      length = Math.max(Math.min(turn > 0 && turn % cycle === 0 ? length * growth : length, longest), shortest);
      value += length;
      // From version 3.0 a cycle stops short of its limit. Before, it took the step that passes it.
      if (version >= 3 && value > limit) return;
      yield zero + value;
      if (value >= limit) return;
    }
  }
  return { isInSteps, fields, values };
}

/** A schedule's values up to `last`, which must increase. */
function valuesUpTo({ fields, values }: Schedule, last: number): number[] {
  const found: number[] = [];
  for (const value of values()) {
    if (value > last) break;
    if (!Number.isFinite(value) || value <= found[found.length - 1])
      throw fields.fault(
        `entry ${found.length + 1} of the schedule is not after the one before`,
        "Check its increments.",
      );
    if (found.push(value) > MOST_STEPS) throw fields.fault(`it makes more than ${MOST_STEPS} steps`, "Lengthen them.");
  }
  return found;
}

function timesOf(schedule: Schedule): number[] {
  const times = valuesUpTo(schedule, Number.POSITIVE_INFINITY);
  if (times.length >= 2) return times;
  throw schedule.fields.fault("the run has no time step", "Give the start and at least one later time.");
}

function stepsOf(schedule: Schedule, times: Float64Array): number[] {
  const last = times.length - 1;
  if (schedule.isInSteps) return valuesUpTo(schedule, last).filter((step) => step >= 0);
  return valuesUpTo(schedule, times[last] + ROUND_OFF * (times[last] - times[last - 1]))
    .map((time) => {
      const before = Math.min(lastAtOrBelow(times, time), last - 1);
      const step = before + (time - times[before]) / (times[before + 1] - times[before]);
      return Math.abs(step - Math.round(step)) < ROUND_OFF ? Math.round(step) : step;
    })
    .filter((step) => step >= 0);
}

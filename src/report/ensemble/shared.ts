// What several sections of an ensemble's report say in the same way.
import type { Threshold } from "../../model/ensemble/thresholds.js";
import { FIELD_SEED, type Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { unitLabel } from "../../model/units.js";
import type { Findings } from "../../studies/ensemble/findings.js";
import type { Probability } from "../../studies/ensemble/results.js";
import { parameterUnitOf, timeUnitOf } from "../collect/written-units.js";
import type { Chart, Series } from "../drawing/chart.js";
import { formatNumber, formatPercent, formatTime, titleWithUnit, withUnit } from "../format.js";

const NAMED_VALUES = 6;

export function hasHistory({ result }: Findings): boolean {
  return result.times.length > 1;
}

export function timeLabel(setup: Setup, time: number): string {
  const { unit, scale } = timeUnitOf(setup);
  return setup.schedule.scheme === "steady" ? "steady state" : `t = ${formatTime(time / scale, unit)}`;
}

export function endLabel({ setup, result: { times } }: Findings): string {
  return timeLabel(setup, times[times.length - 1]);
}

/** The tallied times in the unit that the model's author wrote, and their axis. */
export function timeline({ setup, result }: Findings): { x: Float64Array; axis: Pick<Chart, "xTitle" | "xRange"> } {
  const { unit, scale } = timeUnitOf(setup);
  const x = result.times.map((time) => time / scale);
  return { x, axis: { xTitle: titleWithUnit("Time", unit), xRange: [0, x[x.length - 1]] } };
}

/** The area between two curves, broken where they have no value. */
export function area(label: string, colour: string, x: Float64Array, low: number[], high: number[]): Series {
  const outline: [number, number][] = [];
  for (let first = 0, end = 0; first < x.length; first = ++end) {
    while (Number.isFinite(low[end] + high[end])) end++;
    for (let i = first; i < end; i++) outline.push([x[i], high[i]]);
    for (let i = end - 1; i >= first; i--) outline.push([x[i], low[i]]);
    outline.push([x[first], Number.NaN]);
  }
  const [across, up] = [0, 1].map((axis) => Float64Array.from(outline, (point) => point[axis]));
  return { label, colour, mark: "area", x: across, y: up };
}

/** Such as "toe below 1.2 m". */
export function condition({ units }: Setup, { subject, side, level, dimension }: Threshold): string {
  return `${subject} ${side} ${withUnit(formatNumber(level, 6), unitLabel(units, dimension))}`;
}

export function interval({ low, high }: Probability): string {
  return `${formatPercent(low)} to ${formatPercent(high)}`;
}

export function valueText(setup: Setup, name: string, value: number): string {
  const { unit, scale } = parameterUnitOf(setup, name);
  return name === FIELD_SEED ? String(value) : withUnit(formatNumber(value / scale, 4), unit);
}

export function valuesText(setup: Setup, values: Values): string {
  const all = Object.entries(values).map(([name, value]) => `${name}\u00a0=\u00a0${valueText(setup, name, value)}`);
  return [...all.slice(0, NAMED_VALUES), ...(all.length > NAMED_VALUES ? ["…"] : [])].join(", ");
}

import type { Values } from "../../model/scenario.js";
import type { SeriesStyle } from "../../report/drawing/chart.js";
import { formatNumber, formatResolved, formatTime, withUnit } from "../../report/format.js";
import { finiteRange, isFlat, type Range, spanOf } from "../../report/range.js";
import type { Clock, Dial } from "../outline.js";
import type { Verdict } from "../worker/verdicts.js";

// In the order of `scenariosOf`. Both colours stand out on the light page and on the dark.
export const SCENARIO_STYLES: readonly SeriesStyle[] = [
  { label: "This scenario", colour: "#1f86c9", mark: "solid" },
  { label: "Pinned", colour: "#e69f00", mark: "solid" },
];

/** Converting a unit leaves noise in the last digits. */
export function cleaned(value: number): number {
  return Number(value.toPrecision(12));
}

/** Undefined unless the constraint holds one observation to one number. */
export function boundText({ limit }: Verdict, unit: string): string | undefined {
  const range = limit && finiteRange([limit.bounds]);
  if (!range || range[0] !== range[1]) return undefined;
  return `${limit.isUpper ? "at most" : "at least"} ${withUnit(formatNumber(range[0], 4), unit)}`;
}

export function comparisonText({ name }: Verdict): string {
  return name.replace(" <= ", "\u00a0≤\u00a0").replace(" >= ", "\u00a0≥\u00a0");
}

export function timeText({ unit, scale }: Clock, time: number): string {
  return formatTime(time / scale, unit);
}

export function frameText(clock: Clock, frame: number): string {
  return clock.isSteady ? "at steady state" : `at t = ${timeText(clock, clock.times[frame])}`;
}

export function dialText({ unit, scale }: Dial, value: number): string {
  return withUnit(formatNumber(value / scale, 4), unit);
}

export function scenarioText(dials: readonly Dial[], values: Values): string {
  return dials.map((dial) => `${dial.label}\u00a0=\u00a0${dialText(dial, values[dial.name])}`).join(", ");
}

/** To a thousandth of what the value ranges over. */
export function readingText(value: number, unit: string, range: Range | undefined): string {
  return withUnit(formatResolved(value, range && !isFlat(range) ? spanOf(range) / 1000 : 0), unit);
}

/** Without powers of ten, which the page's readers may not expect in a percentage. */
export function percentText(fraction: number): string {
  if (fraction < 1e-9) return "below 0.0000001%";
  return `${(100 * fraction).toLocaleString("en-GB", { maximumSignificantDigits: 2 })}%`;
}

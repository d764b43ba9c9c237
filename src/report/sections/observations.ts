import type { ReportData, ReportObservation } from "../data.js";
import type { Series } from "../drawing/chart.js";
import { FULL_MODEL_STYLE, SURROGATE_STYLE } from "../drawing/palette.js";
import { hasHistory, reducedName } from "../findings.js";
import { formatNumber, formatResolved, formatTime, titleWithUnit, withUnit } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { finiteRange, isFlat, largestMagnitude, spanOf } from "../range.js";
import { explained, figure, note, panel, type Section, table } from "./blocks.js";
import { chart, fullStretches, snapshotWindow, timeAxis } from "./charts.js";

export function observationSection(data: ReportData): Section | undefined {
  if (data.observations.length === 0 || data.times.length === 0) return undefined;
  const hasGaps = data.observations.some((observation) => seriesOf(observation).some((y) => y.some(Number.isNaN)));
  return {
    id: "observations",
    title: "Observations",
    content: [
      hasHistory(data) && histories(data),
      finalValues(data),
      hasGaps && note("A gap or “n/a” means that there is no value, as for an isochlor that is absent at that time."),
    ],
  };
}

function seriesOf({ full, reduced }: ReportObservation): Float64Array[] {
  return [full, reduced].filter((series) => series !== undefined);
}

function histories(data: ReportData): Content {
  const observed = data.observations.filter((observation) => finiteRange(seriesOf(observation)));
  if (observed.length === 0) return undefined;
  const panels = observed.map(({ name, label, unit, full, reduced }) => {
    const series: Series[] = [];
    if (full) series.push({ ...FULL_MODEL_STYLE, x: data.times, y: full });
    if (reduced) series.push({ ...SURROGATE_STYLE, label: reducedName(data), x: data.times, y: reduced });
    const yTitle = titleWithUnit(label, unit);
    return panel(
      name,
      chart({ ...timeAxis(data), yTitle, series, band: snapshotWindow(data), spans: fullStretches(data) }),
    );
  });
  return figure("observation-figure", "Observations against time.", html`<div class="panels">${panels}</div>`);
}

function finalValues(data: ReportData): Markup {
  const { observations, times, timeUnit, steady } = data;
  const sources = (["full", "reduced"] as const).filter((source) => observations.some((each) => each[source]));
  const compared = sources.length === 2;
  const titles = { full: FULL_MODEL_STYLE.label, reduced: reducedName(data) };
  const when = steady ? "steady state" : `t = ${formatTime(times[times.length - 1], timeUnit)}`;
  const differenceTitle = hasHistory(data) ? "Largest difference in the run" : "Absolute difference";
  return table({
    id: "observation-table",
    wide: compared,
    caption: `Observations at ${when}.`,
    columns: ["Observation", ...sources.map((source) => titles[source]), ...(compared ? [differenceTitle] : [])],
    rows: observations.map((observation) => [
      explained(observation.name, observation.label),
      ...sources.map((source) => finalValue(observation, observation[source])),
      ...(compared ? [withUnit(formatNumber(largestDifference(observation), 2), observation.unit)] : []),
    ]),
  });
}

/** Four digits, or more for a value such as a head that varies little about a high datum. */
function finalValue(observation: ReportObservation, series?: Float64Array): string {
  const value = series?.at(-1) ?? Number.NaN;
  const range = finiteRange(seriesOf(observation));
  const variation = range && !isFlat(range) ? spanOf(range) : Infinity;
  const resolution = Math.max(Math.abs(value) / 1e6, Math.min(Math.abs(value) / 1000, variation / 100));
  return withUnit(formatResolved(value, resolution), observation.unit);
}

function largestDifference({ full, reduced }: ReportObservation): number {
  const range = full && reduced && finiteRange([full.map((value, i) => reduced[i] - value)]);
  return range ? largestMagnitude(range) : Number.NaN;
}

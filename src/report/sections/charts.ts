import type { ReportData } from "../data.js";
import { type Chart, isPointMark, type Series } from "../drawing/chart.js";
import { forecasts } from "../findings.js";
import { formatPercent, titleWithUnit } from "../format.js";
import { embedJson, html, type Markup } from "../html.js";
import { quantise } from "../packing.js";
import type { ChartPayload } from "../payload.js";
import { thinnedIndices } from "../thinning.js";

/** About one per pixel of the widest chart. */
const COLUMNS = 700;
/** Enough to resolve the rest of a series beside a peak a million times higher. */
const SERIES_BITS = 30;

/** A place for the page script to draw a chart, with its thinned and packed data. */
export function chart(spec: Chart): Markup {
  const packSeries = ({ x, y, ...style }: Series): ChartPayload["series"][number] => {
    const kept = isPointMark(style) ? [...x.keys()] : thinnedIndices(x, y, COLUMNS);
    const abscissae = kept.map((i) => (spec.xLogarithmic ? Math.log10(x[i]) : x[i]));
    const ordinates = kept.map((i) => (spec.logarithmic ? Math.log10(y[i]) : y[i]));
    return { ...style, x: quantise(abscissae, SERIES_BITS), y: quantise(ordinates, SERIES_BITS) };
  };
  const payload: ChartPayload = { ...spec, series: spec.series.map(packSeries) };
  return html`<div data-chart>${embedJson(payload)}</div>`;
}

export function timeAxis({ times, timeUnit }: ReportData): Pick<Chart, "xTitle" | "xRange"> {
  return { xTitle: titleWithUnit("Time", timeUnit), xRange: [0, times[times.length - 1]] };
}

/** A window that covers the whole run would only tint the chart. */
export function snapshotWindow(data: ReportData): Chart["band"] {
  if (!data.surrogate || !forecasts(data)) return undefined;
  return { until: data.surrogate.trainedUntil, label: "Snapshot window", beyondLabel: "Forecast" };
}

export function fullStretches({ course }: ReportData): Chart["spans"] {
  return course?.stretches.length ? { ranges: course.stretches, label: "At full order" } : undefined;
}

/** For an axis in percent. */
export function toleranceRule(tolerance: number | undefined): Chart["rule"] {
  return tolerance ? { y: 100 * tolerance, label: `Tolerance, ${formatPercent(tolerance)}` } : undefined;
}

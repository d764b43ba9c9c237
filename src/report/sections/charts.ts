import type { ReportData } from "../data.js";
import type { Chart, Series } from "../drawing/chart.js";
import { titleWithUnit } from "../format.js";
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
    const kept = thinnedIndices(x, y, COLUMNS);
    const abscissae = kept.map((i) => x[i]);
    const ordinates = kept.map((i) => (spec.logarithmic ? Math.log10(y[i]) : y[i]));
    return { ...style, x: quantise(abscissae, SERIES_BITS), y: quantise(ordinates, SERIES_BITS) };
  };
  const payload: ChartPayload = { ...spec, series: spec.series.map(packSeries) };
  return html`<div data-chart>${embedJson(payload)}</div>`;
}

export function timeAxis({ times, timeUnit }: ReportData): Pick<Chart, "xTitle" | "xRange"> {
  return { xTitle: titleWithUnit("Time", timeUnit), xRange: [0, times[times.length - 1]] };
}

export function snapshotWindow({ surrogate }: ReportData): Chart["band"] {
  return surrogate && { until: surrogate.trainedUntil, label: "Snapshot window", beyondLabel: "Forecast" };
}

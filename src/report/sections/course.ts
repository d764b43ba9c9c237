import type { ReportCourse, ReportData } from "../data.js";
import type { Chart, Series } from "../drawing/chart.js";
import { FULL_MODEL_STYLE, seriesColour } from "../drawing/palette.js";
import { concentrationFirst, hasHistory } from "../findings.js";
import { capitalise, formatCount, formatPercent } from "../format.js";
import { type Content, html } from "../html.js";
import { figure, type Section } from "./blocks.js";
import { chart, fullStretches, timeAxis } from "./charts.js";

export function courseSentence({ course, times }: ReportData): string | undefined {
  if (!course || times.length === 0) return undefined;
  if (course.fullSteps === times.length) return "It stayed at full order throughout.";
  const share = formatPercent(course.fullSteps / times.length, 2);
  return `It took ${share} of its steps at full order, and returned to the full model ${formatCount(course.updates, "time")}.`;
}

export function courseSection(data: ReportData): Section | undefined {
  const { course } = data;
  if (!course || !hasHistory(data) || course.updateTimes.length === 0) return undefined;
  const frame = { ...timeAxis(data), spans: fullStretches(data) };
  return {
    id: "course",
    title: "Course of the run",
    content: [html`<p>${method(course)}</p>`, indicatorFigure(course, frame), sizeFigure(course, frame)],
  };
}

function method({ indicator, isSteered }: ReportCourse): string {
  if (indicator === "none")
    return "The modes come from the start of the run alone, and are never checked: this is plain POD.";
  const watched = indicator ? `the ${indicator} indicator` : "its estimated error";
  const origin = isSteered ? "which follows from the tolerance" : "which the model file states";
  return `The run watches ${watched}. When that passes the threshold, ${origin}, the steps since the last check are dropped, and the full model retakes them and goes on for a while. The modes learn from that stretch.`;
}

type Frame = Pick<Chart, "xTitle" | "xRange" | "spans">;

function indicatorFigure({ indicator, checks: { times, values, thresholds } }: ReportCourse, frame: Frame): Content {
  const shown = (series: Float64Array): Float64Array =>
    series.map((value) => (value > 0 && value < Infinity ? (indicator ? 1 : 100) * value : Number.NaN));
  const [y, limit] = [shown(values), shown(thresholds)];
  if (y.every(Number.isNaN)) return undefined;
  const failed = [...times.keys()].filter((i) => values[i] > thresholds[i] && !Number.isNaN(y[i]));
  const picked = (series: Float64Array): Float64Array => Float64Array.from(failed, (i) => series[i]);
  const series: Series[] = [
    { label: "Indicator", colour: seriesColour(0), mark: "solid", x: times, y },
    { ...FULL_MODEL_STYLE, label: "Threshold", mark: "dashed", x: times, y: limit },
    { label: "Rejected", colour: seriesColour(1), mark: "rings", x: picked(times), y: picked(y) },
  ];
  const yTitle = indicator ? `Indicator, ${indicator}` : "Estimated RMSE over the range so far (%)";
  const drawn = series.filter((each) => each.y.some(Number.isFinite));
  const caption = "The indicator at each check, and its threshold, on a logarithmic axis.";
  return figure("indicator-figure", caption, chart({ ...frame, yTitle, logarithmic: true, series: drawn }));
}

function sizeFigure({ fields, updateTimes }: ReportCourse, frame: Frame): Content {
  const x = Float64Array.from(updateTimes.flatMap((time, i) => [time, updateTimes[i + 1] ?? frame.xRange[1]]));
  const series = concentrationFirst(fields, ({ name }) => name).map(
    ({ name, modes }, i): Series => ({
      label: capitalise(name),
      colour: seriesColour(i),
      mark: i === 0 ? "solid" : "dashed",
      x,
      y: Float64Array.from(modes.flatMap((count) => [count, count])),
    }),
  );
  const most = Math.max(1, ...fields.flatMap(({ modes }) => modes));
  return figure(
    "size-figure",
    "The size of the basis.",
    chart({ ...frame, yTitle: "Modes", yRange: [0, most], series }),
  );
}

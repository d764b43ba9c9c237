import type { ReportCourse, ReportData } from "../data.js";
import type { Series } from "../drawing/chart.js";
import { seriesColour } from "../drawing/palette.js";
import {
  concentrationFirst,
  type EstimatedField,
  estimatedFields,
  hasHistory,
  reducedName,
  toleranceOf,
  type VerifiedField,
  verifiedFields,
} from "../findings.js";
import { capitalise, formatNumber, formatPercent, withUnit } from "../format.js";
import { type Content, html } from "../html.js";
import { explained, figure, note, type Section, table } from "./blocks.js";
import { chart, fullStretches, snapshotWindow, timeAxis, toleranceRule } from "./charts.js";

const NOISE_PERCENT = 1e-5;

interface Measure {
  name: string;
  definition: string;
  /** Says nothing new about a run with one step. */
  needsHistory?: boolean;
  text: (field: VerifiedField) => string;
}

const MEASURES: Measure[] = [
  {
    name: "NRMSE",
    definition: "Largest root-mean-square nodal error at any step, over the field’s range in the run",
    text: ({ error }) => formatPercent(error.nrmse),
  },
  {
    name: "Final RMSE",
    definition: "Root-mean-square nodal error at the end of the run",
    text: ({ error, unit }) => withUnit(formatNumber(error.finalRmse), unit),
  },
  {
    name: "Largest absolute error",
    definition: "At any node and any step",
    text: ({ error, unit }) => withUnit(formatNumber(error.maxAbsolute), unit),
  },
  {
    name: "Final relative error",
    definition: "‖surrogate − full‖₂ / ‖full‖₂ at the end of the run",
    text: ({ error }) => formatPercent(error.finalRelative),
  },
  {
    name: "Mean relative error",
    definition: "The same ratio, averaged over the steps",
    needsHistory: true,
    text: ({ error }) => formatPercent(error.meanRelative),
  },
];

export function accuracySection(data: ReportData): Section | undefined {
  const fields = verifiedFields(data);
  const estimated = estimatedFields(data);
  const shown = fields.length > 0 ? fields : estimated;
  if (shown.length === 0) return undefined;
  const measures = MEASURES.filter((measure) => fields.length > 0 && (hasHistory(data) || !measure.needsHistory));
  const rows = measures.map(({ name, definition, text }): Content[] => [
    explained(name, definition),
    ...fields.map(text),
  ]);
  if (estimated.length > 0) rows.splice(1, 0, estimateRow(estimated));
  return {
    id: "accuracy",
    title: data.course ? "Accuracy" : "Surrogate accuracy",
    content: [
      html`<p>Errors are ${fields.length > 0 ? "measured" : "estimated"} against the full model on the same mesh. They do not include the full model’s own
discretisation error.</p>`,
      hasHistory(data) && errorHistory(data, fields),
      table({
        id: "error-table",
        caption: `Error of the ${reducedName(data).toLowerCase()} against the full model.`,
        columns: ["Measure", ...shown.map((field) => capitalise(field.name))],
        rows,
      }),
    ],
  };
}

function estimateRow(fields: EstimatedField[]): Content[] {
  const definition = "Root-mean-square error over the field’s range, judged without the full model; not a bound";
  return [explained("Estimated NRMSE", definition), ...fields.map(({ estimate }) => formatPercent(estimate, 2))];
}

function errorHistory(data: ReportData, fields: VerifiedField[]): Content {
  const plottable = fields.filter(({ error }) => error.series.some((value) => value > 0 && value < Infinity));
  const exact = fields.filter(({ error }) => error.nrmse === 0).map((field) => field.name);
  const measured = plottable.map(
    ({ name, error }, i): Series => ({
      label: capitalise(name),
      colour: seriesColour(i),
      mark: "solid",
      x: data.times,
      y: error.series.map((value) => 100 * value),
    }),
  );
  const series = data.course ? [...measured, ...estimateSeries(data.course)].map(withoutNoise) : measured;
  const history = chart({
    ...timeAxis(data),
    yTitle: "RMSE over the field’s range (%)",
    logarithmic: true,
    band: snapshotWindow(data),
    spans: fullStretches(data),
    rule: toleranceRule(toleranceOf(data)),
    series,
  });
  const caption = data.course ? "Error against time" : "Surrogate error at each step";
  return [
    series.some(({ y }) => y.some(Number.isFinite)) &&
      figure("error-figure", `${caption}, on a logarithmic axis.`, history),
    exact.length > 0 && note(`The error in ${exact.join(" and ")} is zero at every step, so it is not plotted.`),
  ];
}

function estimateSeries({ fields, estimateTimes }: ReportCourse): Series[] {
  return concentrationFirst(fields, ({ name }) => name).map(({ name, estimates }, i) => ({
    label: `${capitalise(name)}, estimated`,
    colour: seriesColour(i),
    mark: "dashed",
    x: estimateTimes,
    y: estimates.map((value) => 100 * value),
  }));
}

/** In its warm-up an adaptive run is off by the solver's tolerance alone, which would stretch the axis. */
function withoutNoise(series: Series): Series {
  return { ...series, y: series.y.map((percent) => (percent > NOISE_PERCENT ? percent : Number.NaN)) };
}

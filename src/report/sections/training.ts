import type { ReportRange, ReportTraining } from "../data.js";
import { concentrationFirst } from "../findings.js";
import { capitalise, formatCount, formatNumber, formatPercent, withUnit } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { explained, type Section, table } from "./blocks.js";

/** A surrogate of one scenario needs no section: the summary says all there is. */
export function trainingSection(training: ReportTraining): Section | undefined {
  const { fullRuns, ranges, superposes, validation } = training;
  if (ranges.length === 0 && !validation) return undefined;
  const reach = superposes
    ? "The parameters below only scale rates in a linear model, so the surrogate also holds outside their ranges."
    : "Outside the ranges below, neither the surrogate nor its error estimate can be relied on.";
  return {
    id: "training",
    title: "Training",
    content: [
      html`<p>Training took ${formatCount(fullRuns, "run")} of the full model. ${ranges.length > 0 && reach}</p>`,
      ranges.length > 0 && rangeTable(ranges),
      validation && validationTable(validation),
    ],
  };
}

function rangeTable(ranges: ReportRange[]): Markup {
  const hasValues = ranges.some(({ value }) => value !== undefined);
  const present = ({ value = Number.NaN, unit, range: [low, high] }: ReportRange): Content => {
    const text = withUnit(formatNumber(value, 4), unit);
    return value < low || value > high ? explained(text, "outside the range") : text;
  };
  return table({
    id: "range-table",
    caption: `Trained ranges.${ranges.some(({ unit }) => unit === "") ? " Bare numbers are in the model’s own units." : ""}`,
    columns: ["Parameter", "From", "To", ...(hasValues ? ["This run"] : [])],
    rows: ranges.map((parameter) => [
      parameter.isLogarithmic ? explained(parameter.name, "logarithmic scale") : parameter.name,
      ...parameter.range.map((end) => withUnit(formatNumber(end, 4), parameter.unit)),
      ...(hasValues ? [present(parameter)] : []),
    ]),
  });
}

function validationTable({ runs, nrmse }: NonNullable<ReportTraining["validation"]>): Markup {
  return table({
    id: "validation-table",
    caption: `Validation at the end of training, on ${formatCount(runs, "full run")} that the surrogate had not seen.`,
    columns: ["Field", "Largest NRMSE"],
    rows: concentrationFirst(Object.entries(nrmse), ([field]) => field).map(([field, error]) => [
      capitalise(field),
      Number.isFinite(error) ? formatPercent(error) : "failed",
    ]),
  });
}

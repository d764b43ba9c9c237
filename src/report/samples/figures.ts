import type { ReportRange } from "../data.js";
import type { Series } from "../drawing/chart.js";
import { seriesColour } from "../drawing/palette.js";
import { capitalise, titleWithUnit } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { finiteRange, type Range } from "../range.js";
import { figure, note, panel, type Section } from "../sections/blocks.js";
import { chart, toleranceRule } from "../sections/charts.js";
import type { CheckedScenario, SamplesData } from "./data.js";
import { completed, hasFailed, USEFUL_FACTORS, USEFUL_WORDING } from "./findings.js";

/** The band of useful estimates needs this many decades to show both its edges. */
const FEWEST_DECADES = 2;

/** NaN for what a logarithmic axis cannot show. */
function percentages(scenarios: CheckedScenario[], key: "nrmse" | "estimate", field: number): Float64Array {
  return Float64Array.from(scenarios, (scenario) => {
    const error = scenario[key][field];
    return error > 0 && error < Infinity ? 100 * error : Number.NaN;
  });
}

export function parameterTitle({ name, unit }: ReportRange): string {
  return unit === "" ? name : titleWithUnit(name, unit);
}

export function estimateSection(data: SamplesData): Section | undefined {
  const scenarios = completed(data);
  if (scenarios.length === 0) return undefined;
  const panels = data.fields.flatMap((name, field) => {
    const [x, y] = [percentages(scenarios, "nrmse", field), percentages(scenarios, "estimate", field)];
    if (x.every((error, i) => Number.isNaN(error * y[i]))) return [];
    return panel(
      capitalise(name),
      parityChart({ label: "Scenario", colour: seriesColour(field), mark: "dots", x, y }, data),
    );
  });
  const isWhole = scenarios.every(({ nrmse, estimate }) =>
    [...nrmse, ...estimate].every((error) => error > 0 && error < Infinity),
  );
  return {
    id: "estimates",
    title: "Estimated against true error",
    content: [
      html`<p>Every prediction estimates its own error, without the full model. A point above the 1:1 line is a cautious
estimate, and one below it is too hopeful.</p>`,
      panels.length > 0 &&
        figure(
          "estimate-figure",
          "Estimated against true NRMSE, on logarithmic axes.",
          html`<div class="panels">${panels}</div>`,
        ),
      !isWhole &&
        note("An error or an estimate that is zero or missing is not plotted. The table of scenarios has them all."),
    ],
  };
}

function parityChart(points: Series, { tolerance }: SamplesData): Markup {
  const rule = toleranceRule(tolerance);
  const [least, most] = finiteRange([points.x, points.y, rule ? [rule.y] : []]) ?? [1, 1];
  const highest = Math.floor(Math.log10(most)) + 1;
  const range: Range = [10 ** Math.min(Math.floor(Math.log10(least)), highest - FEWEST_DECADES), 10 ** highest];
  return chart({
    xTitle: "True NRMSE (%)",
    yTitle: "Estimated NRMSE (%)",
    xRange: range,
    yRange: range,
    xLogarithmic: true,
    logarithmic: true,
    parity: { factors: USEFUL_FACTORS, label: USEFUL_WORDING },
    rule,
    series: [points],
  });
}

export function parameterSection(data: SamplesData): Section | undefined {
  const scenarios = completed(data);
  const failed = data.scenarios.filter(hasFailed);
  const errors = data.fields.map((_, field) => percentages(scenarios, "nrmse", field));
  if (!finiteRange(errors)) return undefined;
  const panels = data.training.ranges.map((parameter, axis): Content => {
    const x = Float64Array.from(scenarios, ({ values }) => values[axis]);
    const errorChart = chart({
      xTitle: `${parameterTitle(parameter)}${parameter.isLogarithmic ? ", logarithmic" : ""}`,
      xRange: [...parameter.range],
      xLogarithmic: parameter.isLogarithmic,
      yTitle: "True NRMSE (%)",
      logarithmic: true,
      rule: toleranceRule(data.tolerance),
      missing: failed.length > 0 ? { x: failed.map(({ values }) => values[axis]), label: "Failed" } : undefined,
      series: errors.map((y, field) => ({
        label: capitalise(data.fields[field]),
        colour: seriesColour(field),
        mark: field === 0 ? "dots" : "rings",
        x,
        y,
      })),
    });
    return panel(parameter.name, errorChart);
  });
  const caption = "True NRMSE over each trained range. All parameters change from one scenario to the next.";
  return {
    id: "parameters",
    title: "Error against each parameter",
    content: figure("parameter-figure", caption, html`<div class="panels">${panels}</div>`),
  };
}

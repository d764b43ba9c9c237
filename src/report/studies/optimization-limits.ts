// How near an optimum comes to its limits, and how surely it keeps them.
import type { Constraint } from "../../model/constraints.js";
import { unitOfFormula } from "../../studies/optimization/statements.js";
import { worstCase } from "../../studies/optimization/summary.js";
import type { Optimized } from "../../studies/optimization/tables.js";
import { timeUnitOf } from "../collect/written-units.js";
import type { Series } from "../drawing/chart.js";
import { FULL_MODEL_STYLE, MUTED_COLOUR, seriesColour } from "../drawing/palette.js";
import { valuesText } from "../ensemble/shared.js";
import { formatNumber, formatPercent, formatTime, titleWithUnit, withUnit } from "../format.js";
import { html, type Markup } from "../html.js";
import { explained, figure, note, panel, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";

const MOST_PANELS = 24;

export function constraintSection(optimized: Optimized): Section | undefined {
  const { setup, optimum, summary } = optimized;
  const { constraints, objective } = optimum.criteria.plan;
  if (constraints.length === 0) return undefined;
  const time = timeUnitOf(setup);
  const rows = summary.constraints.map((result, index) => {
    const { subject, steps } = constraints[index];
    const unit = unitOfFormula(setup, subject);
    const gain = withUnit(formatNumber(result.shadowPrice), unitOfFormula(setup, objective.formula));
    return [
      result.sample ? explained(result.name, `at ${valuesText(setup, result.sample)}`) : result.name,
      ...[result.value, result.limit].map((value) => withUnit(formatNumber(value, 4), unit)),
      steps.length > 1 ? formatTime(result.time / time.scale, time.unit) : "–",
      result.holds ? (result.binding ? "At the limit" : "Holds") : "Broken",
      result.shadowPrice > 0 ? `${gain} per ${withUnit("1", unit)}` : "–",
    ];
  });
  const panels = constraints
    .filter(({ steps }) => steps.length > 1)
    .slice(0, MOST_PANELS)
    .map((each) => history(optimized, each));
  return {
    id: "constraints",
    title: "Constraints",
    content: [
      table({
        id: "constraint-table",
        caption:
          "Each constraint at its worst, on the full model. The shadow price is what the objective gains as the limit is eased.",
        wide: true,
        columns: ["Constraint", "Worst value", "Limit", "Time", "State", "Shadow price"],
        rows,
      }),
      panels.length > 0 &&
        figure("constraint-figure", "The constraints against time.", html`<div class="panels">${panels}</div>`),
    ],
  };
}

function history({ setup, optimum }: Optimized, constraint: Constraint): Markup {
  const { criteria, found, start } = optimum;
  const { name, subject, bound, steps } = constraint;
  const { unit, scale } = timeUnitOf(setup);
  const { index } = worstCase(optimum, constraint);
  const x = Float64Array.from(steps, (step) => setup.schedule.times[step] / scale);
  const along = (formula: typeof subject, point: typeof start, inCase: number): Float64Array => {
    const observed = criteria.select(point, inCase);
    return Float64Array.from(steps, (step) => formula.at(observed, step));
  };
  const series: Series[] = [
    { label: "Starting values", colour: MUTED_COLOUR, mark: "dashed", x, y: along(subject, start, 0) },
    { ...FULL_MODEL_STYLE, label: "Decided", x, y: along(subject, found.best, 0) },
    ...(index > 0
      ? [
          {
            label: "Critical sample",
            colour: seriesColour(0),
            mark: "solid" as const,
            x,
            y: along(subject, found.best, index),
          },
        ]
      : []),
    { label: "Limit", colour: seriesColour(1), mark: "dashed", x, y: along(bound, found.best, index) },
  ];
  const yTitle = titleWithUnit(
    setup.observations[subject.observation ?? -1]?.label ?? "Value",
    unitOfFormula(setup, subject),
  );
  const xRange: [number, number] = [steps[0] === 0 ? 0 : x[0], x[x.length - 1]];
  return panel(name, chart({ xTitle: titleWithUnit("Time", unit), xRange, yTitle, series }));
}

export function reliabilitySection({ optimum: { assessment }, summary }: Optimized): Section | undefined {
  if (!assessment) return undefined;
  const [{ samples, confirmed }] = summary.reliabilities;
  return {
    id: "reliability",
    title: "Reliability",
    content: [
      table({
        id: "reliability-table",
        caption: `The share of ${formatNumber(samples)} samples of the uncertain parameters in which the constraints hold.`,
        wide: true,
        columns: ["Constraints", "Required", "Achieved", "95% interval"],
        rows: summary.reliabilities.map(({ name, required, achieved, low, high }) => [
          name,
          formatPercent(required),
          formatPercent(achieved),
          `${formatPercent(low)} to ${formatPercent(high)}`,
        ]),
      }),
      confirmed < samples &&
        note(
          `A surrogate ranked the samples, and the full model repeated the ${confirmed} nearest to the limit. On those that the surrogate had not learnt, it was off by up to ${formatPercent(assessment.surrogateError, 2)} of a constraint's scale.`,
        ),
    ],
  };
}

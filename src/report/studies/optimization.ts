import { shortfallOf, unitOfFormula } from "../../studies/optimization/statements.js";
import { candidatesOf, type Optimized } from "../../studies/optimization/tables.js";
import { listed } from "../../wording.js";
import { headingOf } from "../collect/origins.js";
import { labelOf, parameterUnitOf } from "../collect/written-units.js";
import { renderDocument } from "../document.js";
import { FULL_MODEL_STYLE, MUTED_COLOUR } from "../drawing/palette.js";
import { formatNumber, titleWithUnit, withUnit } from "../format.js";
import { type Content, html } from "../html.js";
import { explained, figure, headline, overview, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";
import { effortHeadline, effortTable, warningNotices } from "./effort.js";
import { constraintSection, reliabilitySection } from "./optimization-limits.js";

export function optimizationReport(optimized: Optimized): string {
  const sections = [decisionSection, constraintSection, reliabilitySection, searchSection];
  return renderDocument(headingOf(optimized.setup), {
    kind: "Optimisation",
    summary: summaryOf(optimized),
    sections: sections.flatMap((section) => section(optimized) ?? []),
  });
}

function summaryOf({ setup, optimum, summary }: Optimized): Content {
  const { formula, isMaximized, when } = optimum.criteria.plan.objective;
  const shortfall = shortfallOf(summary);
  const verdict = shortfall
    ? html`<p id="verdict" class="notice bad"><strong>${summary.feasible ? "Not converged." : "Infeasible."}</strong> ${shortfall}</p>`
    : html`<p id="verdict" class="notice good"><strong>Confirmed.</strong> The full model keeps every constraint at these decisions.</p>`;
  const binding = summary.constraints.filter((each) => each.binding).map(({ name }) => name);
  const moment = { end: " at the end", mean: " on average", worst: " at its worst" }[when];
  const sentences = [
    `The aim is the ${isMaximized ? "largest" : "smallest"} ${formula.text}${formula.dependsOnTime ? moment : ""}.`,
    summary.feasible && binding.length > 0 ? `It is held back by ${listed(binding)}.` : undefined,
    summary.feasible ? undefined : "The decisions below break the constraints least.",
  ];
  const held = summary.constraints.filter(({ holds }) => holds).length;
  const headlines = [
    headline(
      "objective",
      "Objective",
      withUnit(formatNumber(summary.objective, 5), unitOfFormula(setup, formula)),
      "on the full model",
    ),
    summary.constraints.length > 0 &&
      headline(
        "constraints",
        "Constraints",
        `${held} of ${summary.constraints.length}`,
        `hold, ${binding.length} at the limit`,
      ),
    effortHeadline(summary),
  ];
  return [verdict, overview(sentences, headlines), warningNotices(summary.warnings)];
}

function decisionSection({ setup, optimum, summary }: Optimized): Section {
  const rows = optimum.criteria.plan.decisions.map(({ name, value, range }) => {
    const { unit, scale } = parameterUnitOf(setup, name);
    const text = (amount: number): string => withUnit(formatNumber(amount / scale, 5), unit);
    const label = labelOf(setup, name);
    return [label === name ? name : explained(name, label), ...[summary.parameters[name], value, ...range].map(text)];
  });
  const columns = ["Decision", "Value", "Start", "Least allowed", "Most allowed"];
  return {
    id: "decisions",
    title: "Decisions",
    content: table({ id: "decision-table", caption: "The decisions.", wide: true, columns, rows }),
  };
}

function searchSection({ setup, optimum, summary }: Optimized): Section {
  const candidates = candidatesOf(optimum);
  const x = Float64Array.from(candidates, (_, index) => index + 1);
  const objectives = (isFeasible: boolean): Float64Array =>
    Float64Array.from(candidates, (each) => (each.isFeasible === isFeasible ? each.objective : Number.NaN));
  const course = chart({
    xTitle: "Candidate",
    xRange: [0, Math.max(10, x.length + 1)],
    yTitle: titleWithUnit("Objective", unitOfFormula(setup, optimum.criteria.plan.objective.formula)),
    series: [
      { ...FULL_MODEL_STYLE, label: "Within the limits", mark: "dots" as const, x, y: objectives(true) },
      { label: "Outside them", colour: MUTED_COLOUR, mark: "rings" as const, x, y: objectives(false) },
    ].filter(({ y }) => y.some(Number.isFinite)),
  });
  const method = summary.linear
    ? "The aquifer responds linearly to the decisions, so HiGHS worked on their response matrix."
    : "The aquifer responds nonlinearly. Sequential quadratic programming found an optimum near its start, and another start may find a better one.";
  const means =
    summary.reducedRuns > 0
      ? "A surrogate proposed each candidate, and the full model judged it."
      : "Every run was a full one.";
  return {
    id: "search",
    title: "The search",
    content: [
      html`<p>${method} ${means}</p>`,
      figure("search-figure", "The full model's objective at each candidate.", course),
      effortTable(summary),
    ],
  };
}

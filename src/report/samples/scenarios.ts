import { capitalise, formatNumber, formatPercent, formatResolved } from "../format.js";
import { type Content, html } from "../html.js";
import { largestMagnitude } from "../range.js";
import { explained, type Section, table } from "../sections/blocks.js";
import type { CheckedScenario, SamplesData } from "./data.js";
import { parameterTitle } from "./figures.js";
import { exceeds, hasFailed } from "./findings.js";

/** Scenarios are numbered as the rows of samples.csv. */
export function scenarioSection(data: SamplesData): Section {
  const { scenarios, fields, training } = data;
  const failures = scenarios.flatMap((scenario, i) =>
    hasFailed(scenario) ? [[i + 1, scenario.failure ?? "The surrogate gave no usable values."]] : [],
  );
  const all = table({
    id: "scenario-table",
    caption:
      "The scenarios, with the true NRMSE of each field and its estimate. samples.csv has them in full precision.",
    columns: [
      "Scenario",
      ...training.ranges.map(parameterTitle),
      ...fields.map((field) => `${capitalise(field)} NRMSE`),
    ],
    rows: scenarios.map((scenario, i) => row(scenario, i + 1, data)),
    wide: true,
  });
  return {
    id: "scenarios",
    title: "Scenarios",
    content: [
      failures.length > 0 &&
        table({
          id: "failure-table",
          caption: "Failed scenarios.",
          columns: ["Scenario", "Cause"],
          rows: failures,
          textual: true,
        }),
      html`<div class="scrolling">${all}</div>`,
    ],
  };
}

function row(scenario: CheckedScenario, number: number, { training, tolerance }: SamplesData): Content[] {
  const { values, nrmse, estimate } = scenario;
  const fault = hasFailed(scenario) ? "failed" : exceeds(nrmse, tolerance) && "over tolerance";
  return [
    html`${formatNumber(number)} ${fault && html`<small class="fault">${fault}</small>`}`,
    ...training.ranges.map(({ range, isLogarithmic }, axis) => {
      const resolution = Math.min(range[1] - range[0], isLogarithmic ? values[axis] : Infinity) / 100;
      return formatResolved(values[axis], resolution, isLogarithmic ? range[0] : largestMagnitude(range));
    }),
    ...nrmse.map((error, field) =>
      Number.isFinite(error)
        ? html`<span>${explained(formatPercent(error), `estimated ${formatPercent(estimate[field], 2)}`)}</span>`
        : formatPercent(error),
    ),
  ];
}

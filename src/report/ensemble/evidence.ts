// What an ensemble's results rest on: the inputs, the full model's checks, and the members that failed.
import type { UncertainInput } from "../../model/ensemble/inputs.js";
import type { Setup } from "../../model/setup.js";
import { unitLabel } from "../../model/units.js";
import { errorOf } from "../../studies/ensemble/checks.js";
import type { Findings } from "../../studies/ensemble/findings.js";
import { capitalise, formatCount, formatNumber, formatPercent, withUnit } from "../format.js";
import { type Content, html } from "../html.js";
import { finiteRange } from "../range.js";
import { explained, note, type Section, table } from "../sections/blocks.js";
import { effortTable } from "../studies/effort.js";
import { endLabel, valuesText, valueText } from "./shared.js";

const SHOWN_FAILURES = 20;
const DESIGNS = { "latin-hypercube": "a Latin hypercube", sobol: "scrambled Sobol points" };

export function inputSection({ setup, plan }: Findings): Section {
  return {
    id: "inputs",
    title: "What is uncertain",
    content: [
      html`<p>The ${formatCount(plan.members, "member")} are drawn by ${DESIGNS[plan.sampling]}, with seed
${setup.definition.seed}. The inputs are independent of each other, except for those that share a table. No value leaves
its range, and all other parameters keep their values.</p>`,
      table({
        id: "input-table",
        caption: "The uncertain inputs.",
        columns: ["Input", "Distribution", "From", "To"],
        rows: plan.inputs.flatMap((input) => inputRows(setup, input)),
        textual: true,
        wide: true,
      }),
    ],
  };
}

function inputRows(setup: Setup, input: UncertainInput): Content[][] {
  const ends = (name: string, range: readonly number[] = []): string[] =>
    range.map((end) => valueText(setup, name, end));
  if (input.kind === "fields")
    return input.settings.map((name) => [name, "A new random field for each member", "", ""]);
  if (input.kind === "table")
    return Array.from(input.columns, ([name, values]) => [
      name,
      `The ${formatCount(input.rows, "row")} of ${input.file}`,
      ...ends(name, finiteRange([values])),
    ]);
  const { name, distribution } = input;
  const settings = Object.entries(distribution.settings).map(
    ([key, value]) => `${key} ${key === "factor" ? formatNumber(value) : valueText(setup, name, value)}`,
  );
  const type = capitalise(distribution.type.replace(/^log/, "log-"));
  return [[name, [type, ...settings].join(", "), ...ends(name, distribution.range)]];
}

export function checkSection(findings: Findings): Section {
  const { summary } = findings.result;
  return {
    id: "checks",
    title: summary.checks.length > 0 ? "Confirmation by the full model" : "Cost",
    content: [
      html`<p>${methodText(findings)}</p>`,
      summary.checks.length > 0 && checkTables(findings),
      effortTable(summary),
    ],
  };
}

function methodText({ result: { summary }, passes }: Findings): string {
  const { reducedRuns, fullMembers, updates = 0, checks } = summary;
  if (reducedRuns === 0) return "Every member is a run of the full model.";
  return [
    "Each member ran on a surrogate, which estimated its own error.",
    fullMembers > 0
      ? `It was in doubt for ${formatCount(fullMembers, "member")}, where the full model took its place.`
      : "It was in doubt for none.",
    updates > 0 && `The surrogate was rebuilt ${formatCount(updates, "time")} with what full runs had shown.`,
    passes > 1 && `The whole ensemble was run ${passes} times, since the full model had rejected a member.`,
    checks.length > 0 &&
      `The full model then repeated ${formatCount(checks.length, "member")}. An NRMSE is the largest root-mean-square error of a field over time, as a share of its range.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function checkTables(findings: Findings): Content {
  const { setup, result } = findings;
  const { checks, statistics } = result.summary;
  const errors = table({
    id: "check-table",
    caption: "The members that the full model repeated.",
    columns: ["Member", "Chosen as", "Estimated NRMSE", "True NRMSE"],
    rows: checks.map((check) => [
      explained(String(check.member), valuesText(setup, check.parameters)),
      check.reason,
      formatPercent(Math.max(...Object.values(check.estimate)), 2),
      Number.isNaN(errorOf(check)) ? "The full model failed" : formatPercent(errorOf(check), 2),
    ]),
    wide: true,
  });
  const rows = setup.observations.map(({ name, dimension }) => {
    const all = checks.map(({ observations }) => observations[name]);
    const largest = (errors: number[]): number => finiteRange([errors])?.[1] ?? Number.NaN;
    const atEnd = largest(all.map(({ full, reduced }) => Math.abs(full - reduced)));
    const sizes = [largest(all.map(({ maxAbsolute }) => maxAbsolute)), atEnd];
    return [
      name,
      ...sizes.map((size) => withUnit(formatNumber(size, 2), unitLabel(setup.units, dimension))),
      formatPercent(atEnd / statistics[name].deviation, 2),
    ];
  });
  const columns = ["Observation", "At any time", `At ${endLabel(findings)}`, "That over the members' deviation"];
  const caption = "The largest differences from the full model among those members.";
  return [errors, rows.length > 0 && table({ id: "difference-table", caption, columns, rows, wide: true })];
}

export function failureSection({ setup, result }: Findings): Section | undefined {
  const { failures } = result.summary;
  if (failures.length === 0) return undefined;
  return {
    id: "failures",
    title: "Failed members",
    content: [
      table({
        id: "failure-table",
        caption: "The runs that the full model could not finish.",
        columns: ["Member", "Values", "Cause"],
        rows: failures
          .slice(0, SHOWN_FAILURES)
          .map(({ member, design, parameters, cause }) => [
            design === "members" ? member : explained(String(member), "for the Sobol indices"),
            valuesText(setup, parameters),
            cause,
          ]),
        textual: true,
        wide: true,
      }),
      failures.length > SHOWN_FAILURES && note(`These are the first ${SHOWN_FAILURES}. failures.csv lists them all.`),
    ],
  };
}

import type { Findings } from "../../studies/ensemble/findings.js";
import type { SobolIndex } from "../../studies/ensemble/results.js";
import { SERIES_COLOURS, seriesColour } from "../drawing/palette.js";
import { formatCount } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { figure, panel, type Section, table } from "../sections/blocks.js";
import { chart } from "../sections/charts.js";
import { endLabel, hasHistory, timeline } from "./shared.js";

export function sensitivitySection(findings: Findings): Section | undefined {
  const { setup, sensitivity } = findings;
  if (!sensitivity) return undefined;
  const { groups, found, runs } = sensitivity;
  const tables = setup.observations.map(({ name, label }, k): Content => {
    const { indices } = found[k][found[k].length - 1];
    if (Number.isNaN(indices[0].total.value))
      return html`<p>${name} is absent or does not vary at ${endLabel(findings)}, and so has no indices.</p>`;
    return table({
      id: `sensitivity-${k + 1}`,
      caption: `Sobol indices of ${name}, the ${label}, at ${endLabel(findings)}.`,
      columns: ["Input", "Share of the variance", "First order", "95% interval", "Total", "95% interval"],
      rows: indices
        .map((own, group) => ({ ...own, group }))
        .sort((a, b) => b.total.value - a.total.value)
        .map(({ first, total, group }) => [groups[group], bar(first, total), ...cells(first), ...cells(total)]),
      wide: true,
    });
  });
  const panels = setup.observations.map(({ name }, k) => panel(name, historyChart(findings, k)));
  return {
    id: "sensitivity",
    title: "What causes the spread",
    content: [
      html`<p>An input's first-order index, the dark bar, is the share of an observation's variance that would go if that
input were known. Its total index, the whole bar, adds what it causes together with others: an input whose total is
near 0 could be fixed. They come from ${formatCount(runs, "further run")}.</p>`,
      tables,
      hasHistory(findings) &&
        figure("sensitivity-figure", "Total indices against time.", html`<div class="panels">${panels}</div>`),
    ],
  };
}

function cells({ value, low, high }: SobolIndex): string[] {
  const [middle, from, to] = [value, low, high].map((each) =>
    each
      .toFixed(3)
      .replace(/^-(0\.000)/, "$1")
      .replace("-", "−"),
  );
  return [middle, `${from} to ${to}`];
}

function bar(first: SobolIndex, total: SobolIndex): Markup {
  const part = ({ value }: SobolIndex, fill: string): Markup =>
    html`<rect width="${Math.max(0, Math.min(100, 100 * value)).toFixed(1)}" height="10" fill="${fill}"/>`;
  return html`<svg viewBox="0 0 100 10" width="130" height="13" aria-hidden="true"><rect width="100" height="10" fill="#edf2f6"/>${part(total, "#7fb3d8")}${part(first, "#14507a")}</svg>`;
}

/** Of the inputs that ever matter most, as many as there are colours. */
function historyChart(findings: Findings, observation: number): Markup {
  const { groups = [], found = [] } = findings.sensitivity ?? {};
  const { x, axis } = timeline(findings);
  const series = groups
    .map((label, group) => {
      const y = Float64Array.from(found[observation], ({ indices }) => indices[group].total.value);
      return { label, group, y, peak: Math.max(0, ...y.filter(Number.isFinite)) };
    })
    .sort((a, b) => b.peak - a.peak)
    .slice(0, SERIES_COLOURS.length)
    .sort((a, b) => a.group - b.group)
    .map(({ label, y }, i) => ({ label, colour: seriesColour(i), mark: "solid" as const, x, y }));
  return chart({ ...axis, yTitle: "Total index (–)", yRange: [0, 1], series });
}

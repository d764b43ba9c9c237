import { errorOf } from "../../studies/ensemble/checks.js";
import type { Findings } from "../../studies/ensemble/findings.js";
import type { EnsembleSummary } from "../../studies/ensemble/results.js";
import { listed } from "../../wording.js";
import { mapDataOf } from "../collect/map-data.js";
import { headingOf } from "../collect/origins.js";
import { setupTables } from "../collect/setup-tables.js";
import { renderDocument } from "../document.js";
import { formatCount, formatNumber, formatPercent } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { headline, overview } from "../sections/blocks.js";
import { meshData } from "../sections/mesh.js";
import { setupSection } from "../sections/setup.js";
import { effortHeadline, warningNotices } from "../studies/effort.js";
import { viewsOf } from "../views/views.js";
import { checkSection, failureSection, inputSection } from "./evidence.js";
import { mapSection } from "./maps.js";
import { sensitivitySection } from "./sensitivity.js";
import { condition, endLabel, hasHistory, interval } from "./shared.js";
import { riskSection, spreadSection, spreadSentence } from "./spread.js";

const LEADING = 2;

export function ensembleReport(findings: Findings): string {
  const { setup } = findings;
  const site = mapDataOf(setup);
  const views = viewsOf(site);
  const maps = mapSection(findings, views);
  const hasResults = findings.result.summary.failedMembers < findings.plan.members;
  const sections = [
    ...(hasResults ? [riskSection(findings), spreadSection(findings), maps, sensitivitySection(findings)] : []),
    failureSection(findings),
    inputSection(findings),
    checkSection(findings),
    setupSection({ setup: setupTables(setup) }),
  ];
  return renderDocument(headingOf(setup), {
    kind: "Uncertainty analysis",
    summary: summaryOf(findings),
    sections: sections.filter((section) => section !== undefined),
    payload: maps && meshData(site, views),
  });
}

function summaryOf(findings: Findings): Content {
  const { setup, plan, result } = findings;
  const { summary } = result;
  const { members, fullMembers, failedMembers, speedup, exceedance } = summary;
  const watched = plan.thresholds.filter(({ kind }) => kind === "observation").slice(0, LEADING);
  const groups = [...new Set(plan.inputs.map(({ group }) => group))];
  const sentences = [
    `The model was run for ${formatCount(members, "member")}, over the uncertainty in ${groups.length > 4 ? formatCount(groups.length, "input") : listed(groups)}.`,
    ...watched.map((threshold) => {
      const when = hasHistory(findings) ? ` by ${endLabel(findings)}` : "";
      return `The probability of ${condition(setup, threshold)}${when} is ${formatPercent(exceedance[threshold.name].atAnyTime.probability)}.`;
    }),
    ...setup.observations.slice(0, LEADING - watched.length).map((_, k) => spreadSentence(findings, k)),
  ];
  const headlines = [
    ...watched.map(({ name }, i) => {
      const found = exceedance[name].atAnyTime;
      return headline(`risk-${i + 1}`, name, formatPercent(found.probability), `95% interval: ${interval(found)}`);
    }),
    headline(
      "members",
      "Members",
      formatNumber(members),
      `${formatNumber(fullMembers)} at full order, ${formatNumber(failedMembers)} failed`,
    ),
    effortHeadline(summary),
    speedup !== undefined &&
      watched.length < LEADING &&
      headline("speedup", "Speed-up", `${formatNumber(speedup, 2)}×`, "over full runs, training included"),
  ];
  return [verdict(summary), overview(sentences, headlines), warningNotices(summary.warnings)];
}

function verdict({ checks, tolerance, toleranceMet, members, failedMembers }: EnsembleSummary): Markup {
  const notice = (tone: string, title: string, detail: string): Markup =>
    html`<p id="verdict" class="notice ${tone}"><strong>${title}.</strong> ${detail}</p>`;
  if (failedMembers === members) return notice("bad", "No result", "Every member failed.");
  if (checks.length === 0) return notice("good", "At full order", "Every result is the full model's.");
  const worst = Math.max(...checks.map(errorOf));
  const repeated = `The full model repeated ${formatCount(checks.length, "member")}`;
  if (Number.isNaN(worst)) return notice("bad", "Not confirmed", `${repeated}, and could not finish them all.`);
  const found = `${repeated}, and the surrogate's largest error among them is ${formatPercent(worst, 2)} of a field's range`;
  if (tolerance === undefined) return notice("", "Measured", `${found}. The model states no tolerance.`);
  const detail = `${found}. The model allows ${formatPercent(tolerance)}.`;
  return toleranceMet ? notice("good", "Confirmed", detail) : notice("bad", "Not confirmed", detail);
}

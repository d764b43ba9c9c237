import { formatCount, formatNumber, formatPercent } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { headline, overview } from "../sections/blocks.js";
import { speedHeadline } from "../sections/speed.js";
import { breakEvenSentence } from "../timing.js";
import type { SamplesData } from "./data.js";
import { completed, exceeds, isUseful, largestError, medianTiming, USEFUL_WORDING } from "./findings.js";

export function samplesSummary(data: SamplesData): Content {
  const worst = largestError(data);
  const timing = medianTiming(data);
  const sentences = [
    `The surrogate was compared with the full model on ${formatCount(data.scenarios.length, "scenario")} that it had not seen, drawn evenly from its trained ranges.`,
    worst &&
      `Its largest root-mean-square error (NRMSE) is ${formatPercent(worst.nrmse)} of the range of ${worst.field}.`,
    breakEvenSentence(timing),
  ];
  const headlines = [
    worst && headline("error", "Largest error", formatPercent(worst.nrmse), `NRMSE of ${worst.field}`),
    estimateHeadline(data),
    speedHeadline(timing),
  ];
  return [verdict(data), overview(sentences, headlines), unwarnedNotice(data)];
}

function verdict(data: SamplesData): Markup {
  const { scenarios, tolerance } = data;
  const finished = completed(data);
  const failed = scenarios.length - finished.length;
  const failures =
    failed > 0 && html` ${formatCount(failed, "scenario")} failed: see <a href="#scenarios">the causes</a>.`;
  const notice = (tone: string, finding: string, detail: string): Markup =>
    html`<p id="verdict" class="notice ${tone}"><strong>${finding}</strong> ${detail}${failures}</p>`;
  if (tolerance === undefined) {
    return notice(failed > 0 ? "bad" : "", "No tolerance to meet.", "The model file states none.");
  }
  const within = finished.filter(({ nrmse }) => !exceeds(nrmse, tolerance)).length;
  const detail = `The error is within the allowed ${formatPercent(tolerance)} in ${formatNumber(within)} of ${formatCount(scenarios.length, "scenario")}.`;
  return within === scenarios.length
    ? notice("good", "Tolerance met.", detail)
    : notice("bad", "Tolerance not met.", detail);
}

/** A field without any error has no ratio to judge. */
function estimateHeadline(data: SamplesData): Content {
  const judged = completed(data).flatMap(({ nrmse, estimate }) =>
    nrmse.flatMap((error, field) => (error > 0 ? [isUseful(estimate[field], error)] : [])),
  );
  const useful = `${formatNumber(judged.filter(Boolean).length)} of ${formatNumber(judged.length)}`;
  return (
    judged.length > 0 && headline("estimates", "Error estimates", useful, `are ${USEFUL_WORDING}, over all fields`)
  );
}

/** The worst that can happen to a prediction: it is wrong, and nothing says so. */
function unwarnedNotice(data: SamplesData): Content {
  const unwarned = completed(data).filter(
    ({ nrmse, estimate }) => exceeds(nrmse, data.tolerance) && !exceeds(estimate, data.tolerance),
  );
  if (unwarned.length === 0) return undefined;
  return html`<p id="unwarned" class="notice caution"><strong>The estimate missed ${formatCount(unwarned.length, "scenario")}
over the tolerance.</strong> There a prediction would give no warning, and <code>--fallback</code> would not run the full model.</p>`;
}

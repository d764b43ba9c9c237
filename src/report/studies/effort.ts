// What every study's report says of how its answer was reached.
import type { Effort } from "../../studies/study.js";
import { formatCount, formatDuration, formatNumber } from "../format.js";
import { type Content, html, type Markup } from "../html.js";
import { headline, table } from "../sections/blocks.js";

export function effortHeadline({ fullRuns, reducedRuns, seconds }: Effort): Markup {
  const reduced = reducedRuns > 0 ? `and ${formatCount(reducedRuns, "surrogate run")}, ` : "";
  return headline("effort", "Full runs", formatNumber(fullRuns), `${reduced}in ${formatDuration(seconds.study)}`);
}

export function effortTable({ fullRuns, reducedRuns, modes, seconds }: Effort): Markup {
  const sizes = Object.entries(modes ?? {}).map(([field, count]) => [`Modes of ${field}`, formatNumber(count)]);
  return table({
    id: "effort-table",
    caption: "The cost of the study.",
    columns: ["Item", "Amount"],
    rows: [
      ["Full runs", formatNumber(fullRuns)],
      ["Time of one full run", formatDuration(seconds.full)],
      ...(reducedRuns > 0 ? [["Surrogate runs", formatNumber(reducedRuns)], ...sizes] : []),
      ["Whole study, training included", formatDuration(seconds.study)],
    ],
  });
}

export function warningNotices(warnings: readonly string[]): Content {
  return warnings.map((warning) => html`<p class="notice caution">${warning}</p>`);
}

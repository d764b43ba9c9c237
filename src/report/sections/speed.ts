import type { ReportData } from "../data.js";
import { reducedName, timingOf, worstField } from "../findings.js";
import { formatCount, formatDuration, formatPercent } from "../format.js";
import { type Content, html } from "../html.js";
import { breakEvenRuns, speedUpText, type Timing } from "../timing.js";
import { explained, headline, note, type Section, table } from "./blocks.js";

/** A plain simulation has one timing only, and the summary gives it. */
export function speedSection(data: ReportData): Section | undefined {
  if (!data.surrogate && !(data.course && data.seconds.full)) return undefined;
  const worst = worstField(data);
  const error = worst ? `at an NRMSE of ${formatPercent(worst.error.nrmse)}` : "error unverified";
  return timingSection(timingOf(data), "One run", error, reducedName(data));
}

/** `basis` says which runs were timed, and `error` what accuracy the speed-up goes with. */
export function timingSection(timing: Timing, basis: string, error: string, name: string = "Surrogate"): Section {
  const { full, reduced, train } = timing;
  const speedUp = speedUpText(timing);
  const runs = breakEvenRuns(timing);
  const rows: Content[][] = [];
  const add = (key: string, label: string, meaning: string, value: Content): void => {
    rows.push([explained(label, meaning), html`<span data-speed="${key}">${value}</span>`]);
  };
  if (full !== undefined) add("full", "Full model", basis, formatDuration(full));
  if (reduced !== undefined) add("reduced", name, basis, formatDuration(reduced));
  if (speedUp) add("speed-up", "Speed-up", `Full time over ${name.toLowerCase()} time`, explained(speedUp, error));
  if (train !== undefined)
    add("training", "Training", "Full runs and fitting on one thread, paid once", formatDuration(train));
  if (runs !== undefined) {
    const count = runs === Infinity ? "never" : formatCount(runs, "run");
    add("break-even", "Break-even", "Training time over the time saved per run, rounded up", count);
  }
  return {
    id: "speed",
    title: "Speed",
    content: [
      table({ id: "speed-table", caption: "Computing time.", columns: ["Quantity", "Value"], rows }),
      note("A run is one whole solution with its observations, without start-up or file output."),
    ],
  };
}

export function speedHeadline(timing: Timing, name: string = "Surrogate"): Content {
  const { full, reduced } = timing;
  const speedUp = speedUpText(timing);
  if (full && reduced && speedUp) {
    return headline("speed-up", "Speed-up", speedUp, `${formatDuration(reduced)} against ${formatDuration(full)}`);
  }
  const seconds = full ?? reduced;
  if (seconds === undefined) return undefined;
  return headline(
    "run-time",
    "Run time",
    formatDuration(seconds),
    full === undefined ? name.toLowerCase() : "full model",
  );
}

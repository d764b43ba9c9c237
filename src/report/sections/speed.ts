import type { ReportData } from "../data.js";
import { breakEvenRuns, speedUpText, worstField } from "../findings.js";
import { formatCount, formatDuration, formatPercent } from "../format.js";
import { type Content, html } from "../html.js";
import { explained, note, type Section, table } from "./blocks.js";

/** A plain simulation has one timing only, and the summary gives it. */
export function speedSection(data: ReportData): Section | undefined {
  const { surrogate, seconds } = data;
  if (!surrogate) return undefined;
  const speedUp = speedUpText(data);
  const worst = worstField(data);
  const error = worst ? `at an NRMSE of ${formatPercent(worst.error.nrmse)}` : "error unverified";
  const runs = breakEvenRuns(data);
  const rows: Content[][] = [];
  const add = (key: string, name: string, meaning: string, value: Content): void => {
    rows.push([explained(name, meaning), html`<span data-speed="${key}">${value}</span>`]);
  };
  if (seconds.full !== undefined) add("full", "Full model", "One run", formatDuration(seconds.full));
  if (seconds.reduced !== undefined) add("reduced", "Surrogate", "One run", formatDuration(seconds.reduced));
  if (speedUp) add("speed-up", "Speed-up", "Full time over surrogate time", explained(speedUp, error));
  add("training", "Training", "Snapshot runs, POD and projection, paid once", formatDuration(surrogate.trainSeconds));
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

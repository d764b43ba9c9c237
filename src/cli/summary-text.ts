import { modelOf } from "../model/model.js";
import { FIELD_DIMENSIONS } from "../model/observations.js";
import type { Setup } from "../model/setup.js";
import { unitLabel } from "../model/units.js";
import type { Summary } from "../studies/results.js";
import { brief, counted, withUnit } from "../wording.js";

/** A summary for people: a title, then aligned rows of label and text. */
export function summaryLines(setup: Setup, summary: Summary, closingRows: readonly string[][]): string[] {
  const { observations, budget, errors } = summary;
  const rows: string[][] = timingRows(summary);
  const { updates, fullSteps = 0, steps } = summary;
  if (updates !== undefined)
    rows.push([
      "at full order",
      `${counted(fullSteps, "step")} (${brief((100 * fullSteps) / steps, 2)}%), ${counted(updates, "update")}`,
    ]);
  for (const { name, dimension } of observations ? setup.observations : []) {
    const value = observations?.[name] ?? null;
    rows.push([name, value === null ? "absent" : withUnit(value, unitLabel(setup.units, dimension))]);
  }
  for (const [field, dimension] of Object.entries(FIELD_DIMENSIONS).filter(([name]) => errors?.[name])) {
    const { nrmse = 0, finalRmse = 0 } = errors?.[field] ?? {};
    rows.push([
      `${field} error`,
      `NRMSE ${brief(nrmse, 2)}, final RMSE ${withUnit(finalRmse, unitLabel(setup.units, dimension), 2)}`,
    ]);
  }
  if (summary.estimate) rows.push(["estimated NRMSE", byName(summary.estimate)]);
  if (summary.validation && errors)
    rows.push([`NRMSE on ${summary.validation.runs} unseen runs`, byName(summary.validation.nrmse)]);
  if (summary.toleranceMet) rows.push(["tolerance", `${brief(summary.tolerance ?? 0)} is met`]);
  if (budget)
    rows.push([
      "budget closure",
      Object.entries(budget)
        .map(([name, closure]) => `${name} ${brief(closure, 1)}`)
        .join(", "),
    ]);
  return aligned(setup, [...rows, ...closingRows]);
}

export function byName(figures: Readonly<Record<string, number | null>>): string {
  return Object.entries(figures)
    .map(([name, value]) => `${name} ${value === null || !Number.isFinite(value) ? "unknown" : brief(value, 2)}`)
    .join(", ");
}

export function aligned(setup: Setup, rows: readonly string[][]): string[] {
  const { nodes, steps } = modelOf(setup);
  const extent = setup.schedule.scheme === "steady" ? "steady state" : counted(steps, "step");
  return titled(`${setup.name}: ${nodes} nodes, ${extent}`, rows);
}

export function titled(title: string, rows: readonly string[][]): string[] {
  const width = Math.max(...rows.map(([label]) => label.length));
  return [title, ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`)];
}

export function timingRows({
  seconds = {},
  modes,
  speedup,
  breakEven,
  fullRuns = 1,
}: Pick<Summary, "seconds" | "modes" | "speedup" | "breakEven" | "fullRuns">): string[][] {
  const rows: string[][] = [];
  if (seconds.full !== undefined) rows.push(["full model", duration(seconds.full)]);
  const ratio = speedup === undefined ? "" : `, a speed-up of ${brief(speedup, 3)}×`;
  if (seconds.reduced !== undefined) rows.push(["surrogate", duration(seconds.reduced) + ratio]);
  if (seconds.adaptive !== undefined) rows.push(["adaptive run", duration(seconds.adaptive) + ratio]);
  if (seconds.train !== undefined) {
    const payback =
      breakEven === undefined
        ? ""
        : breakEven === null
          ? ", never repaid"
          : `, repaid after ${counted(breakEven, "run")}`;
    rows.push(["training", `${duration(seconds.train)}${fullRuns > 1 ? ` with ${fullRuns} full runs` : ""}${payback}`]);
  }
  if (modes)
    rows.push([
      "modes",
      Object.entries(modes)
        .map(([field, count]) => `${field} ${count}`)
        .join(", "),
    ]);
  return rows;
}

export function duration(seconds: number): string {
  return seconds < 1 ? `${brief(1000 * seconds, 3)} ms` : `${brief(seconds, 3)} s`;
}

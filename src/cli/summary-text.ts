import { FIELD_DIMENSIONS } from "../model/observations.js";
import type { Setup } from "../model/setup.js";
import { unitLabel } from "../model/units.js";
import type { Summary } from "../studies/results.js";
import { brief, counted, withUnit } from "../wording.js";

/** A summary for people: a title, then aligned rows of label and text. */
export function summaryLines(setup: Setup, summary: Summary, closingRows: readonly string[][]): string[] {
  const { nodes, steps, observations, budget, errors } = summary;
  const rows: string[][] = timingRows(summary);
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
  if (summary.toleranceMet) rows.push(["tolerance", `${brief(summary.tolerance ?? 0)} is met`]);
  if (budget)
    rows.push([
      "budget closure",
      Object.entries(budget)
        .map(([name, closure]) => `${name} ${brief(closure, 1)}`)
        .join(", "),
    ]);
  rows.push(...closingRows);
  const width = Math.max(...rows.map(([label]) => label.length));
  const extent = setup.schedule.scheme === "steady" ? "steady state" : counted(steps, "step");
  return [
    `${setup.name}: ${nodes} nodes, ${extent}`,
    ...rows.map(([label, text]) => `  ${label.padEnd(width)}  ${text}`),
  ];
}

function timingRows({ seconds = {}, modes, speedup, breakEven }: Summary): string[][] {
  const rows: string[][] = [];
  if (seconds.full !== undefined) rows.push(["full model", duration(seconds.full)]);
  if (seconds.reduced !== undefined) {
    const ratio = speedup === undefined ? "" : `, a speed-up of ${brief(speedup, 3)}×`;
    rows.push(["surrogate", duration(seconds.reduced) + ratio]);
  }
  if (seconds.train !== undefined) {
    const payback =
      breakEven === undefined
        ? ""
        : breakEven === null
          ? ", never repaid"
          : `, repaid after ${counted(breakEven, "run")}`;
    rows.push(["training", duration(seconds.train) + payback]);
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

function duration(seconds: number): string {
  return seconds < 1 ? `${brief(1000 * seconds, 3)} ms` : `${brief(seconds, 3)} s`;
}

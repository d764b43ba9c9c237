import type { Model } from "../model/model.js";
import { unitLabel } from "../model/units.js";
import { errorOf } from "../studies/ensemble/checks.js";
import { ensemble } from "../studies/ensemble/ensemble.js";
import type { EnsembleSummary, Probability } from "../studies/ensemble/results.js";
import type { StudyOptions } from "../studies/study.js";
import { brief, counted } from "../wording.js";
import type { Flags } from "./flags.js";
import type { StudyReply } from "./studies.js";

const LEADING_INPUTS = 4;

export async function ensembleCommand(model: Model, options: StudyOptions, flags: Flags): Promise<StudyReply> {
  const { setup } = model;
  const { summary, times } = await ensemble(model, { ...options, members: flags.members });
  const { members, fullMembers, failedMembers, statistics, exceedance, sensitivity = {}, checks, speedup } = summary;
  const rows = [["members", `${members}: ${fullMembers} at full order, ${failedMembers} failed`]];
  for (const { name, dimension } of setup.observations) {
    const { members: present, mean, deviation, quantiles } = statistics[name];
    const spread = Object.entries(quantiles).map(
      ([share, value]) => `${brief(100 * Number(share))}% ${brief(value, 4)}`,
    );
    const unit = unitLabel(setup.units, dimension);
    const figures = `${brief(mean, 4)} ± ${brief(deviation, 2)}${unit && ` ${unit}`}; ${spread.join(", ")}`;
    rows.push([name, present === 0 ? "absent" : figures]);
  }
  for (const [name, { atEnd, atAnyTime }] of failedMembers < members ? Object.entries(exceedance) : [])
    rows.push([
      name,
      times.length > 1 ? `${percent(atAnyTime)} at any time, ${percent(atEnd)} at the end` : percent(atEnd),
    ]);
  for (const [name, inputs] of Object.entries(sensitivity)) {
    const leading = Object.entries(inputs)
      .filter(([, { total }]) => total.value >= 0)
      .sort(([, a], [, b]) => b.total.value - a.total.value)
      .slice(0, LEADING_INPUTS)
      .map(([input, { first, total }]) => `${input} ${first.value.toFixed(2)} (total ${total.value.toFixed(2)})`);
    rows.push([`Sobol indices of ${name}`, leading.join(", ") || "none"]);
  }
  if (summary.toleranceMet !== false && checks.length > 0) {
    const within = summary.tolerance === undefined ? "" : `, within ${brief(summary.tolerance)}`;
    const worst = Math.max(...checks.map(errorOf));
    rows.push(["full model", `repeated ${counted(checks.length, "member")}: NRMSE up to ${brief(worst, 2)}${within}`]);
  }
  if (speedup !== undefined) rows.push(["speed-up", `${brief(speedup, 3)}×, training included`]);
  return { summary, rows, shortfall: shortfallOf(summary) };
}

function percent({ probability, low, high }: Probability): string {
  const [value, from, to] = [probability, low, high].map((share) => brief(100 * share, 3));
  return `${value}% (${from} to ${to})`;
}

function shortfallOf({
  failures,
  failedMembers,
  members,
  toleranceMet,
  tolerance = 0,
  checks,
}: EnsembleSummary): string | undefined {
  const worst = Math.max(...checks.map(errorOf));
  if (toleranceMet === false)
    return Number.isNaN(worst)
      ? 'The full model fails on a member that the surrogate finished: see checks.csv.\n  "--full" shows how many such there are.'
      : `The surrogate's NRMSE, ${brief(worst, 3)}, misses the tolerance of ${brief(tolerance)}.\n  Narrow the distributions, relax reduction.tolerance, or use "--full".`;
  if (failures.length === 0) return undefined;
  const what = failedMembers > 0 ? `${failedMembers} of ${members} members` : "Some runs for the Sobol indices";
  return `${what} failed: see failures.csv.\n  The first: ${failures[0].cause}`;
}

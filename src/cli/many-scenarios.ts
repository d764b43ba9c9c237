import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { prepareFolder, writeAtomically } from "../formats/files.js";
import type { PredictOptions } from "../studies/predict.js";
import type { RunOptions } from "../studies/results.js";
import { verifySamples } from "../studies/samples.js";
import { readScenarios, scenarioCsv } from "../studies/scenario-table.js";
import { predictScenarios } from "../studies/scenarios.js";
import type { Surrogate } from "../studies/surrogate.js";
import { brief, counted } from "../wording.js";
import type { Flags, Reply } from "./flags.js";
import { aligned, byName, timingRows } from "./summary-text.js";

/** Without `out` the table itself is the result. */
export async function scenariosCommand(surrogate: Surrogate, file: string, options: PredictOptions): Promise<Reply> {
  const { setup } = surrogate.model;
  const path = options.out && join(options.out, "scenarios.csv");
  if (path && resolve(path) === resolve(file)) {
    const cause = "this would overwrite the table of scenarios";
    throw new InputError([{ file, setting: "--out", cause, remedy: "Choose another folder." }]);
  }
  const table = await readScenarios(setup, file);
  const twice = Object.keys(options.parameters ?? {}).find((name) => Object.hasOwn(table.scenarios[0], name));
  if (twice)
    throw new InputError([{ setting: `--set ${twice}`, cause: `${file} gives it too`, remedy: "Keep one of them." }]);
  if (options.out !== undefined) await prepareFolder(options.out);
  const rows = await predictScenarios(surrogate, table.scenarios, options);
  if (path) writeAtomically(path, scenarioCsv(table, rows));
  const count = (status: string): number => rows.filter((row) => row.status === status).length;
  const ofAll = (status: string): string => `${count(status)} of ${counted(rows.length, "scenario")}`;
  return {
    json: { scenarios: rows },
    lines: path
      ? aligned(setup, [
          ["scenarios", `${rows.length}, ${count("full")} by the full model`],
          ["results", path],
        ])
      : [...scenarioCsv(table, rows)].join("").trimEnd().split("\n"),
    warnings: count("doubtful") > 0 ? [`The results of ${ofAll("doubtful")} are doubtful: see their notes.`] : [],
    shortfall: count("failed") > 0 ? `${ofAll("failed")} failed: see their notes.` : undefined,
  };
}

export async function samplesCommand(
  surrogate: Surrogate,
  count: number,
  flags: Flags,
  options: RunOptions,
): Promise<Reply> {
  if (flags.set)
    throw new InputError([
      { setting: "--set", cause: "cannot go with --samples, which draws the values", remedy: "Keep one of them." },
    ]);
  const summary = await verifySamples(surrogate, count, { ...options, seed: flags.seed });
  const { errors, tolerance, withinTolerance = count, samples } = summary;
  const failed = samples.filter(({ failure }) => failure).length;
  const rows = [
    ...timingRows(summary),
    [
      `largest NRMSE of ${count}`,
      byName(Object.fromEntries(Object.entries(errors).map(([field, { nrmse }]) => [field, nrmse]))),
    ],
    ...(tolerance === undefined ? [] : [["tolerance", `${brief(tolerance)} is met by ${withinTolerance} of ${count}`]]),
    ...(options.out === undefined ? [] : [["report", join(options.out, "report.html")]]),
  ];
  const missed =
    withinTolerance < count
      ? `${count - withinTolerance} of ${counted(count, "scenario")} missed the tolerance.`
      : undefined;
  return {
    json: summary,
    lines: aligned(surrogate.model.setup, rows),
    shortfall: failed > 0 ? `${counted(failed, "scenario")} failed.` : missed,
  };
}

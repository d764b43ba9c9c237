import { dirname } from "node:path";
import type { Control } from "../execution/progress.js";
import type { Model } from "../model/model.js";
import { writePestFolder } from "../studies/pest/export.js";
import { confirm, runForward } from "../studies/pest/forward.js";
import type { RunOptions } from "../studies/results.js";
import { loadSurrogate } from "../studies/surrogate.js";
import { brief, counted } from "../wording.js";
import type { Flags, Reply } from "./flags.js";
import { aligned } from "./summary-text.js";

export async function pestCommand(model: Model, flags: Flags, options: RunOptions): Promise<Reply> {
  const surrogate = flags.surrogate === undefined ? undefined : await loadSurrogate(flags.surrogate);
  const folder = await writePestFolder(model, options.out ?? "", { ...options, full: flags.full, surrogate });
  const { controlFile, problem, training, warnings } = folder;
  const counts = {
    parameters: problem.parameters.length,
    measurements: problem.observations.length - problem.estimates.length,
    priorEquations: problem.equations.length,
  };
  const sizes = [counted(counts.parameters, "parameter"), counted(counts.measurements, "measurement")];
  const rows = [
    ["case", [...sizes, counted(counts.priorEquations, "prior equation")].join(", ")],
    ["control file", controlFile],
    ["next", `run PEST or PEST++ on it, in ${dirname(controlFile)}`],
  ];
  return {
    json: { controlFile, ...counts, training },
    lines: aligned(model.setup, rows),
    warnings,
    shortfall:
      training?.toleranceMet === false
        ? 'The surrogate misses its tolerance.\n  Narrow the ranges, relax reduction.tolerance, or use "--full".'
        : undefined,
  };
}

export async function pestRunCommand(file: string, flags: Flags, control: Control): Promise<Reply> {
  if (flags.confirm === undefined) {
    const output = await runForward(file, flags.full === true, control);
    return { json: { output }, lines: [`Wrote ${output}.`] };
  }
  const found = await confirm(file, flags.confirm, control);
  const { surrogate } = found;
  const fit = ({ rmse, objective }: typeof surrogate | typeof found = found): string =>
    `RMSE ${brief(rmse, 4)}, weighted squares ${brief(objective, 5)}`;
  const lines = [
    ...Object.entries(found.parameters).map(([name, value]) => `${name} = ${brief(value)}`),
    `Full model: ${fit(found)}`,
    ...(surrogate
      ? [`Surrogate: ${fit(surrogate)}, and up to ${brief(surrogate.largestDifference, 2)} from the full model`]
      : []),
  ];
  return { json: found, lines };
}

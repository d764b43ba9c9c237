// The model as PEST sees it: parameters in, and a number for each measurement out.
import { rmSync } from "node:fs";
import { dirname, join } from "node:path";
import { dot } from "../../../numerics/dense/vector.js";
import type { TrialSpace } from "../../../rom/trial-space.js";
import { SolveError } from "../../errors.js";
import type { Control } from "../../execution/progress.js";
import type { Run } from "../../execution/run.js";
import { startFullRun } from "../../execution/scenario-run.js";
import { readText, writeAtomically } from "../../formats/files.js";
import { outputFile, readParameterFile } from "../../formats/pest/model-files.js";
import { definitionOf } from "../../model/definition-entry.js";
import type { Values } from "../../model/scenario.js";
import { atValues, buildSetup, type Setup } from "../../model/setup.js";
import { withUnit } from "../../wording.js";
import { interpolation } from "../calibration/interpolation.js";
import { solveErrorOf } from "../failure.js";
import { adaptedTo } from "../other-values.js";
import { ReducedRun } from "../runs.js";
import { loadSurrogate } from "../surrogate.js";
import type { Trained } from "../trained.js";
import { damagedCase, FILES, type PestCase, readCase } from "./case-file.js";

// A bound comes back from PEST with round-off, of single precision if it was read from a .par file.
const BOUND_ROUND_OFF = 1e-6;
/** PEST reads no infinity. */
const NO_ESTIMATE = 1e10;

/** How well one model fits the measurements. The objective is PEST's, without the prior information. */
export interface Fit {
  readonly rmse: number;
  readonly objective: number;
}

export interface Confirmation extends Fit {
  readonly parameters: Values;
  readonly surrogate?: Fit & { readonly largestDifference: number };
}

/** A folder's case, at the values in one file. */
class Forward {
  private constructor(
    private readonly file: string,
    readonly pestCase: PestCase,
    readonly values: Values,
    private readonly setup: Setup,
    readonly surrogate?: Trained,
  ) {}

  static async open(file: string, pestCase: PestCase, parameterFile: string): Promise<Forward> {
    const { parameters, held, model } = pestCase;
    const names = parameters.map(({ pest }) => pest);
    const read = readParameterFile(parameterFile, await readText(parameterFile), names);
    const chosen = parameters.map(({ name, range: [low, high] }, index) => {
      const bounded = Math.min(high, Math.max(low, read[index]));
      const slack = BOUND_ROUND_OFF * (Math.abs(bounded) || high - low);
      return [name, Math.abs(read[index] - bounded) <= slack ? bounded : read[index]];
    });
    const values = { ...held, ...Object.fromEntries(chosen) };
    if (!model) {
      const { trained } = await loadSurrogate(join(dirname(file), FILES.surrogate));
      return new Forward(file, pestCase, values, trained.setup, trained);
    }
    const { contents, ...entry } = model;
    const definition = definitionOf(entry, (place) => Buffer.from(contents[place] ?? "", "base64"));
    return new Forward(
      file,
      pestCase,
      values,
      buildSetup({ ...definition, overrides: { ...entry.overrides, ...values } }),
    );
  }

  async full(control: Control): Promise<Float64Array> {
    const setup = this.surrogate ? atValues(this.setup, this.values) : this.setup;
    return this.simulated(setup, startFullRun(setup, []), control);
  }

  async reduced(surrogate: Trained, control: Control): Promise<{ simulated: Float64Array; estimate: number[] }> {
    const { setup, reduction, calibration } = adaptedTo(surrogate, this.values).trained;
    const run = new ReducedRun(setup, reduction);
    run.start();
    const simulated = await this.simulated(setup, run, control, reduction.space);
    return { simulated, estimate: run.estimate(calibration) };
  }

  private async simulated(setup: Setup, run: Run, control: Control, space?: TrialSpace): Promise<Float64Array> {
    const measurements = this.pestCase.measurements.map(({ observation: name, time }) => {
      const observation = setup.observations.findIndex((each) => each.name === name);
      if (observation < 0) throw damagedCase(this.file, `its model observes no "${name}"`);
      return { observation, time };
    });
    await run.proceed(space ? "surrogate" : "full model", control);
    const stop = solveErrorOf(setup, run, space) ?? control.signal?.reason;
    if (stop !== undefined) throw stop;
    const simulated = interpolation(setup.schedule.times, measurements)(run.observations);
    const absent = this.pestCase.measurements.find((_, index) => !Number.isFinite(simulated[index]));
    if (!absent) return simulated;
    const when = withUnit(absent.time, setup.units.time ?? "");
    const message = `At these values the model has no ${absent.observation} at time ${when}, so the run counts as failed.`;
    throw new SolveError(message, absent.time, absent.observation);
  }
}

/** One run for PEST. If it fails there is no output file, which is how PEST knows. Returns that file's path. */
export async function runForward(file: string, isFull: boolean, control: Control): Promise<string> {
  const [input, output] = [FILES.input, FILES.output].map((name) => join(dirname(file), name));
  const pestCase = await readCase(file);
  rmSync(output, { force: true });
  const forward = await Forward.open(file, pestCase, input);
  const { surrogate } = forward;
  const { simulated, estimate } =
    surrogate && !isFull
      ? await forward.reduced(surrogate, control)
      : { simulated: await forward.full(control), estimate: [] };
  const finite = (value: number = 0): number => (Number.isFinite(value) ? value : NO_ESTIMATE);
  const rows = [
    ...pestCase.measurements.map(({ pest }, index) => [pest, simulated[index]] as const),
    ...pestCase.estimates.map((name, field) => [name, finite(estimate[field])] as const),
  ];
  writeAtomically(output, [outputFile(rows)]);
  return output;
}

/** What the full model says of the values that PEST has found. */
export async function confirm(file: string, parameterFile: string, control: Control): Promise<Confirmation> {
  const forward = await Forward.open(file, await readCase(file), parameterFile);
  const { measurements } = forward.pestCase;
  const fitOf = (simulated: Float64Array): Fit => {
    const residuals = simulated.map((value, index) => value - measurements[index].value);
    const weighted = residuals.map((residual, index) => residual * measurements[index].weight);
    return { rmse: Math.sqrt(dot(residuals, residuals) / residuals.length), objective: dot(weighted, weighted) };
  };
  const full = await forward.full(control);
  const reduced = forward.surrogate && (await forward.reduced(forward.surrogate, control)).simulated;
  return {
    parameters: forward.values,
    ...fitOf(full),
    surrogate: reduced && {
      ...fitOf(reduced),
      largestDifference: reduced.reduce((most, value, index) => Math.max(most, Math.abs(value - full[index])), 0),
    },
  };
}

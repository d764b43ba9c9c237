import { rmSync } from "node:fs";
import { join } from "node:path";
import { type Column, columnsOf, csvChunks } from "../../formats/csv.js";
import { writeAtomically } from "../../formats/files.js";
import { valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { observationColumns } from "../search/full-runs.js";
import type { Fit } from "./fit.js";
import type { Misfit } from "./misfit.js";
import { type CalibrationSummary, drawsOf } from "./summary.js";

/** All that a calibration has found. */
export interface Calibrated {
  readonly setup: Setup;
  readonly misfit: Misfit;
  readonly fit: Fit;
  readonly summary: CalibrationSummary;
}

const POSTERIOR_FILE = "posterior.csv";
export const RESULT_FILE: RegExp = /^(parameters|correlations|residuals|observations|candidates|posterior)\.csv$/;

export function writeTables(folder: string, { setup, misfit, fit, summary }: Calibrated): void {
  const { parameters, measurements } = misfit.plan;
  const { best, rounds, posterior } = fit;
  const names = parameters.map(({ name }) => name);
  const simulated = misfit.simulated(best.observed);
  const write = (file: string, columns: readonly Column[]): void =>
    writeAtomically(join(folder, file), csvChunks(columns));
  write(
    "parameters.csv",
    columnsOf({
      name: names,
      value: names.map((name) => summary.parameters[name]),
      lower: names.map((name) => summary.intervals[name][0]),
      upper: names.map((name) => summary.intervals[name][1]),
      start: parameters.map(({ value }) => value),
      identified: names.map((name) => (summary.unidentified.includes(name) ? "no" : "yes")),
    }),
  );
  write("correlations.csv", [
    { name: "name", values: names },
    ...names.map((name) => ({ name, values: names.map((other) => summary.correlations[name][other]) })),
  ]);
  write(
    "residuals.csv",
    columnsOf({
      observation: measurements.map(({ observation }) => setup.observations[observation].name),
      time: measurements.map(({ time }) => time),
      measured: measurements.map(({ value }) => value),
      simulated,
      residual: measurements.map(({ value }, i) => value - simulated[i]),
      weight: measurements.map(({ weight }) => weight),
    }),
  );
  write("observations.csv", observationColumns(setup, best.observed));
  write("candidates.csv", [
    ...names.map((name) => ({ name, values: rounds.map(({ place }) => valuesAt(parameters, place)[name]) })),
    {
      name: "merit above best",
      values: rounds.map(({ merit }) => (merit < Infinity ? merit - misfit.merit(best) : Number.NaN)),
    },
    {
      name: "outcome",
      values: rounds.map(({ merit, isAccepted }) =>
        isAccepted ? "accepted" : merit < Infinity ? "rejected" : "failed",
      ),
    },
  ]);
  if (posterior)
    write(
      POSTERIOR_FILE,
      names.map((name, axis) => ({ name, values: drawsOf(misfit, posterior, axis).flat() })),
    );
  // The draws of an earlier calibration would pass for this one's.
  else rmSync(join(folder, POSTERIOR_FILE), { force: true });
}

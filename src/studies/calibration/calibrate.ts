import { join } from "node:path";
import { writeAtomically } from "../../formats/files.js";
import { readCalibration } from "../../model/calibration.js";
import { withOverrides } from "../../model/disk.js";
import type { Model } from "../../model/model.js";
import { checkInputsAreSafe } from "../input-safety.js";
import { withFullRuns } from "../search/full-runs.js";
import { effortOf, meansOf, type StudyOptions } from "../study.js";
import { fit } from "./fit.js";
import { Misfit } from "./misfit.js";
import { type CalibrationSummary, summarize } from "./summary.js";
import { RESULT_FILE, writeTables } from "./tables.js";

/** Fits parameters to the data of the model's `calibration`. A search that does not settle still returns: see `converged`. */
export async function calibrate(model: Model, options: StudyOptions = {}): Promise<CalibrationSummary> {
  const start = performance.now();
  const setup = withOverrides(model.setup, options.parameters);
  const plan = readCalibration(setup);
  const tables = setup.entries.calibration?.data.flatMap((entry) => entry?.file ?? []);
  checkInputsAreSafe(setup.definition, options.out, RESULT_FILE, tables);
  const means = meansOf(
    setup,
    plan.parameters.map(({ name }) => name),
    options,
  );
  const misfit = new Misfit(setup, plan);
  return withFullRuns(setup, options, async (runs) => {
    const found = await fit(setup, misfit, means, runs, options);
    const warnings = [...setup.warnings, ...plan.warnings, ...means.warnings];
    const summary = summarize(setup, misfit, found, effortOf(setup, start, runs, found.surrogate), warnings);
    if (options.out !== undefined) {
      const calibrated = { setup, misfit, fit: found, summary };
      writeTables(options.out, calibrated);
      const { calibrationReport } = await import("../../report/studies/calibration.js");
      writeAtomically(join(options.out, "report.html"), [calibrationReport(calibrated)]);
    }
    return summary;
  });
}

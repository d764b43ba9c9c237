import { join } from "node:path";
import { writeAtomically } from "../../formats/files.js";
import { withOverrides } from "../../model/disk.js";
import { namesOf } from "../../model/ensemble/inputs.js";
import type { Model } from "../../model/model.js";
import { readOptimization } from "../../model/optimization.js";
import { checkInputsAreSafe } from "../input-safety.js";
import { withFullRuns } from "../search/full-runs.js";
import { effortOf, meansOf, type StudyOptions } from "../study.js";
import { Models } from "./case-models.js";
import { findOptimum } from "./optimum.js";
import { type OptimizationSummary, summarize } from "./summary.js";
import { RESULT_FILE, writeTables } from "./tables.js";

/** Finds the best decisions of the model's `optimization`. It still returns without any: see `feasible` and `converged`. */
export async function optimize(model: Model, options: StudyOptions = {}): Promise<OptimizationSummary> {
  const start = performance.now();
  const setup = withOverrides(model.setup, options.parameters);
  const plan = readOptimization(setup);
  const inputs = plan.reliability?.inputs ?? [];
  const tables = inputs.flatMap((input) => (input.kind === "table" ? input.file : []));
  checkInputsAreSafe(setup.definition, options.out, RESULT_FILE, tables);
  const means = meansOf(setup, [...plan.decisions.map(({ name }) => name), ...inputs.flatMap(namesOf)], options);
  return withFullRuns(setup, options, async (runs) => {
    const models = new Models(setup, plan.decisions, means, runs, options);
    const optimum = await findOptimum(setup, plan, models);
    const warnings = [...setup.warnings, ...plan.warnings, ...means.warnings];
    const summary = summarize(setup, optimum, effortOf(setup, start, runs, models.reduced), warnings);
    if (options.out !== undefined) {
      writeTables(options.out, { setup, optimum, summary });
      const { optimizationReport } = await import("../../report/studies/optimization.js");
      writeAtomically(join(options.out, "report.html"), [optimizationReport({ setup, optimum, summary })]);
    }
    return summary;
  });
}

import { Comparison } from "./comparison.js";
import { adaptedTo } from "./other-values.js";
import { frameSteps } from "./outcome.js";
import { OutputFolder } from "./output-folder.js";
import type { RunOptions, Verification } from "./results.js";
import { conclude, FullStage, withComparison } from "./stages.js";
import type { Surrogate } from "./surrogate.js";

/** Runs the full model and the surrogate, and compares them at every node and step. */
export async function verify(surrogate: Surrogate, options: RunOptions = {}): Promise<Verification> {
  const { trained, warnings } = adaptedTo(surrogate.trained, options.parameters);
  const { setup, reduction } = trained;
  const folder = await OutputFolder.open(setup, options.out);
  const comparison = new Comparison(setup, reduction, folder ? frameSteps(setup) : []);
  const simulated = await new FullStage(setup, folder, [comparison]).complete(options, warnings);
  const outcome = await withComparison(simulated, trained, comparison, options);
  return { full: outcome.full.solution, reduced: outcome.reduced.solution, summary: await conclude(outcome, folder) };
}

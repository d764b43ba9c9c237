import { Engine, type Trajectory } from "../browser/engine.js";
import { InputError } from "../errors.js";
import type { Control } from "../execution/progress.js";
import { readConstraints } from "../model/constraints.js";
import type { Setup } from "../model/setup.js";
import { doubtOf, forecastWarnings } from "../studies/doubts.js";
import type { Adapted } from "../studies/other-values.js";
import type { Trained } from "../studies/trained.js";
import { needsScenarios } from "../studies/trainer.js";
import { outlineOf } from "./describe.js";
import { renderExplorer } from "./document.js";
import { cargoOf } from "./rounding.js";
import { survey } from "./survey.js";

/** Many mail servers stop at 25 MB, and an attachment grows by a third on its way. */
const MAILABLE_BYTES = 18e6;

/** The page, and what its author should know. Those warnings that bear on its numbers are in the page too. */
export async function composePage(adapted: Adapted, control: Control): Promise<{ page: string; warnings: string[] }> {
  const { trained } = adapted;
  const engine = new Engine(trained);
  const surveyed = await survey(engine, control);
  const cautions = [...adapted.warnings, ...untrainedRanges(trained), ...unreadLimits(trained.setup)];
  const page = renderExplorer(trained, outlineOf(engine, surveyed), cargoOf(trained, surveyed), cautions);
  return {
    page,
    warnings: [
      ...cautions,
      ...forecastWarnings(trained),
      ...trialWarnings(engine, surveyed),
      ...(trained.setup.varied.length === 0
        ? ["The page has no sliders: give parameters a range, and train again."]
        : []),
      ...(page.length > MAILABLE_BYTES ? ["The page may be too large for an e-mail."] : []),
    ],
  };
}

/** An adaptive run saves what it learnt in one scenario. */
function untrainedRanges({ setup, validation }: Trained): string[] {
  return needsScenarios(setup) && !validation
    ? ["The surrogate was not tested over the sliders’ ranges. The error may be far larger than its estimate."]
    : [];
}

/** Training does not read the constraints, so a surrogate may hold faulty ones. */
function unreadLimits(setup: Setup): string[] {
  const reader = setup.newReader();
  readConstraints(reader, setup);
  try {
    reader.source.throwIfFaulty();
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ setting, cause }) => `A limit cannot be checked. ${setting}: ${cause}.`);
  }
}

function trialWarnings(engine: Engine, surveyed: readonly Trajectory[]): string[] {
  const [opening, ...others] = surveyed.map((trajectory) => doubtOf(engine.trained, engine.estimate(trajectory)));
  const doubted = others.filter((doubt) => doubt).length;
  return [
    ...(opening ? [`The page opens with a warning. ${opening}`] : []),
    ...(doubted > 0 ? [`The page warns of its error in ${doubted} of ${others.length} extreme scenarios.`] : []),
  ];
}

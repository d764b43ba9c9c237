import { formatDiagnostic, InputError } from "../errors.js";
import { pause } from "../execution/progress.js";
import { startFullRun } from "../execution/scenario-run.js";
import type { ParameterValues } from "../model/definition.js";
import { doubtOf, forecastWarnings } from "./doubts.js";
import { solveErrorOf } from "./failure.js";
import { type Adapted, adaptedTo } from "./other-values.js";
import { checkFallback, type PredictOptions } from "./predict.js";
import { ReducedRun } from "./runs.js";
import type { Surrogate } from "./surrogate.js";
import { byField, type Trained } from "./trained.js";

export interface ScenarioRow {
  readonly parameters: ParameterValues;
  /** At the last time; null if absent, or if the run failed. */
  readonly observations: Readonly<Record<string, number | null>>;
  /** By field; null if there is none. */
  readonly estimate: Readonly<Record<string, number | null>>;
  /** "doubtful" is outside the trained ranges or above the tolerance, and "full" the full model's result. */
  readonly status: "ok" | "doubtful" | "full" | "failed";
  /** Why it is not "ok". */
  readonly note?: string;
}

/** One row per scenario, in order. One that fails, or whose values the model cannot take, is listed like any other. */
export async function predictScenarios(
  surrogate: Surrogate,
  scenarios: readonly ParameterValues[],
  options: Omit<PredictOptions, "out"> = {},
): Promise<ScenarioRow[]> {
  const { trained } = surrogate;
  if (options.fallback) checkFallback(trained);
  // A fault in the values that all share, or in a name, is not that of one row.
  adaptedTo(trained, options.parameters);
  const isDeclared = (name: string): boolean => trained.setup.parameters.some((each) => each.name === name);
  for (const given of scenarios) if (!Object.keys(given).every(isDeclared)) adaptedTo(trained, given);

  const rows: ScenarioRow[] = [];
  const shared = new ReducedRun(trained.setup, trained.reduction);
  for (const [done, given] of scenarios.entries()) {
    await pause(options, { stage: "scenarios", done, total: scenarios.length });
    const parameters = { ...options.parameters, ...given };
    try {
      rows.push(rowOf(trained, parameters, await findingsOf(adaptedTo(trained, parameters), shared, options)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      const [{ setting, cause }] = error.diagnostics;
      rows.push(rowOf(trained, parameters, { status: "failed", note: formatDiagnostic({ setting, cause }) }));
    }
  }
  return rows;
}

interface Findings extends Pick<ScenarioRow, "status" | "note"> {
  readonly observations?: readonly Float64Array[];
  readonly estimate?: readonly number[];
}

/** `shared` serves every scenario that leaves the model as it was built. */
async function findingsOf(
  { trained, warnings }: Adapted,
  shared: ReducedRun,
  { fallback, signal }: PredictOptions,
): Promise<Findings> {
  const { setup, reduction } = trained;
  const run = setup.model === shared.setup.model ? Object.assign(shared, { setup }) : new ReducedRun(setup, reduction);
  run.start();
  const estimate = run.advance(run.times.length) ? run.estimate(trained.calibration) : undefined;
  const doubt = doubtOf(trained, estimate);
  const full = fallback && doubt ? startFullRun(setup, []) : undefined;
  await full?.proceed("full model", { signal });
  signal?.throwIfAborted();
  const error = full ? solveErrorOf(setup, full) : solveErrorOf(setup, run, reduction.space);
  if (error) return { status: "failed", note: error.message.split("\n")[0] };
  if (full) return { status: "full", note: doubt, observations: full.observations };
  const note = [...warnings, ...forecastWarnings(trained), ...(doubt ? [doubt] : [])].join(" ");
  return { status: note ? "doubtful" : "ok", note, observations: run.observations, estimate };
}

function rowOf({ setup }: Trained, parameters: ParameterValues, findings: Findings): ScenarioRow {
  const { observations, estimate, status, note } = findings;
  const finite = (value: number = Number.NaN): number | null => (Number.isFinite(value) ? value : null);
  return {
    parameters,
    observations: Object.fromEntries(
      setup.observations.map(({ name }, index) => [name, finite(observations?.[index].at(-1))]),
    ),
    estimate: byField(
      setup,
      setup.model.problem.fields.map((_, field) => finite(estimate?.[field])),
    ),
    status,
    ...(note && { note }),
  };
}

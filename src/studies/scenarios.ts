import { InputError } from "../errors.js";
import { pause } from "../execution/progress.js";
import { startFullRun } from "../execution/scenario-run.js";
import { csvChunks } from "../formats/csv.js";
import { readBytes } from "../formats/files.js";
import { readTable } from "../formats/table/table.js";
import { quantities } from "../model/data/columns.js";
import type { ParameterValues } from "../model/definition.js";
import type { Setup } from "../model/setup.js";
import { listed, nearest } from "../wording.js";
import { adaptedTo } from "./adaptation.js";
import { solveErrorOf } from "./failure.js";
import { checkFallback, doubtOf, type PredictOptions } from "./predict.js";
import { ReducedRun } from "./runs.js";
import type { Surrogate } from "./surrogate.js";
import { byField } from "./trained.js";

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

/** One row per scenario, in order. A scenario that fails is listed like any other. */
export async function predictScenarios(
  surrogate: Surrogate,
  scenarios: readonly ParameterValues[],
  options: Omit<PredictOptions, "out"> = {},
): Promise<ScenarioRow[]> {
  if (options.fallback) checkFallback(surrogate.trained);
  const rows: ScenarioRow[] = [];
  const shared = new ReducedRun(surrogate.trained.setup, surrogate.trained.reduction);
  for (const [done, given] of scenarios.entries()) {
    await pause(options, { stage: "scenarios", done, total: scenarios.length });
    const parameters = { ...options.parameters, ...given };
    const { trained, warnings } = adaptedTo(surrogate.trained, parameters);
    const { setup, reduction } = trained;
    const run =
      setup.model === shared.setup.model ? Object.assign(shared, { setup }) : new ReducedRun(setup, reduction);
    run.start();
    const estimate = run.advance(run.times.length) ? run.estimate(trained.calibration) : undefined;
    const doubt = doubtOf(trained, estimate);
    const full = options.fallback && doubt ? startFullRun(setup, []) : undefined;
    await full?.proceed("full model", { signal: options.signal });
    options.signal?.throwIfAborted();
    const error = full ? solveErrorOf(setup, full) : solveErrorOf(setup, run, reduction.space);
    const finite = (value: number | undefined): number | null =>
      value !== undefined && Number.isFinite(value) ? value : null;
    const note = error?.message.split("\n")[0] ?? doubt ?? warnings[0];
    rows.push({
      parameters,
      observations: Object.fromEntries(
        setup.observations.map(({ name }, index) => [
          name,
          error ? null : finite((full ?? run).observations[index].at(-1)),
        ]),
      ),
      estimate: byField(
        setup,
        trained.calibration.map((_, field) => finite(full ? undefined : estimate?.[field])),
      ),
      status: error ? "failed" : full ? "full" : note ? "doubtful" : "ok",
      ...(note && { note }),
    });
  }
  return rows;
}

/** @internal */
export interface ScenarioTable {
  readonly scenarios: ParameterValues[];
  /** The columns of text, such as a scenario's name, which are passed through. */
  readonly labels: { name: string; values: string[] }[];
}

/**
 * A column of numbers must name a parameter, or a slip in its heading would go unseen.
 * @internal
 */
export async function readScenarios({ parameters, units }: Setup, file: string): Promise<ScenarioTable> {
  const table = readTable(await readBytes(file), file);
  const names = parameters.map(({ name }) => name);
  const labels: ScenarioTable["labels"] = [];
  const columns = table.columns.flatMap((column) => {
    const heading = column.name ?? "";
    const parameter =
      parameters.find(({ name }) => name === heading) ?? parameters.find(({ name }) => table.find(name) === column);
    if (parameter)
      return {
        name: parameter.name,
        ...quantities(table, column, units, { dimension: parameter.expression.dimension }, { key: "unit" }),
      };
    if (table.kind(column) === "number" && !/^(id|name|scenario|run)$/i.test(heading)) {
      const guess = nearest(heading, names);
      throw table.error(
        "its heading names no parameter",
        guess ? `Did you mean "${guess}"?` : `The parameters are ${listed(names)}.`,
        column,
      );
    }
    labels.push({ name: heading, values: table.texts(column) });
    return [];
  });
  if (columns.length === 0)
    throw new InputError([
      { file, cause: "no column names a parameter", remedy: `Head the columns with any of ${listed(names)}.` },
    ]);
  return {
    labels,
    scenarios: Array.from(columns[0].values, (_, row) =>
      Object.fromEntries(columns.map(({ name, values }) => [name, values[row]])),
    ),
  };
}

/** @internal */
export function scenarioCsv({ labels }: ScenarioTable, rows: readonly ScenarioRow[]): Iterable<string> {
  const group = (
    key: "parameters" | "observations" | "estimate",
    prefix: string = "",
  ): { name: string; values: (string | number)[] }[] =>
    Object.keys(rows[0]?.[key] ?? {}).map((name) => ({
      name: prefix + name,
      values: rows.map((row) => row[key][name] ?? Number.NaN),
    }));
  const texts = (["status", "note"] as const).map((name) => ({ name, values: rows.map((row) => row[name] ?? "") }));
  return csvChunks([
    ...labels,
    ...group("parameters"),
    ...group("observations"),
    ...group("estimate", "estimate."),
    ...texts,
  ]);
}

import { join } from "node:path";
import { BasisRows } from "../../rom/basis-rows.js";
import { estimatesOf } from "../../rom/calibration.js";
import { coefficientStarts } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import { csvChunks } from "../formats/csv.js";
import { readBytes, writeAtomically } from "../formats/files.js";
import { npyHeader } from "../formats/npy.js";
import { parseNumber } from "../formats/table/numbers.js";
import { withoutSettings } from "../formats/table/remedies.js";
import { readTable } from "../formats/table/table.js";
import type { Values } from "../model/scenario.js";
import { brief, suggestion } from "../wording.js";
import { type Cases, readCases } from "./cases.js";
import { checkCases, Evaluator, extrapolations, named, nodeCount, type SnapshotSurrogate } from "./surrogate.js";

type Wanted = Pick<Cases, "rows" | "runs">;

export interface PredictedRun {
  readonly parameters: Values;
  /** By field. */
  readonly estimate: Readonly<Record<string, number>>;
  /** Why it is not to be trusted. */
  readonly doubts: readonly string[];
}

/** One run at the values of `--set`, or those of a table of scenarios, which may give times too. */
export async function wantedCases(
  surrogate: SnapshotSurrogate,
  settings: Readonly<Record<string, string>>,
  scenarios: string | undefined,
): Promise<Wanted> {
  const { parameters, times } = surrogate;
  const names = parameters.map(({ name }) => name);
  const choices = (name: string): string => (names.length > 0 ? suggestion(name, names) : "It has no parameters.");
  const values = Object.fromEntries(parameters.map(({ name, value }) => [name, value]));
  for (const [name, text] of Object.entries(settings)) {
    const fault = (cause: string, remedy: string): InputError =>
      new InputError([{ setting: `--set ${name}`, cause, remedy }]);
    const parameter = parameters.find((each) => each.name === name);
    if (!parameter) throw fault(`the surrogate was not trained on a parameter "${name}"`, choices(name));
    values[name] = text.includes(",") ? Number.NaN : parseNumber(text.trim());
    if (!Number.isFinite(values[name]))
      throw fault(`"${text}" is not a plain number`, "Write one such as 2.5, in the unit of the snapshots.");
    if (parameter.isLogarithmic && values[name] <= 0) throw fault(`${text} has no logarithm`, "Make it positive.");
  }
  if (scenarios === undefined) {
    const rows = (times ?? [0]).map((time) => ({ values, time }));
    return { rows, runs: [[...rows.keys()]] };
  }
  const table = readTable(await readBytes(scenarios), scenarios);
  const cases = withoutSettings(["missing", "decimal"], () =>
    readCases(table, parameters, times && { values: times }, values),
  );
  const [stray] = cases.unused;
  if (stray) throw table.error("its heading names no parameter", choices(stray.name), stray);
  checkCases(surrogate, cases, scenarios);
  return cases;
}

export function predictRuns(surrogate: SnapshotSurrogate, { rows, runs }: Wanted): PredictedRun[] {
  const { tolerance = Infinity, training } = surrogate;
  const evaluator = new Evaluator(surrogate);
  return runs.map((run) => {
    const { values } = rows[run[0]];
    const times = run.map((row) => rows[row].time);
    const estimate = estimatesOf(evaluator.gaps(values, times), training.calibration);
    const largest = Math.max(...estimate);
    const excess = `The estimated NRMSE, ${brief(largest, 2)}, exceeds the tolerance of ${brief(tolerance)}.`;
    const doubts = [...extrapolations(surrogate, values, times), ...(largest <= tolerance ? [] : [excess])];
    return { parameters: values, estimate: named(surrogate, estimate), doubts };
  });
}

/** The table of snapshots, that of the last one at each node, and then an array for each field. */
export function predictionFiles({ fields }: SnapshotSurrogate, folder: string): string[] {
  return [".csv", "-final.csv", ...fields.map(({ name }) => `-${name}.npy`)].map((end) =>
    join(folder, `predicted${end}`),
  );
}

/** The fields go to the disk a snapshot at a time. */
export function writePrediction(
  surrogate: SnapshotSurrogate,
  { rows, runs }: Wanted,
  predicted: readonly PredictedRun[],
  folder: string,
): void {
  const { parameters, fields, times, coordinates, reduction } = surrogate;
  const [tablePath, finalPath, ...arrayPaths] = predictionFiles(surrogate, folder);
  const nodes = nodeCount(surrogate);
  const starts = coefficientStarts(reduction.space);
  const evaluator = new Evaluator(surrogate);
  const finals = fields.map(({ name }, field) => {
    const offset = reduction.space.offset.subarray(field * nodes, (field + 1) * nodes);
    const basis = new BasisRows({ offset, fields: [reduction.space.fields[field]] });
    let last = offset;
    function* chunks(): Generator<Uint8Array> {
      yield npyHeader([rows.length, nodes], "<f8");
      for (const { values, time } of rows) {
        last = basis.expand(evaluator.coefficients(values, time).subarray(starts[field], starts[field + 1]));
        yield new Uint8Array(last.buffer, last.byteOffset, last.byteLength);
      }
    }
    writeAtomically(arrayPaths[field], chunks());
    return { name, values: last };
  });
  writeAtomically(finalPath, csvChunks([...coordinates, ...finals]));
  const owners = new Array<PredictedRun>(rows.length);
  for (const [index, run] of runs.entries()) for (const row of run) owners[row] = predicted[index];
  const columns = [
    ...parameters.map(({ name }) => ({ name, values: rows.map(({ values }) => values[name]) })),
    ...(times ? [{ name: "time", values: rows.map(({ time }) => time) }] : []),
    ...fields.map(({ name }) => ({ name: `estimate.${name}`, values: owners.map(({ estimate }) => estimate[name]) })),
    { name: "note", values: owners.map(({ doubts }) => doubts[0] ?? "") },
  ];
  writeAtomically(tablePath, csvChunks(columns));
}

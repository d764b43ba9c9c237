import { estimatesOf } from "../../rom/calibration.js";
import { InputError } from "../errors.js";
import type { Control } from "../execution/progress.js";
import type { Values } from "../model/scenario.js";
import { counted, listed } from "../wording.js";
import { errorsOf, project } from "./projected.js";
import type { SnapshotSet } from "./snapshot-set.js";
import { checkCases, Evaluator, extrapolations, named, nodeCount, type SnapshotSurrogate } from "./surrogate.js";

export interface CheckedRun {
  readonly parameters: Values;
  /** By field. */
  readonly nrmse: Readonly<Record<string, number>>;
  readonly estimate: Readonly<Record<string, number>>;
}

/** Compares a surrogate with further snapshots, run by run. */
export async function verifyOnSnapshots(
  surrogate: SnapshotSurrogate,
  given: SnapshotSet,
  control: Control,
): Promise<{ samples: CheckedRun[]; warnings: string[] }> {
  const set = matching(surrogate, given);
  const projected = await project(set, surrogate.reduction.space, control);
  const evaluator = new Evaluator(surrogate);
  const { calibration } = surrogate.training;
  const samples = set.runs.map((run) => {
    const { errors, gaps } = errorsOf(surrogate, evaluator, set, projected, { run, rows: run });
    const estimate = estimatesOf(gaps, calibration);
    return {
      parameters: set.rows[run[0]].values,
      nrmse: named(surrogate, errors),
      estimate: named(surrogate, estimate),
    };
  });
  const outside = set.runs.filter((run) =>
    run.some((row) => extrapolations(surrogate, set.rows[row].values, [set.rows[row].time]).length > 0),
  );
  const note = `${outside.length} of ${counted(samples.length, "run")} went outside the trained ranges or times.`;
  return { samples, warnings: [...set.warnings, ...(outside.length > 0 ? [note] : [])] };
}

/** The set with its fields in the surrogate's order. Throws an InputError unless they describe the same things. */
function matching(surrogate: SnapshotSurrogate, set: SnapshotSet): SnapshotSet {
  const { source } = set;
  const paths = { parameters: ["parameters"], fields: ["reduction", "snapshots", "fields"] };
  for (const key of ["parameters", "fields"] as const) {
    const [trained, given] = [surrogate, set].map((each) => listed(each[key].map(({ name }) => name).sort()) || "none");
    if (trained !== given)
      source.reject(paths[key], `lists ${given}, and the surrogate has ${trained}`, "List the same.");
  }
  if (set.fields[0].nodes !== nodeCount(surrogate)) {
    const cause = `they have ${counted(set.fields[0].nodes, "node")}, and the surrogate has ${nodeCount(surrogate)}`;
    source.reject(paths.fields, cause, "Give snapshots at the nodes that it was trained on.");
  }
  source.throwIfFaulty();
  checkCases(surrogate, set, source.file);
  for (const { name, isLogarithmic } of surrogate.parameters) {
    if (isLogarithmic && set.rows.some(({ values }) => values[name] <= 0))
      throw new InputError([
        {
          file: source.file,
          cause: `${name} has a log scale, and is not always above 0`,
          remedy: "Leave such runs out.",
        },
      ]);
  }
  return { ...set, fields: surrogate.fields.flatMap(({ name }) => set.fields.filter((field) => field.name === name)) };
}

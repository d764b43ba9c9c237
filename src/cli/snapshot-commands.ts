// The commands for snapshots from another simulator, and for the surrogates trained on them.
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import { csvChunks } from "../formats/csv.js";
import { prepareFile, prepareFolder, readText, writeAtomically } from "../formats/files.js";
import { DEFAULT_SEED } from "../model/definition.js";
import { ModelSource } from "../model/source.js";
import { describesSnapshots } from "../model/validation.js";
import { predictionFiles, predictRuns, wantedCases, writePrediction } from "../snapshots/predict.js";
import { pass } from "../snapshots/projected.js";
import { encodeSnapshotRom } from "../snapshots/rom-file.js";
import { readSnapshotSet } from "../snapshots/snapshot-set.js";
import { named, nodeCount, type SnapshotSurrogate } from "../snapshots/surrogate.js";
import { trainedParameters, trainOnSnapshots } from "../snapshots/train.js";
import { verifyOnSnapshots } from "../snapshots/verify.js";
import type { RunOptions } from "../studies/results.js";
import { brief, counted } from "../wording.js";
import type { CommandName, Flags, Reply } from "./flags.js";
import { byName, timingRows, titled } from "./summary-text.js";

const NO_MODEL = "there is no model to run, only snapshots from another simulator";

export async function snapshotsCommand(
  name: CommandName,
  source: ModelSource,
  flags: Flags,
  options: RunOptions,
  warn: (warnings: readonly string[]) => void,
): Promise<Reply> {
  if (name !== "train" && name !== "check")
    throw new InputError([{ file: source.file, cause: NO_MODEL, remedy: 'Use "train", and then "predict".' }]);
  refuse(flags, "set", 'Give it to "predict".');
  const set = readSnapshotSet(source);
  const { rows, runs, fields, warnings } = set;
  warn(warnings);
  const { nodes } = fields[0];
  const title = `${set.name}: ${nodes} nodes, ${counted(rows.length, "snapshot")} of ${counted(runs.length, "run")}`;
  if (options.out === undefined) {
    trainedParameters(set);
    for (const field of fields.keys()) await pass(set, field, options, () => {});
    return { json: { nodes, fullRuns: runs.length, warnings }, lines: titled(title, [["check", "no errors"]]) };
  }
  keepInputs(set.paths, [options.out]);
  await prepareFile(options.out);
  const surrogate = await trainOnSnapshots(set, flags.seed ?? DEFAULT_SEED, options);
  writeAtomically(options.out, [encodeSnapshotRom(surrogate)]);
  const { tolerance, training } = surrogate;
  const worst = Math.max(...training.validation.errors);
  const json = {
    ...sizesOf(surrogate),
    seconds: { train: training.seconds },
    fullRuns: training.fullRuns,
    validation: { runs: training.validation.runs, nrmse: named(surrogate, training.validation.errors) },
    ...(tolerance !== undefined && { tolerance, toleranceMet: worst <= tolerance }),
    warnings,
  };
  const unseen = set.parameters.length > 0 ? counted(json.validation.runs, "unseen run") : "unseen snapshots";
  return {
    json,
    lines: titled(title, [
      ...timingRows({ seconds: json.seconds, modes: json.modes }),
      [`NRMSE on ${unseen}`, byName(json.validation.nrmse)],
      ...(json.toleranceMet ? [["tolerance", `${brief(tolerance ?? 0)} is met`]] : []),
      ["surrogate", options.out],
    ]),
    shortfall:
      json.toleranceMet === false
        ? `The surrogate's NRMSE, ${brief(worst, 3)}, misses the tolerance of ${brief(tolerance ?? 0)}.\n` +
          "  Add runs, narrow their ranges, or relax reduction.tolerance."
        : undefined,
  };
}

export async function predictSnapshots(surrogate: SnapshotSurrogate, flags: Flags): Promise<Reply> {
  const { out, scenarios } = flags;
  refuse(flags, "fallback", "Leave it out.");
  const wanted = await wantedCases(surrogate, flags.set ?? {}, scenarios);
  const runs = predictRuns(surrogate, wanted);
  if (out !== undefined) {
    keepInputs(scenarios ? [scenarios] : [], predictionFiles(surrogate, out));
    await prepareFolder(out);
    writePrediction(surrogate, wanted, runs, out);
  }
  const doubtful = runs.filter(({ doubts }) => doubts.length > 0).length;
  const note = `The results of ${doubtful} of ${counted(runs.length, "scenario")} are doubtful: see their notes.`;
  const warnings = scenarios === undefined ? runs[0].doubts : doubtful > 0 ? [note] : [];
  const listed = runs.map(({ doubts, ...run }) => ({ ...run, status: doubts[0] ? "doubtful" : "ok", note: doubts[0] }));
  const [{ parameters, estimate }] = runs;
  return {
    json: scenarios ? { scenarios: listed } : { ...sizesOf(surrogate), parameters, estimate, warnings },
    lines: titled(`${surrogate.name}: ${nodeCount(surrogate)} nodes, ${counted(wanted.rows.length, "snapshot")}`, [
      [
        "estimated NRMSE",
        byName(
          largest(
            surrogate,
            runs.map((run) => run.estimate),
          ),
        ),
      ],
      ["fields", out ?? "not written: give --out a folder"],
    ]),
    warnings,
  };
}

export async function verifySnapshots(surrogate: SnapshotSurrogate, flags: Flags, options: RunOptions): Promise<Reply> {
  const remedy = 'Compare with further snapshots: "--snapshots FILE.yaml" takes a file like the one for training.';
  for (const flag of ["samples", "set"] as const) refuse(flags, flag, remedy);
  if (flags.snapshots === undefined) throw new InputError([{ cause: NO_MODEL, remedy }]);
  const source = new ModelSource(flags.snapshots, await readText(flags.snapshots));
  if (!describesSnapshots(source))
    throw new InputError([{ file: source.file, cause: "this file describes no snapshots", remedy }]);
  const set = readSnapshotSet(source);
  const path = flags.out && join(flags.out, "samples.csv");
  if (path) {
    keepInputs(set.paths, [path]);
    await prepareFile(path);
  }
  const { samples, warnings } = await verifyOnSnapshots(surrogate, set, options);
  const columns = (["parameters", "nrmse", "estimate"] as const).flatMap((key) =>
    Object.keys(samples[0][key]).map((name) => ({
      name: key === "parameters" ? name : `${key}.${name}`,
      values: samples.map((sample) => sample[key][name]),
    })),
  );
  if (path) writeAtomically(path, csvChunks(columns));
  const { tolerance } = surrogate;
  const worst = largest(
    surrogate,
    samples.map(({ nrmse }) => nrmse),
  );
  const missed = samples.filter(({ nrmse }) => !(Math.max(...Object.values(nrmse)) <= (tolerance ?? Infinity))).length;
  const withinTolerance = samples.length - missed;
  return {
    json: {
      ...sizesOf(surrogate),
      samples,
      errors: Object.fromEntries(Object.entries(worst).map(([field, nrmse]) => [field, { nrmse }])),
      ...(tolerance !== undefined && { tolerance, withinTolerance, toleranceMet: missed === 0 }),
      warnings,
    },
    lines: titled(`${surrogate.name}: ${nodeCount(surrogate)} nodes, ${counted(set.rows.length, "snapshot")}`, [
      [`largest NRMSE of ${samples.length}`, byName(worst)],
      ...(tolerance ? [["tolerance", `${brief(tolerance)} is met by ${withinTolerance} of ${samples.length}`]] : []),
      ...(path ? [["results", path]] : []),
    ]),
    warnings,
    shortfall: missed > 0 ? `${missed} of ${counted(samples.length, "run")} missed the tolerance.` : undefined,
  };
}

function sizesOf(surrogate: SnapshotSurrogate): { nodes: number; modes: Record<string, number> } {
  const modes = surrogate.reduction.space.fields.map((field) => field.modes.columns);
  return { nodes: nodeCount(surrogate), modes: named(surrogate, modes) };
}

/** By field, over some runs. */
function largest(
  { fields }: SnapshotSurrogate,
  runs: readonly Readonly<Record<string, number>>[],
): Record<string, number> {
  return Object.fromEntries(fields.map(({ name }) => [name, runs.reduce((most, run) => Math.max(most, run[name]), 0)]));
}

function refuse(flags: Flags, flag: keyof Flags, remedy: string): void {
  if (flags[flag] !== undefined) throw new InputError([{ setting: `--${flag}`, cause: NO_MODEL, remedy }]);
}

function keepInputs(inputs: readonly string[], outputs: readonly string[]): void {
  const file = outputs.find((output) => inputs.some((input) => resolve(input) === resolve(output)));
  if (file === undefined) return;
  throw new InputError([
    { file, setting: "--out", cause: "this would overwrite an input", remedy: "Choose another path." },
  ]);
}

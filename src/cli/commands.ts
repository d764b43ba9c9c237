import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { InputError } from "../errors.js";
import type { Control } from "../execution/progress.js";
import { MOST_ARCHIVE_BYTES, readBytes, readText } from "../formats/files.js";
import { fileStem } from "../model/definition.js";
import { type Model, parseModel } from "../model/model.js";
import { ModelSource } from "../model/source.js";
import { describesSnapshots } from "../model/validation.js";
import { readSnapshotRom } from "../snapshots/rom-file.js";
import { canResume } from "../studies/checkpoints.js";
import { predict } from "../studies/predict.js";
import type { Summary } from "../studies/results.js";
import { readModelRom } from "../studies/rom-file.js";
import { readRom } from "../studies/rom-parts/archive.js";
import { simulate } from "../studies/simulate.js";
import { summarize } from "../studies/summary.js";
import { surrogateOf } from "../studies/surrogate.js";
import { brief } from "../wording.js";
import { type CommandName, type Flags, isStudy, type Reply } from "./flags.js";
import { fieldJson, fieldRow } from "./parameter-fields.js";
import { withNamedQueue } from "./queue.js";
import { checkStudies, studyCommand } from "./studies.js";
import { summaryLines } from "./summary-text.js";

export function outputPath(name: CommandName, input: string, { out }: Flags): string | undefined {
  if (name === "run" || name === "simulate" || name === "adapt") return out ?? join("results", fileStem(input));
  if (isStudy(name) || name === "pest") return out ?? join("results", `${fileStem(input)}-${name}`);
  if (name === "explore") return out ?? `${fileStem(input)}.html`;
  return name === "train" ? (out ?? `${fileStem(input)}.rom`) : out;
}

/** Each command loads its own code, so that a prediction does not wait for the rest. */
export async function runCommand(
  name: Exclude<CommandName, "init">,
  input: string,
  flags: Flags,
  control: Control,
  warn: (warnings: readonly string[]) => void,
): Promise<Reply> {
  const out = outputPath(name, input, flags);
  if (out !== undefined && resolve(out) === resolve(input))
    throw new InputError([
      { file: out, setting: "--out", cause: "this would overwrite the input", remedy: "Choose another path." },
    ]);
  const written =
    out === undefined ? [] : name === "train" ? [["surrogate", out]] : [["report", join(out, "report.html")]];
  const options = { ...control, out, jobs: flags.jobs ?? availableParallelism() };
  const queued = <Result>(work: (connected: typeof options) => Promise<Result>): Promise<Result> =>
    withNamedQueue(name, flags, options, warn, work);
  if (name === "verify" && flags.queue !== undefined && flags.samples === undefined)
    warn(["Without --samples, --queue has no effect: the one full run is compared with the surrogate as it goes."]);
  if (name === "predict" || name === "verify" || name === "explore") {
    const surrogate = readRom(input, await readBytes(input, MOST_ARCHIVE_BYTES), (json, files) =>
      json.snapshots ? readSnapshotRom(json, files) : surrogateOf(readModelRom(input, json, files)),
    );
    if (name === "explore")
      return (await import("./explore.js")).exploreCommand(input, surrogate, {
        ...control,
        out: out ?? "",
        parameters: flags.set,
      });
    if (!("model" in surrogate)) {
      const { predictSnapshots, verifySnapshots } = await import("./snapshot-commands.js");
      return name === "predict" ? predictSnapshots(surrogate, flags) : verifySnapshots(surrogate, flags, options);
    }
    if (flags.snapshots !== undefined) {
      const cause = "this surrogate is compared with the model that it holds";
      throw new InputError([{ file: input, setting: "--snapshots", cause, remedy: 'Use "--samples N", or neither.' }]);
    }
    const { samples } = flags;
    if (samples !== undefined)
      return queued(async (connected) =>
        (await import("./many-scenarios.js")).samplesCommand(surrogate, samples, flags, connected),
      );
    const { seed } = surrogate.model.setup.definition;
    if (flags.seed !== undefined && flags.seed !== seed) {
      const cause = `the surrogate was trained with seed ${seed}, and its materials cannot be drawn again`;
      throw new InputError([{ file: input, setting: "--seed", cause, remedy: "Train one with the new seed." }]);
    }
    const chosen = { ...options, parameters: flags.set, fallback: flags.fallback };
    if (flags.scenarios !== undefined)
      return (await import("./many-scenarios.js")).scenariosCommand(surrogate, flags.scenarios, chosen);
    const { summary } = await (name === "predict" ? predict : (await import("../studies/verify.js")).verify)(
      surrogate,
      chosen,
    );
    return replyOf(surrogate.model, summary, written);
  }
  const text = await readText(input);
  const source = new ModelSource(input, text);
  if (describesSnapshots(source)) {
    if (flags.queue !== undefined)
      warn(["Snapshots of another simulator need no full runs, so --queue has no effect."]);
    if (name !== "adapt" && name !== "pest" && !isStudy(name))
      return (await import("./snapshot-commands.js")).snapshotsCommand(name, source, flags, options, warn);
    const cause = `this describes snapshots of another simulator, and ${name === "adapt" ? "an adaptive run" : "a study"} needs the equations`;
    throw new InputError([{ file: input, cause, remedy: 'Use "halocline train", or give a model file.' }]);
  }
  const model = parseModel(input, text, { parameters: flags.set, seed: flags.seed });
  // Before the run, so that nobody waits for the results of a model with a slip in it.
  warn(model.warnings);
  if (name === "check") return checkReply(model);
  if (isStudy(name)) return queued((connected) => studyCommand(name, model, flags, connected));
  if (name === "pest")
    return queued(async (connected) => (await import("./pest.js")).pestCommand(model, flags, connected));
  if ((name === "adapt" || name === "simulate") && !flags.resume && out !== undefined && canResume(out))
    warn([`${out} holds a stopped run, and this one starts anew. "--resume" would go on with it.`]);
  if (name === "adapt") {
    const saved = flags.save === undefined ? [] : [["surrogate", flags.save]];
    return replyOf(model, await (await import("./adapt.js")).adaptCommand(model, flags, options), [
      ...written,
      ...saved,
    ]);
  }
  const { summary } = await queued<{ summary: Summary }>(async (connected) => {
    if (name === "simulate") return simulate(model, { ...connected, resume: flags.resume });
    return name === "run"
      ? (await import("../studies/main-job.js")).run(model, connected)
      : (await import("../studies/train.js")).train(model, connected);
  });
  return replyOf(model, summary, written);
}

async function checkReply(model: Model): Promise<Reply> {
  const { setup } = model;
  const warnings = [...model.warnings, ...(await checkStudies(setup))];
  const fields = setup.parameterFields;
  const reply = replyOf(model, summarize({ setup, warnings }), [...fields.map(fieldRow), ["check", "no errors"]]);
  return fields.length > 0 ? { ...reply, json: { ...reply.json, parameterFields: fields.map(fieldJson) } } : reply;
}

function replyOf(model: Model, summary: Summary, closingRows: readonly string[][]): Reply {
  const { toleranceMet, tolerance = 0, errors = {}, validation } = summary;
  const unseen = Object.values(validation?.nrmse ?? {}).map((nrmse) => nrmse ?? Infinity);
  const worst = Math.max(...Object.values(errors).map(({ nrmse }) => nrmse), ...unseen);
  const isAdaptive = summary.updates !== undefined;
  const remedy = isAdaptive
    ? "Give adaptive.tolerance alone, with no threshold or indicator, and set it lower if it is missed even then."
    : `${validation ? "Narrow the ranges" : "Take snapshots more often or for longer"}, keep more modes, or relax reduction.tolerance.`;
  return {
    json: summary,
    lines: summaryLines(model.setup, summary, closingRows),
    warnings: summary.warnings,
    shortfall:
      toleranceMet === false
        ? `The ${isAdaptive ? "run" : "surrogate"}'s NRMSE, ${brief(worst, 3)}, misses the tolerance of ${brief(tolerance)}.\n  ${remedy}`
        : undefined,
  };
}

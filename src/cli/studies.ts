import { join } from "node:path";
import type { Model } from "../model/model.js";
import type { Setup } from "../model/setup.js";
import type { RunOptions } from "../studies/results.js";
import type { Effort, StudyOptions } from "../studies/study.js";
import { loadSurrogate } from "../studies/surrogate.js";
import { counted } from "../wording.js";
import type { Flags, Reply, StudyName } from "./flags.js";
import { aligned, duration } from "./summary-text.js";

export interface StudyReply extends Pick<Reply, "shortfall"> {
  readonly summary: Effort & { readonly warnings: readonly string[] };
  /** What was found, as labels and texts. */
  readonly rows: readonly string[][];
}

type StudyCommand = (model: Model, options: StudyOptions, flags: Flags) => Promise<StudyReply>;

/** Each is loaded on demand, with its libraries. */
const STUDIES: Record<StudyName, () => Promise<StudyCommand>> = {
  calibrate: async () => (await import("./calibrate.js")).calibrateCommand,
  ensemble: async () => (await import("./ensemble.js")).ensembleCommand,
  optimize: async () => (await import("./optimize.js")).optimizeCommand,
};

type SectionReader = (setup: Setup) => { readonly warnings?: readonly string[] };

const SECTIONS: Partial<Record<keyof Setup["entries"], () => Promise<SectionReader>>> = {
  calibration: async () => (await import("../model/calibration.js")).readCalibration,
  ensemble: async () => (await import("../model/ensemble/plan.js")).readEnsemble,
  optimization: async () => (await import("../model/optimization.js")).readOptimization,
};

/** Reads the studies that a model describes, which no other command looks at, and returns their warnings. */
export async function checkStudies(setup: Setup): Promise<string[]> {
  const described = Object.entries(SECTIONS).filter(([section]) => section in setup.entries);
  const readers = await Promise.all(described.map(([, load]) => load()));
  return readers.flatMap((read) => read(setup).warnings ?? []);
}

export async function studyCommand(name: StudyName, model: Model, flags: Flags, options: RunOptions): Promise<Reply> {
  const surrogate = flags.surrogate === undefined ? undefined : await loadSurrogate(flags.surrogate);
  const command = await STUDIES[name]();
  const { summary, rows, shortfall } = await command(model, { ...options, full: flags.full, surrogate }, flags);
  const { fullRuns, reducedRuns, seconds, warnings } = summary;
  const reduced = reducedRuns > 0 ? ` and ${counted(reducedRuns, "surrogate run")}` : "";
  const closing = [
    ["cost", `${counted(fullRuns, "full run")}${reduced}, in ${duration(seconds.study)}`],
    ["report", join(options.out ?? "", "report.html")],
  ];
  return { json: summary, lines: aligned(model.setup, [...rows, ...closing]), warnings, shortfall };
}

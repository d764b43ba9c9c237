// Writes a folder in which PEST or PEST++ calibrates a model through its surrogate.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { csvChunks } from "../../formats/csv.js";
import { prepareFolder, writeAtomically } from "../../formats/files.js";
import { controlFile } from "../../formats/pest/control-file.js";
import { instructionFile, templateFile } from "../../formats/pest/model-files.js";
import { PestNames } from "../../formats/pest/names.js";
import { type CalibrationPlan, readCalibration } from "../../model/calibration.js";
import { fileStem } from "../../model/definition.js";
import { entryOf } from "../../model/definition-entry.js";
import type { Model } from "../../model/model.js";
import type { Setup } from "../../model/setup.js";
import { brief } from "../../wording.js";
import type { Summary } from "../results.js";
import { meansOf, type StudyOptions } from "../study.js";
import { saveSurrogate, surrogateOf } from "../surrogate.js";
import { train } from "../train.js";
import type { Trained } from "../trained.js";
import { FILES, type PestCase } from "./case-file.js";
import { type Translation, translate } from "./problem.js";

const LONGEST_STEM = 40;

export interface PestFolder {
  readonly controlFile: string;
  readonly problem: Translation;
  /** Of a surrogate that was trained for it. */
  readonly training?: Summary;
  readonly warnings: readonly string[];
}

export async function writePestFolder(model: Model, out: string, options: StudyOptions): Promise<PestFolder> {
  const { setup } = model;
  const plan = readCalibration(setup);
  const names = plan.parameters.map(({ name }) => name);
  const { isFull, given, warnings } = meansOf(setup, names, options);
  const problem = translate(setup, plan, !isFull);
  await prepareFolder(out);
  const rom = join(out, FILES.surrogate);
  if (given) await saveSurrogate(surrogateOf(given), rom);
  const training = isFull || given ? undefined : (await train(model, { ...options, out: rom })).summary;

  const write = (name: string, text: string): void => writeAtomically(join(out, name), [text]);
  write(FILES.case, `${JSON.stringify(caseOf(setup, plan, problem, isFull), undefined, 1)}\n`);
  write(FILES.script, script());
  write(FILES.template, templateFile(problem.parameters.map(({ name }) => name)));
  write(FILES.instructions, instructionFile(problem.observations.map(({ name }) => name)));
  writeNames(out, setup, plan, problem);
  // PEST names its own files after the control file, and does not take every character.
  const path = join(out, `${new PestNames(LONGEST_STEM).take(fileStem(setup.definition.file))}.pst`);
  const text = controlFile(problem, { ...FILES, command: `node ${FILES.script}` });
  const kept = keepEarlier(path, text);
  writeAtomically(path, [text]);
  return {
    controlFile: path,
    problem,
    training,
    warnings: [
      ...plan.warnings,
      ...warnings,
      ...(given ? untrainedRanges(given, plan) : []),
      ...(training?.warnings ?? []),
      ...problem.warnings,
      ...kept,
    ],
  };
}

function caseOf(setup: Setup, plan: CalibrationPlan, problem: Translation, isFull: boolean): PestCase {
  const { definition, varied, parameters, observations } = setup;
  const isHeld = (name: string): boolean =>
    varied.some((each) => each.name === name) && !plan.parameters.some((each) => each.name === name);
  const contents = (): string[] =>
    Array.from(definition.files.values(), (bytes) => Buffer.from(bytes).toString("base64"));
  return {
    format: 1,
    parameters: plan.parameters.map(({ name, range }, i) => ({
      pest: problem.parameters[i].name,
      name,
      range: [...range],
    })),
    held: Object.fromEntries(parameters.flatMap(({ name, value }) => (isHeld(name) ? [[name, Number(value)]] : []))),
    measurements: plan.measurements.map(({ observation, time, value, weight }, i) => ({
      pest: problem.observations[i].name,
      observation: observations[observation].name,
      time,
      value,
      weight,
    })),
    estimates: [...problem.estimates],
    model: isFull ? { ...entryOf(definition), contents: contents() } : undefined,
  };
}

/** PEST++ starts its command without a shell, and so on Windows cannot find npm's halocline.cmd. It does find node. */
function script(): string {
  return `// PEST runs this. It reads ${FILES.input}, and writes ${FILES.output}.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";

// The Halocline that wrote this folder. On a machine without it, the one on the PATH serves.
const halocline = new URL(${JSON.stringify(new URL("./cli.js", import.meta.url).href)});
const words = ["pest-run", "${FILES.case}", "--quiet"];

if (existsSync(halocline)) {
  process.argv.splice(2, 0, ...words);
  await import(halocline);
} else {
  const command = ["halocline", ...words, ...process.argv.slice(2)].join(" ");
  process.exitCode = spawnSync(command, { shell: true, stdio: "inherit" }).status ?? 1;
}
`;
}

/** What each of PEST's names stands for. */
function writeNames(out: string, setup: Setup, plan: CalibrationPlan, problem: Translation): void {
  const { parameters, measurements } = plan;
  writeAtomically(
    join(out, "parameter-names.csv"),
    csvChunks([
      { name: "pest", values: problem.parameters.map(({ name }) => name) },
      { name: "parameter", values: parameters.map(({ name }) => name) },
      { name: "offset", values: problem.parameters.map(({ offset }) => offset) },
    ]),
  );
  writeAtomically(
    join(out, "observation-names.csv"),
    csvChunks([
      { name: "pest", values: measurements.map((_, i) => problem.observations[i].name) },
      { name: "observation", values: measurements.map(({ observation }) => setup.observations[observation].name) },
      { name: "time", values: measurements.map(({ time }) => time) },
    ]),
  );
}

/** People edit their control files, so one that differs is kept beside the new. */
function keepEarlier(path: string, text: string): string[] {
  const earlier = existsSync(path) ? readFileSync(path) : undefined;
  if (!earlier || earlier.toString() === text) return [];
  let number = 1;
  while (existsSync(`${path}.${number}.bak`)) number++;
  writeAtomically(`${path}.${number}.bak`, [earlier]);
  return [`The earlier control file is kept as ${path}.${number}.bak.`];
}

function untrainedRanges({ setup }: Trained, { parameters }: CalibrationPlan): string[] {
  return parameters.flatMap(({ name, range }) => {
    const [low, high] = setup.varied.find((each) => each.name === name)?.range ?? range;
    if (range[0] >= low && range[1] <= high) return [];
    return `PEST may take ${name} outside the trained range, ${brief(low)} to ${brief(high)}, where the error may be large.`;
  });
}

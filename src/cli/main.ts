#!/usr/bin/env node
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { VERSION } from "../version.js";
import { addFieldOptions } from "./field-options.js";
import { type AnyCommand, type Flags, isStudy } from "./flags.js";
import { printJson } from "./print.js";
import { addQueueOptions, withoutPasswords } from "./queue-options.js";

const MODEL = ["<model>", "a model file, YAML or JSON"] as const;
const ROM = ["<file.rom>", 'a surrogate made by "train" or "run"'] as const;
const RESULTS = "folder for the results (default: results/NAME)";
const STUDY_RESULTS = "folder for the results (default: results/NAME-COMMAND)";
const OPTIONAL_RESULTS = "folder for the results and the report (default: write none)";

const COMMANDS: Record<AnyCommand, { does: string; argument?: readonly [string, string]; out?: string }> = {
  init: {
    does: "copy an example model",
    argument: ["[example]", "its name; leave it out for a list"],
    out: "folder or .yaml file (default: here)",
  },
  import: {
    does: "turn a SUTRA model into a model file",
    argument: ["<SUTRA.FIL>", "that file, or its folder"],
    out: "folder for model.yaml and its tables (default: imported)",
  },
  check: { does: "validate a model without running it", argument: MODEL },
  run: { does: "simulate, train, predict, verify and report", argument: MODEL, out: RESULTS },
  simulate: { does: "run the full model", argument: MODEL, out: RESULTS },
  train: { does: "build a surrogate", argument: MODEL, out: "the .rom file to write (default: NAME.rom)" },
  predict: { does: "run a surrogate", argument: ROM, out: OPTIONAL_RESULTS },
  verify: { does: "run a surrogate and its full model, and compare them", argument: ROM, out: OPTIONAL_RESULTS },
  explore: {
    does: "write one web page in which a surrogate runs, with a slider for each parameter",
    argument: ROM,
    out: "the .html file to write (default: NAME.html)",
  },
  adapt: { does: "run reduced, and at full order only where the error demands it", argument: MODEL, out: RESULTS },
  calibrate: { does: "fit parameters to measurements", argument: MODEL, out: STUDY_RESULTS },
  ensemble: { does: "find the spread and the risks that uncertain inputs cause", argument: MODEL, out: STUDY_RESULTS },
  optimize: { does: "find the best decisions that keep within limits", argument: MODEL, out: STUDY_RESULTS },
  pest: {
    does: "write a case in which PEST or PEST++ calibrates the surrogate",
    argument: MODEL,
    out: "folder for the case (default: results/NAME-pest)",
  },
  "pest-run": {
    does: "make one run of such a case, or check its result on the full model",
    argument: ["<forward.json>", 'the file of that name that "pest" wrote'],
  },
  field: {
    does: "fit a variogram to points, krige them, and draw random fields",
    argument: ["<data.csv>", "a table of coordinates and values"],
    out: "folder for the variogram and the fields (default: write none)",
  },
  worker: { does: "make full runs for the studies that use a Redis queue" },
};

function addSetting(text: string, earlier: Record<string, string> = {}): Record<string, string> {
  const [, name, value] = /^\s*([^=\s]+)\s*=\s*(\S.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError('Write NAME=VALUE, as in K=500 or "K=500 m/d".');
  return { ...earlier, [name]: value };
}

function path(text: string): string {
  if (text !== "") return text;
  throw new InvalidArgumentError("Write a path.");
}

function wholeNumber(least: number): (text: string) => number {
  return (text) => {
    if (/^\d{1,15}$/.test(text) && Number(text) >= least) return Number(text);
    throw new InvalidArgumentError(`Write a whole number, ${least} or more.`);
  };
}

const program: Command = new Command("halocline")
  .description("Reduced-order groundwater modelling: a full simulation, a fast surrogate, and how well they agree.")
  .version(VERSION)
  .addHelpText("after", "\nTo begin:\n  halocline init henry\n  halocline run henry.yaml")
  .showHelpAfterError('  "halocline --help" lists the commands.')
  .configureOutput({ outputError: (text, write) => write(withoutPasswords(text)) })
  .exitOverride();

for (const [name, { does, argument, out }] of Object.entries(COMMANDS)) {
  const command = program
    .command(name)
    .description(does)
    .showHelpAfterError(`  "halocline ${name} --help" lists its arguments and options.`);
  if (argument) command.argument(...argument);
  if (out) command.option("--out <path>", out, path);
  if (name === "field") addFieldOptions(command, wholeNumber);
  else if (name === "explore")
    command.option("--set <NAME=VALUE>", "open with another value of a parameter (repeatable)", addSetting);
  else if (name === "pest-run")
    command
      .option("--full", "run the full model in place of the surrogate")
      .option("--confirm <FILE.par>", "compare the full model with the measurements, at these values", path);
  else if (name !== "init" && name !== "import" && name !== "worker") {
    command
      .option("--set <NAME=VALUE>", "give a parameter another value (repeatable)", addSetting)
      .option("--seed <N>", "seed of random materials, training runs and samples (default: 1)", wholeNumber(0))
      .option("--jobs <N>", "how many full runs go side by side (default: one per core)", wholeNumber(1));
  }
  if (name === "predict") {
    command
      .option("--scenarios <FILE.csv>", "a table with a column per parameter: one row in, one row out", path)
      .option("--fallback", "run the full model where the estimated error exceeds the tolerance");
  }
  if (name === "adapt") {
    command
      .option("--verify", "run the full model too, and measure the true error")
      .option("--surrogate <FILE.rom>", "start from a trained surrogate's modes", path)
      .option("--save <FILE.rom>", "keep what was learnt, as a surrogate", path);
  }
  if (name === "simulate" || name === "adapt")
    command.option("--resume", "go on with the run that was stopped in the results folder");
  else if (name === "train" || isStudy(name))
    command.option("--resume", "take up the full runs that were finished before a stop (the default)");
  if (isStudy(name) || name === "pest") {
    command
      .option("--full", "use the full model alone")
      .option("--surrogate <FILE.rom>", "start from a surrogate of this model (default: train one)", path);
  }
  if (name === "ensemble")
    command.option("--members <N>", "how many members to run (default: the model's, or 1000)", wholeNumber(2));
  if (name === "verify") {
    command
      .option("--samples <N>", "check N unseen scenarios from the trained ranges", wholeNumber(1))
      .option("--snapshots <FILE.yaml>", "further snapshots, for a surrogate of another simulator", path);
  }
  addQueueOptions(command, wholeNumber);
  command
    .option("--json", "print the result as one JSON object")
    .option("--quiet", "print no progress, warnings or summary")
    .action(async () => {
      // Loaded late, so that --help does not wait for the solver.
      const { execute } = await import("./execute.js");
      process.exitCode = await execute(name as AnyCommand, command.processedArgs[0], command.opts<Flags>());
    });
}

// A reader such as `head` may close the pipe early.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") throw error;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error.exitCode === 0 ? 0 : 2;
  if (error.exitCode !== 0 && process.argv.includes("--json")) {
    const cause = withoutPasswords(error.message.replace(/^error: /, ""));
    printJson({ error: { name: "InputError", message: cause, diagnostics: [{ cause }] } });
  }
}

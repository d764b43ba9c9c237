import { formatDiagnostic, InputError, QueueError, SolveError } from "../errors.js";
import type { Control, Progress } from "../execution/progress.js";
import { WriteError } from "../formats/files.js";
import { canResume } from "../studies/checkpoints.js";
import { counted } from "../wording.js";
import { outputPath, runCommand } from "./commands.js";
import type { AnyCommand, Flags, Reply } from "./flags.js";
import { inOneLine, print, printJson } from "./print.js";
import { ProgressBar } from "./progress-bar.js";

const [DONE, FAILED, BAD_INPUT, INTERRUPTED] = [0, 1, 2, 130];
// Ctrl-C, and what a batch system sends when the time is up.
const STOPS = ["SIGINT", "SIGTERM"];

async function dispatch(
  name: AnyCommand,
  input: string | undefined,
  flags: Flags,
  control: Control,
  warn: (warnings: readonly string[]) => void,
): Promise<Reply> {
  if (name === "init") return (await import("./init.js")).init(input, flags);
  if (name === "field") return (await import("./field.js")).fieldCommand(input ?? "", flags, control);
  if (name === "worker") return (await import("./worker.js")).workerCommand(flags);
  if (name === "import") return (await import("./import.js")).importCommand(input ?? "", flags);
  if (name === "pest-run") return (await import("./pest.js")).pestRunCommand(input ?? "", flags, control);
  return runCommand(name, input ?? "", flags, control, warn);
}

/** The folder of a command that leaves results when it is stopped. */
function partialResults(name: AnyCommand, input: string, flags: Flags): string | undefined {
  if (name === "field" || name === "predict" || name === "verify") return flags.out;
  return name === "run" || name === "simulate" || name === "adapt" ? outputPath(name, input, flags) : undefined;
}

/** Runs a command and returns its exit status. Results go to standard output, all else to standard error. */
export async function execute(name: AnyCommand, input: string | undefined, flags: Flags): Promise<number> {
  const bar = process.stderr.isTTY && !flags.quiet ? new ProgressBar(process.stderr) : undefined;
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  let hasStarted = false;
  const onProgress = (progress: Progress): void => {
    // Reading and meshing never yield to a listener and leave nothing to keep, so until now Ctrl-C ends the process.
    // So does a second one.
    if (!hasStarted) for (const signal of STOPS) process.once(signal, interrupt);
    hasStarted = true;
    bar?.show(progress);
  };
  const printed = new Set<string>();
  const warn = (warnings: readonly string[] = []): void => {
    for (const warning of flags.quiet ? [] : warnings) {
      if (printed.has(warning)) continue;
      bar?.clear();
      print(process.stderr, `warning: ${inOneLine(warning)}`);
      printed.add(warning);
    }
  };
  try {
    const control = { signal: interruption.signal, onProgress };
    const reply = await dispatch(name, input, flags, control, warn).finally(() => bar?.clear());
    warn(reply.warnings);
    if (flags.json) printJson(reply.json);
    else if (!flags.quiet) print(process.stdout, reply.lines.map(inOneLine).join("\n"));
    if (reply.shortfall) print(process.stderr, `error: ${reply.shortfall}`);
    return reply.shortfall ? FAILED : DONE;
  } catch (error) {
    const wasInterrupted = error === interruption.signal.reason;
    const message = wasInterrupted ? "Interrupted." : error instanceof Error ? error.message : String(error);
    if (flags.json) printJson({ error: { name: (error as Error).name, message, ...(error as object) } });
    if (error instanceof InputError) {
      const { diagnostics } = error;
      for (const diagnostic of diagnostics) print(process.stderr, `error: ${formatDiagnostic(diagnostic)}`);
      if (diagnostics.length > 1) print(process.stderr, counted(diagnostics.length, "error"));
      return BAD_INPUT;
    }
    print(process.stderr, `error: ${message}`);
    if (wasInterrupted || error instanceof SolveError) {
      const folder = partialResults(name, input ?? "", flags);
      if (folder) print(process.stderr, `The results so far are in ${folder}.`);
      if (folder && (name === "adapt" || name === "simulate") && wasInterrupted && !flags.verify && canResume(folder))
        print(process.stderr, 'The same command with "--resume" goes on from there.');
    } else if (process.env.HALOCLINE_DEBUG) print(process.stderr, `${(error as Error).stack}`);
    else if (!(error instanceof WriteError || error instanceof QueueError))
      print(process.stderr, "  This is unexpected. With HALOCLINE_DEBUG=1 set, Halocline prints where it happened.");
    return wasInterrupted ? INTERRUPTED : FAILED;
  } finally {
    for (const signal of STOPS) process.off(signal, interrupt);
  }
}

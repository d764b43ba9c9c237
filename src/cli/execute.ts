import { formatDiagnostic, InputError, SolveError } from "../errors.js";
import { counted } from "../wording.js";
import { outputPath, runCommand } from "./commands.js";
import { fieldCommand } from "./field.js";
import type { AnyCommand, Flags } from "./flags.js";
import { init } from "./init.js";
import { ProgressBar } from "./progress-bar.js";

const [DONE, FAILED, BAD_INPUT, INTERRUPTED] = [0, 1, 2, 130];

/** Runs a command and returns its exit status. Results go to standard output, all else to standard error. */
export async function execute(name: AnyCommand, input: string | undefined, flags: Flags): Promise<number> {
  const bar = process.stderr.isTTY && !flags.quiet ? new ProgressBar(process.stderr) : undefined;
  const interruption = new AbortController();
  // Only once: a second Ctrl-C ends the process at once.
  process.once("SIGINT", () => interruption.abort());
  try {
    const control = { signal: interruption.signal, onProgress: bar?.show.bind(bar) };
    const reply = await (name === "init"
      ? init(input, flags)
      : name === "field"
        ? fieldCommand(input ?? "", flags, control.signal)
        : runCommand(name, input ?? "", flags, control)
    ).finally(() => bar?.clear());
    if (!flags.quiet) for (const warning of reply.warnings ?? []) print(process.stderr, `warning: ${warning}`);
    if (flags.json) printJson(reply.json);
    else if (!flags.quiet) print(process.stdout, reply.lines.join("\n"));
    if (reply.shortfall) print(process.stderr, `error: ${reply.shortfall}`);
    return reply.shortfall ? FAILED : DONE;
  } catch (error) {
    const wasInterrupted = error === interruption.signal.reason;
    const message = wasInterrupted ? "Interrupted." : error instanceof Error ? error.message : String(error);
    if (flags.json) printJson({ error: { ...(error as object), message } });
    if (error instanceof InputError) {
      const { diagnostics } = error;
      for (const diagnostic of diagnostics) print(process.stderr, `error: ${formatDiagnostic(diagnostic)}`);
      if (diagnostics.length > 1) print(process.stderr, counted(diagnostics.length, "error"));
      return BAD_INPUT;
    }
    print(process.stderr, `error: ${message}`);
    const folder = name === "train" || name === "field" ? undefined : outputPath(name, input ?? "", flags);
    if (folder && (wasInterrupted || error instanceof SolveError))
      print(process.stderr, `The results so far are in ${folder}.`);
    else if (process.env.HALOCLINE_DEBUG) print(process.stderr, `${(error as Error).stack}`);
    return wasInterrupted ? INTERRUPTED : FAILED;
  }
}

/** Control characters in a user's names must not reach the terminal as commands. */
function print(stream: NodeJS.WriteStream, text: string): void {
  stream.write(`${text.replace(/[^\P{Cc}\n]/gu, "\ufffd")}\n`);
}

function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value, undefined, 2)}\n`);
}

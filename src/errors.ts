/** One fault in the input. */
export interface Diagnostic {
  readonly file?: string;
  /** Counted from 1. */
  readonly line?: number;
  readonly column?: number;
  /** The setting at fault, such as `materials[0].porosity` or `--set K`. */
  readonly setting?: string;
  readonly cause: string;
  readonly remedy?: string;
}

/** The input cannot be used. It lists every fault that was found. */
export class InputError extends Error {
  override readonly name: string = "InputError";

  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(formatDiagnostic).join("\n"));
  }
}

/** The equations could not be solved beyond `time`. A run with an output folder has written its results up to there. */
export class SolveError extends Error {
  override readonly name: string = "SolveError";

  constructor(
    message: string,
    readonly time: number,
    /** The field in which the trouble was greatest. */
    readonly field: string,
    /** Its coordinates there. A surrogate's unknowns have none. */
    readonly place?: Readonly<Record<string, number>>,
  ) {
    super(message);
  }
}

/** @internal */
export function formatDiagnostic({ file, line, column, setting, cause, remedy }: Diagnostic): string {
  const place = [file, line, column].filter((part) => part !== undefined).join(":");
  const text = [place, setting, cause].filter((part) => part).join(": ");
  return remedy ? `${text}\n  ${remedy}` : text;
}

/** The queue let a command down after it had begun. What has finished is kept in Redis. */
export class QueueError extends Error {
  override readonly name: string = "QueueError";
}

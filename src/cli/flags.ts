export const STUDY_NAMES = ["calibrate", "ensemble", "optimize"] as const;
export type StudyName = (typeof STUDY_NAMES)[number];
export type CommandName =
  StudyName | "init" | "check" | "run" | "simulate" | "train" | "predict" | "verify" | "explore" | "adapt" | "pest";
/** `field` reads a table of points, and so takes options of its own. */
export type AnyCommand = CommandName | "field" | "worker" | "pest-run" | "import";

export function isStudy(name: string): name is StudyName {
  return STUDY_NAMES.some((study) => study === name);
}

export interface Flags {
  readonly out?: string;
  readonly set?: Readonly<Record<string, string>>;
  readonly seed?: number;
  readonly jobs?: number;
  readonly queue?: string;
  readonly idle?: number;
  readonly scenarios?: string;
  readonly fallback?: boolean;
  readonly samples?: number;
  readonly members?: number;
  readonly snapshots?: string;
  readonly verify?: boolean;
  readonly full?: boolean;
  readonly surrogate?: string;
  readonly confirm?: string;
  readonly save?: string;
  readonly resume?: boolean;
  readonly json?: boolean;
  readonly quiet?: boolean;
}

/** What a command has to say. */
export interface Reply {
  readonly json: object;
  readonly lines: readonly string[];
  readonly warnings?: readonly string[];
  /** Why the exit status is 1, although the command ran to its end. */
  readonly shortfall?: string;
}

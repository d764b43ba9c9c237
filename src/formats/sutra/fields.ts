// Fortran's list-directed input: the values on one line, taken as they are asked for. What follows them is a comment.
import type { InputError } from "../../errors.js";
import type { Limit } from "../../model/limits.js";
import { listed } from "../../wording.js";
import { faultAt, type Origin } from "./deck.js";

// An exponent may be marked by D or Q, or by its sign alone.
const REAL = /^([-+]?(?:\d+\.?\d*|\.\d+))(?:[edq]([-+]?\d+)|([-+]\d+))?$/i;
const QUOTES: Readonly<Record<string, string>> = { "'": "'", '"': '"', "‘": "’", "“": "”" };
const SHOWN = 40;

export function atLeast(least: number): Limit {
  return { wording: `of ${least} or more`, allows: (value) => value >= least };
}

export function between(least: number, most: number): Limit {
  return { wording: `from ${least} to ${most}`, allows: (value) => value >= least && value <= most };
}

/** Each method takes the name that SUTRA's manual gives the value. */
export class Fields {
  private position = 0;
  private repeats = 0;
  private last = "";

  constructor(
    readonly line: string,
    readonly origin: Origin,
  ) {}

  /** Whether the line has no further value. A slash ends it. */
  get isSpent(): boolean {
    return this.repeats === 0 && /^\s*,?\s*(?:\/|$)/.test(this.line.slice(this.position));
  }

  fault(cause: string, remedy?: string): InputError {
    return faultAt(this.origin, cause, remedy);
  }

  text(name: string): string {
    return this.next(name, /[^\s,/]*/y).trim();
  }

  /** SUTRA would cut a bare path at its first slash, which nobody means. */
  path(name: string): string {
    return this.next(name, /[^\s,]*/y).trim();
  }

  /** The first word of a text, in capitals. */
  keyword<const Choice extends string>(name: string, choices: readonly Choice[]): Choice {
    const text = this.text(name);
    const found = choices.find((choice) => choice === text.toUpperCase().split(/\s+/)[0]);
    if (found) return found;
    throw this.fault(
      `${name} cannot be ${shown(text)}`,
      `Write ${listed(
        choices.map((choice) => `'${choice}'`),
        "or",
      )}.`,
    );
  }

  real(name: string, limit?: Limit): number {
    const text = this.text(name);
    const [, digits, marked, signed] = REAL.exec(text) ?? [];
    const value = Number(`${digits}e${marked ?? signed ?? 0}`);
    if (!Number.isFinite(value))
      throw this.fault(
        `${name} is ${shown(text)}, which is not a number`,
        "Correct it, or look for a value or a line that is missing or extra before it.",
      );
    return this.within(name, value, limit);
  }

  /** Several, by their names with spaces between. */
  reals(names: string): number[] {
    return names.split(" ").map((name) => this.real(name));
  }

  integer(name: string, limit?: Limit): number {
    const value = this.real(name);
    if (Number.isInteger(value)) return this.within(name, value, limit);
    throw this.fault(
      `${name} is ${value}, which is not a whole number`,
      "Correct it, or look for a value or a line that is missing or extra before it.",
    );
  }

  within(name: string, value: number, limit?: Limit): number {
    if (Number.isFinite(value) && (limit?.allows(value) ?? true)) return value;
    throw this.fault(`${name} cannot be ${value}`, `Give it a value ${limit?.wording ?? "that is smaller"}.`);
  }

  private next(name: string, bare: RegExp): string {
    if (this.repeats > 0) {
      this.repeats--;
      return this.last;
    }
    this.take(this.position === 0 ? /\s*/y : /\s*,?\s*/y);
    const count = Number.parseInt(this.take(/[1-9]\d*\*/y), 10) || 1;
    const closing = QUOTES[this.line[this.position]];
    this.last = closing ? this.quoted(name, closing) : this.take(bare);
    if (!closing && this.last === "")
      throw this.fault(`${name} is missing`, "Complete the line, and check the version that dataset 2A states.");
    this.repeats = count - 1;
    return this.last;
  }

  /** A doubled quote stands for one. */
  private quoted(name: string, closing: string): string {
    let end = this.line.indexOf(closing, this.position + 1);
    while (end >= 0 && this.line[end + 1] === closing) end = this.line.indexOf(closing, end + 2);
    if (end < 0) throw this.fault(`the quotes around ${name} are not closed`, `Add ${closing} after it.`);
    const text = this.line.slice(this.position + 1, end).replaceAll(closing + closing, closing);
    this.position = end + 1;
    return text;
  }

  private take(pattern: RegExp): string {
    pattern.lastIndex = this.position;
    const text = pattern.exec(this.line)?.[0] ?? "";
    this.position += text.length;
    return text;
  }
}

export function shown(text: string): string {
  return `"${text.length > SHOWN ? `${text.slice(0, SHOWN)}…` : text}"`;
}

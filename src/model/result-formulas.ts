// Formulas over the results of a run: its observations, its parameters and the time.
import { nearest, suggestion } from "../wording.js";
import { dependsOnPlace } from "./expression.js";
import { ValueFault } from "./faults.js";
import { UnknownName } from "./formula.js";
import { nameFault } from "./parameter-names.js";
import type { Setup } from "./setup.js";
import { type Dimension, parseUnit } from "./units.js";
import { parseValue, type Value, type ValueScope } from "./value.js";

const WORD = "[\\p{L}\\p{N}_]";
const ALIAS = /_observed(\d+)_/g;

export interface ResultFormula {
  readonly text: string;
  /** Known for a quantity and for a bare name. */
  readonly dimension?: Dimension;
  /** The places, in the model's list, of those that it uses. */
  readonly observations: readonly number[];
  readonly parameters: ReadonlySet<string>;
  /** Set if it is that observation and nothing more. */
  readonly observation?: number;
  /** Whether no parameter with a range, no observation and no time enters it. */
  readonly isConstant: boolean;
  readonly dependsOnTime: boolean;
  /** In the present scenario, with one series per observation. */
  at(observed: readonly Float64Array[], step: number): number;
}

/**
 * The parser knows only plain names. So `encode` first puts an alias in place of each observation's name that holds
 * spaces or signs, or stands in quotes. Its text may then be cut at operators, and the parts compiled.
 */
export class ResultFormulas {
  private readonly names: readonly string[];

  constructor(private readonly setup: Setup) {
    this.names = setup.observations.map(({ name }) => name);
  }

  encode(text: string): string {
    const odd = this.names.filter((name) => nameFault(name) && !readsAsValue(name)).sort((a, b) => b.length - a.length);
    const bare = odd.map((name) => `|(?<!${WORD})${name.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&")}(?!${WORD})`);
    return text.replace(new RegExp(`"[^"]*"|'[^']*'|“[^”]*”${bare.join("")}`, "gu"), (found) => {
      const name = odd.includes(found) ? found : found.slice(1, -1);
      if (this.names.includes(name)) return `_observed${this.names.indexOf(name)}_`;
      const remedy = this.names.length > 0 ? suggestion(name, this.names) : 'Add it under "observations".';
      throw new ValueFault(`there is no observation "${name}"`, remedy);
    });
  }

  decode(encoded: string): string {
    return encoded.replace(ALIAS, (alias, index) => this.names[Number(index)] ?? alias).trim();
  }

  compile(encoded: string): ResultFormula {
    const { setup } = this;
    const now = { observed: [] as readonly Float64Array[], step: 0 };
    const observations = new Set<number>();
    const known = [...setup.parameters.map(({ name }) => name), ...this.names.filter((name) => !nameFault(name))];
    const scope: ValueScope = {
      units: setup.units,
      names: [...known, ...this.names.map((_, index) => `_observed${index}_`)],
      valueOf: (name) => {
        const parameter = setup.parameters.find((each) => each.name === name)?.expression;
        if (parameter && this.names.includes(name))
          throw new ValueFault(`"${name}" is both a parameter and an observation`, "Rename one of them.");
        if (parameter) return { ...parameter, parameters: new Set([name, ...(parameter.parameters ?? [])]) };
        const index = this.names.indexOf(this.decode(name));
        observations.add(index);
        const { dimension } = setup.observations[index];
        return { at: () => now.observed[index][now.step], variables: new Set(["t"]), dimension };
      },
    };
    const value = this.parsed(encoded, scope);
    if (dependsOnPlace(value))
      throw new ValueFault("cannot depend on x, y or z", 'Add the place under "observations", and use its name.');
    const text = this.decode(encoded);
    const dependsOnTime = value.variables.has("t");
    return {
      text,
      dimension: value.dimension,
      observations: [...observations],
      parameters: value.parameters ?? new Set(),
      observation: [...observations].find((index) => this.names[index] === text),
      isConstant: !dependsOnTime && !value.isLive,
      dependsOnTime,
      at: (observed, step) => {
        now.observed = observed;
        now.step = step;
        return value.at(0, 0, 0, setup.schedule.times[step]);
      },
    };
  }

  /** The parser's complaints are put in the user's names, and a misspelt name of several words is found. */
  private parsed(encoded: string, scope: ValueScope): Value {
    if (encoded.trim() === "") throw new ValueFault("one side is empty", "Write a comparison such as h1 >= -6.");
    try {
      return parseValue(encoded, scope);
    } catch (error) {
      if (!(error instanceof ValueFault)) throw error;
      const known = [...this.setup.parameters.map(({ name }) => name), ...this.names];
      const phrases = this.decode(encoded).match(/(?<![\p{L}\p{N}_.] ?)\p{L}[\p{L}\p{N}_]*(?: +[\p{L}\p{N}_]+)+/gu);
      const slip = phrases?.find((phrase) => !known.includes(phrase) && nearest(phrase, this.names));
      const name = slip ?? (error instanceof UnknownName ? /"(.*)"/.exec(error.message)?.[1] : undefined);
      if (name === undefined) throw new ValueFault(this.decode(error.message), error.remedy);
      throw new ValueFault(`"${name}" is not a parameter or an observation`, suggestion(name, known));
    }
  }
}

/** Such a name would take the place of a number or of the time, so it needs its quotes. */
function readsAsValue(name: string): boolean {
  const [, unit] = /^[-+]?[\d.]+(?:e[-+]?\d+)?\s*(.*)$/i.exec(name) ?? [];
  return name === "t" || unit === "" || (unit !== undefined && parseUnit(unit) !== undefined);
}

/** Cuts at the `separators` that no bracket encloses. The parts and the separators alternate. */
export function cutOutsideBrackets(text: string, separators: RegExp): string[] {
  const parts: string[] = [];
  let start = 0;
  for (const { 0: found, index } of text.matchAll(separators)) {
    if (depthAfter(text.slice(0, index)) !== 0) continue;
    parts.push(text.slice(start, index), found);
    start = index + found.length;
  }
  return [...parts, text.slice(start)];
}

function depthAfter(text: string): number {
  return text.split("(").length - text.split(")").length;
}

/**
 * Smooth formulas of which this one is the largest or the smallest. An optimiser that sees each of them does not stall at
 * the kinks of min, max and abs.
 */
export function branchesOf(encoded: string, extreme: "max" | "min"): string[] {
  const [, name, inner = ""] = /^\s*(max|min|abs)\s*\((.*)\)\s*$/s.exec(encoded) ?? [];
  const isOneCall = [...inner.matchAll(/\)/g)].every(({ index }) => depthAfter(inner.slice(0, index + 1)) >= 0);
  if (isOneCall && name === "abs" && extreme === "max") return [inner, `-(${inner})`];
  if (!isOneCall || name !== extreme) return [encoded];
  return cutOutsideBrackets(inner, /,/g).flatMap((part, index) => (index % 2 === 0 ? branchesOf(part, extreme) : []));
}

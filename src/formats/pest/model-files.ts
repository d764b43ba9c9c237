// The files between PEST and the model, as in chapter 2 of the PEST++ manual: a name and a number on each line.
import { type Diagnostic, InputError } from "../../errors.js";
import { listed, suggestion } from "../../wording.js";
import { NAME_LENGTHS } from "./names.js";

/** Of a parameter space with its delimiters: the most that PEST fills. */
const SPACE = 23;
// Fortran writes the exponent of a double with a D.
const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)([de][+-]?\d+)?$/i;
const PAR_FILE_HEADER = /^(single|double)\s+(no)?point$/i;

export function templateFile(names: readonly string[]): string {
  const lines = names.map((name) => `${name.padEnd(NAME_LENGTHS.parameter)} ~${name.padEnd(SPACE - 2)}~\n`);
  return `ptf ~\n${lines.join("")}`;
}

/** For each line: go to it, pass the name, and read the number. */
export function instructionFile(names: readonly string[]): string {
  return `pif ~\n${names.map((name) => `l1 w !${name}!\n`).join("")}`;
}

/** Every digit, since PEST takes differences. */
export function outputFile(values: readonly (readonly [name: string, value: number])[]): string {
  return values
    .map(([name, value]) => `${name.padEnd(NAME_LENGTHS.observation)} ${value.toExponential(15)}\n`)
    .join("");
}

/** The values of `names`, from a filled template or from a .par file, whose lines add a scale and an offset. */
export function readParameterFile(file: string, text: string, names: readonly string[]): number[] {
  const values = new Map<string, number>();
  const faults: Diagnostic[] = [];
  for (const [index, line] of text.split(/\r\n|\n|\r/).entries()) {
    const [word, ...cells] = line.trim().split(/\s+/);
    if (word === "" || PAR_FILE_HEADER.test(line.trim())) continue;
    const name = word.toLowerCase();
    const reject = (cause: string, remedy: string): number => faults.push({ file, line: index + 1, cause, remedy });
    const [value, scale = 1, offset = 0] = cells.map((cell) =>
      NUMBER.test(cell) ? Number(cell.replace(/d/i, "e")) : Number.NaN,
    );
    if (!names.includes(name)) reject(`"${word.slice(0, 40)}" is not a parameter`, suggestion(name, names));
    else if (values.has(name)) reject(`${name} is given twice`, "Keep one of them.");
    else if (![1, 3].includes(cells.length) || !Number.isFinite(value * scale + offset))
      reject(`${name} has no number`, "Write a name and its value, or those and a scale and an offset.");
    values.set(name, value * scale + offset);
  }
  const missing = names.filter((name) => !values.has(name));
  if (missing.length > 0 && faults.length === 0)
    faults.push({ file, cause: `gives no value for ${listed(missing)}`, remedy: "Give every parameter a line." });
  if (faults.length > 0) throw new InputError(faults);
  return names.map((name) => values.get(name) ?? Number.NaN);
}

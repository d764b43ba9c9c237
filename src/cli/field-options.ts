// The options of `halocline field`. This file loads with --help, so it imports nothing heavy.
import { type Command, InvalidArgumentError, Option } from "commander";
import { VARIOGRAM_MODELS, type VariogramModel } from "../../fullorder/geostatistics/variogram.js";
import { parseNumber } from "../formats/table/numbers.js";
import { DECIMAL_MARKS, DELIMITERS, type TableSettings } from "../formats/table/settings.js";
import type { Flags } from "./flags.js";

export const VARIOGRAM_OPTIONS = {
  nugget: "the variogram's jump at lag 0",
  partialSill: "the sill less the nugget",
  range: "the range; for an exponential model, the a of exp(−lag/a)",
  coefficient: "a power model's factor",
  exponent: "a power model's exponent, between 0 and 2",
  angle: "the main direction, in degrees from x towards y",
  anisotropy: "the range along the main direction over that across it",
  verticalAnisotropy: "the range along the main direction over the vertical one",
  cutoff: "the longest lag (default: a third of the data's diagonal)",
} as const;

export interface FieldFlags
  extends Flags,
    TableSettings,
    Readonly<Partial<Record<keyof typeof VARIOGRAM_OPTIONS, number>>> {
  readonly column?: string;
  readonly coordinates?: string[];
  readonly lengthUnit?: string;
  readonly missing?: string[];
  readonly log?: boolean;
  readonly variogram?: VariogramModel;
  readonly bins?: number;
  readonly neighbours?: number | "all";
  readonly cell?: number[];
  readonly at?: string;
  readonly model?: string;
  readonly realisations?: number;
}

export function flagName(key: string): string {
  return `--${key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`;
}

export function addFieldOptions(command: Command, wholeNumber: (least: number) => (text: string) => number): void {
  command
    .option("--column <name>", "the column of values, by name or number")
    .option("--coordinates <columns>", "the columns of x, y and z, as in east,north", (text) => text.split(","))
    .option("--log", "work with the values' natural logarithms, as for conductivity")
    .addOption(
      new Option("--variogram <model>", "its parts that are not given get fitted (default: spherical)").choices(
        VARIOGRAM_MODELS,
      ),
    );
  for (const [key, meaning] of Object.entries(VARIOGRAM_OPTIONS))
    command.option(`${flagName(key)} <number>`, meaning, number);
  command
    .option("--bins <N>", "classes of lag (default: 15)", wholeNumber(1))
    .option("--neighbours <N>", 'nearest points to krige from, or "all"', (text) =>
      text === "all" ? text : wholeNumber(1)(text),
    )
    .addOption(
      new Option("--cell <size>", "write a grid of this spacing, or of 50x50x2")
        .argParser(sizes)
        .conflicts(["at", "model"]),
    )
    .addOption(new Option("--at <points.csv>", "write the field at these points").conflicts("model"))
    .option("--model <model>", "write the field at the centres of this model's cells")
    .option("--realisations <N>", "also write this many conditional simulations", wholeNumber(1))
    .option("--seed <N>", "seed of the first realisation (default: 1)", wholeNumber(0))
    .option("--missing <mark>", 'skip rows with this mark, or "empty" (repeatable)', (mark, earlier: string[] = []) => [
      ...earlier,
      mark,
    ])
    .option("--length-unit <unit>", "the unit of the coordinates")
    .addOption(new Option("--delimiter <name>", "what separates the cells").choices(DELIMITERS))
    .addOption(new Option("--decimal <mark>", "the decimal mark").choices(DECIMAL_MARKS))
    .option("--header-line <N>", "the line that names the columns, or 0 for none", wholeNumber(0));
}

function number(text: string): number {
  const value = text.includes(",") ? Number.NaN : parseNumber(text);
  if (Number.isFinite(value)) return value;
  throw new InvalidArgumentError("Write a number with a decimal point and no unit.");
}

function sizes(text: string): number[] {
  const values = text.split("x").map(number);
  if (values.every((value) => value > 0)) return values;
  throw new InvalidArgumentError("Write a size above 0.");
}

import { InputError } from "../errors.js";
import type { Control } from "../execution/progress.js";
import { type FieldSummary, field } from "../studies/field.js";
import { brief, counted } from "../wording.js";
import { type FieldFlags, flagName, VARIOGRAM_OPTIONS } from "./field-options.js";
import type { Reply } from "./flags.js";

export async function fieldCommand(input: string, flags: FieldFlags, control: Control = {}): Promise<Reply> {
  const { column, coordinates, lengthUnit, missing, log, neighbours, delimiter, decimal, headerLine } = flags;
  const { out, cell, at, model, realisations, seed } = flags;
  const place = (["cell", "at", "model"] as const).find((key) => flags[key] !== undefined);
  if (place && out === undefined) throw needs(place, "a folder to write to", "Add --out FOLDER.");
  if (realisations && !place) throw needs("realisations", "places to draw at", "Add --cell, --at or --model.");
  const numbers = Object.keys(VARIOGRAM_OPTIONS).map((key) => [key, flags[key as keyof typeof VARIOGRAM_OPTIONS]]);
  const variogram = { model: flags.variogram, bins: flags.bins, ...Object.fromEntries(numbers) };
  const data = { column, coordinates, lengthUnit, missing, log, neighbours, delimiter, decimal, headerLine, variogram };
  const spell = (key: string, value: string): string => `${flagName(key)} ${value.replace(/^\[|\]$|(?<=,) /g, "")}`;
  const summary = await field(input, { data, out, cell, at, model, realisations, seed, spell, ...control });
  return { json: summary, lines: summaryLines(summary), warnings: summary.warnings };
}

function needs(key: string, what: string, remedy: string): InputError {
  return new InputError([{ setting: flagName(key), cause: `needs ${what}`, remedy }]);
}

function summaryLines({
  points,
  column,
  log,
  variogram,
  fitted,
  bins,
  crossValidation,
  files,
}: FieldSummary): string[] {
  const settings = Object.entries(variogram).map(
    ([key, value]) => `${key}: ${typeof value === "number" ? brief(value, 5) : value}`,
  );
  const { rmse, meanError, varianceRatio } = crossValidation;
  const columns = (cells: readonly string[]): string => cells.map((cell) => cell.padStart(14)).join("");
  const shown = files.length > 4 ? [...files.slice(0, 3), `… ${files.at(-1)}`] : files;
  return [
    `${log ? `ln(${column})` : column}: ${counted(points, "point")}`,
    ...(bins.length > 0 ? [columns(["lag", "pairs", "semivariance"])] : []),
    ...bins.map(({ lag, pairs, semivariance }) => columns([brief(lag, 4), `${pairs}`, brief(semivariance, 4)])),
    `  variogram: { ${settings.join(", ")} } # ${fitted ? "fitted" : "as given"}`,
    `  cross-validation: RMSE ${brief(rmse, 4)}, mean error ${brief(meanError, 2)}, error²/variance ${brief(varianceRatio, 3)}`,
    ...shown.map((file) => `  wrote ${file}`),
  ];
}

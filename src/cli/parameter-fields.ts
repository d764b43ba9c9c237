// What `check` says of pilot points and Karhunen–Loève expansions.
import type { ParameterField } from "../model/data/parameter-field.js";
import { settingName } from "../model/source.js";
import { brief, counted, listed } from "../wording.js";

export function fieldRow(field: ParameterField): string[] {
  const { names } = field;
  const named = names.length > 2 ? `${names[0]} to ${names.at(-1)}` : listed(names);
  const text =
    field.kind === "pilotPoints"
      ? `${counted(names.length, "pilot point")}, ${named}`
      : `${counted(names.length, "Karhunen–Loève term")}, ${named}, with ${brief(100 * field.varianceShare, 3)}% of the variance`;
  return [settingName(field.path), text];
}

export function fieldJson(field: ParameterField): object {
  return {
    setting: settingName(field.path),
    parameters: field.names,
    ...(field.kind === "pilotPoints"
      ? { points: field.points.map((point) => point.slice(0, field.axes.length)) }
      : { varianceShare: field.varianceShare }),
  };
}

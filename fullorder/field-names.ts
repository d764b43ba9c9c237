import type { Aquifer } from "./aquifer.js";
import { FIELD_NAMES, fieldsOf } from "./unknowns.js";

/** In the equations a temperature takes the place, and the name, of the concentration. */
export const SHOWN_FIELDS = [...FIELD_NAMES, "temperature", "immobile", "saturation", "pressure"] as const;
export type ShownField = (typeof SHOWN_FIELDS)[number];
export type SolvedField = Exclude<ShownField, "saturation" | "pressure">;

/** The fields of a model's state, by the names that its user sees. */
export function fieldNamesOf({
  physics,
  heat,
  materials,
}: Pick<Aquifer, "physics" | "heat" | "materials">): SolvedField[] {
  const names = fieldsOf(physics).map((field) => (heat && field === "concentration" ? "temperature" : field));
  return materials.immobilePorosity ? [...names, "immobile"] : names;
}

/** Those, and then the fields that follow from them. */
export function shownFieldsOf(aquifer: Aquifer): ShownField[] {
  const solved = fieldNamesOf(aquifer);
  const hasPressure = aquifer.barometer !== undefined && solved.includes("head");
  return [
    ...solved,
    ...(aquifer.materials.media?.soils.length ? (["saturation"] as const) : []),
    ...(hasPressure ? (["pressure"] as const) : []),
  ];
}

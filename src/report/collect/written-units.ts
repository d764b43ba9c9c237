import { FIELD_DIMENSIONS } from "../../model/observations.js";
import type { Setup } from "../../model/setup.js";
import {
  DIMENSIONS,
  type Dimension,
  type ModelUnits,
  parseUnit,
  sameDimension,
  toModelUnits,
  unitLabel,
} from "../../model/units.js";

/** A quantity reads best in the unit that its author wrote: 50 yr and 160 mm/yr, not 18,263 d and 4.4×10⁻⁴ m/d. */
export interface WrittenUnit {
  unit: string;
  /** Its size in model units. */
  scale: number;
}

/** The model's own unit, unless `written` is one number with another. */
function unitOf(units: ModelUnits, dimension: Dimension, written: unknown): WrittenUnit {
  const own = unitLabel(units, dimension);
  const name = /^[+-]?[\d.]+(?:e[+-]?\d+)?\s*([a-z].*)$/i.exec(String(written).trim())?.[1] ?? "";
  const stated = parseUnit(name);
  if (own === "" || !stated || !sameDimension(stated.dimension, dimension)) return { unit: own, scale: 1 };
  return { unit: name, scale: toModelUnits(units, 1, stated) };
}

export function timeUnitOf({ units, entries: { time } }: Setup): WrittenUnit {
  return unitOf(units, DIMENSIONS.time, typeof time === "object" && time.end);
}

export function parameterUnitOf({ units, entries, parameters }: Setup, name: string): WrittenUnit {
  const entry = entries.parameters?.[name];
  const dimension = parameters.find((parameter) => parameter.name === name)?.dimension;
  return unitOf(
    units,
    dimension ?? DIMENSIONS.none,
    typeof entry === "object" && "value" in entry ? entry.value : entry,
  );
}

/** The model's own. */
export function unitOfParameter({ units, parameters }: Setup, name: string): string {
  return unitLabel(units, parameters.find((parameter) => parameter.name === name)?.dimension ?? DIMENSIONS.none);
}

export function labelOf({ entries }: Setup, name: string): string {
  const entry = entries.parameters?.[name];
  return (typeof entry === "object" && entry.label) || name;
}

/** By name, for each of the fields that a run writes. */
export function fieldUnits({ model, units }: Setup): Record<string, string> {
  const dimensions: Record<string, Dimension | undefined> = FIELD_DIMENSIONS;
  const names = Object.keys(model.nodalFields(model.problem.initial));
  return Object.fromEntries(names.map((name) => [name, unitLabel(units, dimensions[name] ?? DIMENSIONS.none)]));
}

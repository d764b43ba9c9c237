// A model carries either a solute or heat, and the keys of its file are named after that.

import type { Materials, Physics } from "../../../fullorder/aquifer.js";
import { constant, type Forcing } from "../../../fullorder/forcing.js";
import type { Point } from "../../../fullorder/mesh/mesh.js";
import { toForcing } from "../expression.js";
import type { Expectation } from "../limits.js";
import type { ValueReader, Written } from "../reader.js";
import type { ModelFile } from "../schema.js";
import type { ModelSource, Path } from "../source.js";
import { DIMENSIONS } from "../units.js";

export const TEMPERATURE: Expectation = {
  dimension: DIMENSIONS.temperature,
  limit: { wording: "above −30 and below 200, in °C", allows: (value) => value > -30 && value < 200 },
};

const KEYS = {
  solute: {
    name: "solute",
    field: "concentration",
    fixed: "fixedConcentration",
    inflow: "soluteInflow",
    flux: "soluteFlux",
    general: "generalConcentration",
  },
  heat: {
    name: "heat",
    field: "temperature",
    fixed: "fixedTemperature",
    inflow: "heatInflow",
    flux: "heatFlux",
    general: "generalTemperature",
  },
} as const;
const ONLY = {
  solute: {
    materials: ["diffusion", "sorption", "decay", "sorbedDecay", "immobile"],
    fluid: [],
    initial: ["immobile"],
  },
  heat: {
    materials: ["solidSpecificHeat", "solidThermalConductivity", "airThermalConductivity", "thermalMean"],
    fluid: ["densityLaw", "viscosityLaw", "referenceTemperature", "specificHeat", "thermalConductivity"],
    initial: [],
  },
} as const;

export type CarriedKeys = (typeof KEYS)[keyof typeof KEYS];

export type Carried = CarriedKeys & {
  readonly expectation: Expectation;
  /** That of entering water where none is stated: no solute, or the initial temperature there. */
  readonly ambient: Forcing;
};

export function carriedKeys({ transported = "solute" }: ModelFile): CarriedKeys {
  return KEYS[transported];
}

export function readCarried(reader: ValueReader, physics: Physics, entries: ModelFile): Carried {
  const keys = carriedKeys(entries);
  checkKeys(reader.source, physics, entries);
  if (keys.name === "solute")
    return { ...keys, expectation: { dimension: DIMENSIONS.concentration }, ambient: constant(0) };
  const written = entries.initial?.temperature;
  const path = written === undefined ? ["fluid", "referenceTemperature"] : ["initial", "temperature"];
  const value = reader.attempt(path, () =>
    reader.value(path, written ?? entries.fluid?.referenceTemperature ?? 0, TEMPERATURE),
  );
  if (value?.draw) reader.source.reject(path, "cannot be a random field", "Give a number, a formula or a table.");
  return { ...keys, expectation: TEMPERATURE, ambient: value && !value.draw ? toForcing(value) : constant(0) };
}

export function readInitialImmobile(
  reader: ValueReader,
  { immobilePorosity }: Materials,
  written: Written | undefined,
  points: readonly Point[],
): Float64Array | undefined {
  if (written === undefined) return undefined;
  const path = ["initial", "immobile"];
  if (!immobilePorosity) reader.source.warn(path, "has no effect: no material has immobile water");
  const values = reader.field(path, written, { dimension: DIMENSIONS.concentration }, points);
  return immobilePorosity && values;
}

/** Rejects each key that belongs to the quantity which the model does not carry. */
function checkKeys(source: ModelSource, physics: Physics, entries: ModelFile): void {
  if (source.isFaulty(["transported"])) return;
  const own = carriedKeys(entries);
  const other = own.name === "heat" ? KEYS.solute : KEYS.heat;
  if (own.name === "heat" && physics !== "variable-density" && physics !== "transport")
    source.reject(["transported"], `has no place in physics: ${physics}`, "Use physics: variable-density.");
  const twins = new Map<string, string>(Object.values(other).map((key, i) => [key, Object.values(own)[i]]));
  const check = (path: Path, entry: object | undefined, only: readonly string[] = []): void => {
    for (const [key, written] of Object.entries(entry ?? {})) {
      if (written === undefined || !(twins.has(key) || only.includes(key))) continue;
      const change = own.name === "solute" ? "Add transported: heat" : "Remove transported: heat";
      source.reject(
        [...path, key],
        `is for ${other.name}, and this model carries ${own.name}`,
        `${change}, or ${twins.has(key) ? `write ${twins.get(key)}` : "remove this key"}.`,
      );
    }
  };
  const only = ONLY[other.name];
  check(["fluid"], entries.fluid, only.fluid);
  check(["initial"], entries.initial, only.initial);
  for (const section of ["materials", "boundaries", "wells"] as const)
    for (const [index, entry] of entries[section]?.entries() ?? [])
      check([section, index], entry, section === "materials" ? only.materials : []);
}

import type { Aquifer, Physics } from "../../../fullorder/aquifer.js";
import {
  linearFluidity,
  linearWeight,
  pureWaterFluidity,
  pureWaterWeight,
  TYPICAL_EXPANSION,
} from "../../../fullorder/processes/warm-water.js";
import { type Expectation, POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { ModelFile } from "../schema.js";
import type { Site } from "../site.js";
import { DIMENSIONS, missingUnits } from "../units.js";
import { TEMPERATURE } from "./carried.js";

export const FLUID_VALUES = {
  density: { dimension: DIMENSIONS.concentration, limit: POSITIVE },
  specificHeat: { dimension: DIMENSIONS.specificHeat, limit: POSITIVE },
  thermalConductivity: { dimension: DIMENSIONS.thermalConductivity, limit: POSITIVE },
  referenceTemperature: TEMPERATURE,
} as const satisfies Record<string, Expectation>;
const PURE_WATER = { density: "1000 kg/m3", specificHeat: "4182 J/kg/K", thermalConductivity: "0.6 W/m/K" };

/** The fluid of a model that carries heat. */
export function readWarmFluid(
  reader: ValueReader,
  { mesh }: Site,
  physics: Physics,
  entry: Partial<NonNullable<ModelFile["fluid"]>> = {},
): Pick<Aquifer, "buoyancy" | "thickening" | "heat"> {
  const { source } = reader;
  const missing = (key: string, remedy: string): number => {
    if (!source.isFaulty(["fluid", key])) source.reject(["fluid", key], "is missing", remedy);
    return Number.NaN;
  };
  const [density, specificHeat, waterConductivity] = (["density", "specificHeat", "thermalConductivity"] as const).map(
    (key) =>
      entry[key] === undefined && missingUnits(reader.units, FLUID_VALUES[key].dimension).length > 0
        ? missing(key, `Add it, or state the units of length, time and mass for the default of ${PURE_WATER[key]}.`)
        : reader.number(["fluid", key], entry[key] ?? PURE_WATER[key], FLUID_VALUES[key]),
  );
  const conducting = { waterCapacity: density * specificHeat, waterConductivity };
  if (physics === "transport") return { buoyancy: 0, thickening: 0, heat: { ...conducting, weight: linearWeight(0) } };

  const reference =
    reader.optional(["fluid", "referenceTemperature"], entry.referenceTemperature, TEMPERATURE) ??
    missing(
      "referenceTemperature",
      "Add the temperature at which the density, the heads and the conductivities hold, usually the aquifer's own.",
    );
  for (const [law, slope] of [
    ["densityLaw", "densitySlope"],
    ["viscosityLaw", "viscositySlope"],
  ] as const) {
    if (entry[law] && entry[slope] !== undefined)
      source.reject(["fluid", slope], `${law} and ${slope} exclude each other`, "Keep one.");
  }
  if (!entry.densityLaw && entry.densitySlope === undefined && !source.isFaulty(["fluid", "densityLaw"]))
    missing("densitySlope", "Add it, as -0.375 kg/m3/K or as 0, or else densityLaw: water.");
  if (entry.viscositySlope !== undefined && entry.viscosity === undefined)
    missing("viscosity", "Add that at the reference temperature, in the unit of viscositySlope.");
  const expansion = entry.densityLaw
    ? TYPICAL_EXPANSION
    : reader.number(["fluid", "densitySlope"], entry.densitySlope ?? 0, { dimension: DIMENSIONS.densityPerDegree }) /
      density;
  const thickening =
    reader.number(["fluid", "viscositySlope"], entry.viscositySlope ?? 0, {}) /
    reader.number(["fluid", "viscosity"], entry.viscosity ?? 1, { limit: POSITIVE });
  const isLevel = mesh.geometry === "plan" || entry.gravity === 0;
  return {
    buoyancy: isLevel ? 0 : expansion,
    thickening: 0,
    heat: {
      ...conducting,
      weight: entry.densityLaw && !isLevel ? pureWaterWeight(reference) : linearWeight(reference),
      fluidity: entry.viscosityLaw
        ? pureWaterFluidity(reference)
        : thickening === 0
          ? undefined
          : linearFluidity(reference, thickening),
    },
  };
}

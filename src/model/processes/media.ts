import type { Materials, Physics } from "../../../fullorder/aquifer.js";
import { FiniteElements } from "../../../fullorder/grid/finite-elements.js";
import { centre } from "../../../fullorder/mesh/mesh.js";
import type { Media } from "../../../fullorder/processes/media.js";
import type { Expectation } from "../limits.js";
import type { MaterialEntry } from "../schema.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import { zoneOf } from "../zone.js";
import { readDirectional, TURNS } from "./dispersivities.js";
import type { Layers } from "./layers.js";
import { readProperties, readSorbents } from "./properties.js";
import { materialShape } from "./schema.js";
import { readSoils } from "./soils.js";

export const PRODUCTION_VALUES = {
  solute: {
    production: { dimension: DIMENSIONS.concentrationRate },
    solidProduction: { dimension: DIMENSIONS.perTime },
  },
  heat: {
    production: { dimension: DIMENSIONS.powerPerVolume },
    solidProduction: { dimension: DIMENSIONS.powerPerMass },
  },
} as const satisfies Record<string, Record<string, Expectation>>;

const SOIL_KEYS: readonly string[] = ["retention", "relativeConductivity"];
const KEYS = Object.keys(materialShape).filter((key) => key !== "dispersivity") as (keyof MaterialEntry)[];

/** What the materials must provide for. */
export interface Purpose {
  readonly physics: Physics;
  readonly carries: "solute" | "heat";
  readonly isSteady: boolean;
}

/** Reports the cells that are wrong in some way. */
export type CellCheck = (isWrong: (cell: number) => boolean, cause: string, remedy: string) => void;

/** The materials with all that they say of processes. Without such, they are returned as they are. */
export function withMedia(layers: Layers, purpose: Purpose, materials: Materials): Materials {
  const { reader, site, entries, zones } = layers;
  const directional = readDirectional(layers);
  if (directional.length === 0 && !entries.some((entry) => KEYS.some((key) => entry?.[key] !== undefined)))
    return materials;
  checkKeys(layers, purpose);
  const rates = layers.map(
    (entry) => entry.solidProduction || undefined,
    ({ solidProduction = 0 }, index) =>
      reader.rate(
        ["materials", index, "solidProduction"],
        solidProduction,
        PRODUCTION_VALUES[purpose.carries].solidProduction,
        zoneOf(site, zones[index]).points,
      ),
  );
  const media: Media = {
    soils: readSoils(layers),
    sorbents: readSorbents(layers),
    directional,
    thermalMeans: Array.from(
      layers.owners((entry) => entry.thermalMean),
      (owner) => entries[owner]?.thermalMean ?? "arithmetic",
    ),
    solidProduction: Array.from(
      layers.owners((entry) => entry.solidProduction),
      (owner) => rates[owner],
    ),
    decaysAlike: Float64Array.from(
      layers.owners((entry) => entry.sorbedDecay),
      (owner) => Number(owner < 0),
    ),
  };
  // Stabilisation counts on the least longitudinal dispersivity.
  for (const { cells, longitudinal } of directional)
    for (const cell of cells.keys())
      if (cells[cell])
        materials.longitudinal[cell] = Math.min(...longitudinal.map(({ at }) => at(...centre(site.mesh, cell), 0)));
  const properties = readProperties(layers);
  return { ...materials, ...(purpose.physics !== "flow" && properties), media };
}

/** Whether the terms read a setting anew in each scenario, as they do a curve's parameters. */
export function isReadLive([section, , key, part, axis]: Path, isStabilized: boolean): boolean {
  if (section !== "materials") return false;
  if (key === "dispersivity")
    return TURNS.some((turn) => turn === part) || (axis !== undefined && !(isStabilized && part === "longitudinal"));
  return (SOIL_KEYS.includes(`${key}`) && part !== "points") || (key === "sorption" && part !== "distribution");
}

function checkKeys({ reader: { source }, site, entries }: Layers, { physics }: Purpose): void {
  const obstacle: [string, string] | undefined =
    physics !== "flow" && physics !== "variable-density"
      ? [`has no place in physics: ${physics}`, "Use physics: flow or variable-density."]
      : site.mesh.geometry === "plan"
        ? ["needs a height, which a plan lacks", "Use a section or a volume, or give the plan a specificYield."]
        : site.grid instanceof FiniteElements
          ? undefined
          : ["needs finite elements", "Remove discretization: finite-volume."];
  for (const [index, entry = {}] of entries.entries()) {
    const path = ["materials", index];
    if (obstacle && site.isSound && typeof entry.retention === "object")
      source.reject([...path, "retention"], ...obstacle);
    if (entry.solidDensity !== undefined && entry.bulkDensity !== undefined)
      source.reject([...path, "bulkDensity"], "repeats what solidDensity says", "Keep one or the other.");
    const idle = KEYS.filter((key) => entry[key] !== undefined && !SOIL_KEYS.includes(key));
    for (const key of physics === "flow" || physics === "variable-density" || physics === "transport" ? [] : idle)
      source.reject([...path, key], `has no place in physics: ${physics}`, "Use physics: variable-density.");
    for (const key of physics === "flow" ? idle : []) source.warn([...path, key], "has no effect in physics: flow");
  }
}

/** Finds the cells that lack something which their processes need. */
export function checkMediaCover(
  materials: Materials,
  { physics, carries, isSteady }: Purpose,
  need: (what: string, isBare: (cell: number) => boolean) => void,
  report: CellCheck,
): void {
  const { media, porosity, immobilePorosity } = materials;
  const isAmong = (zones: readonly { cells: Float64Array }[] = [], cell: number): boolean =>
    zones.some(({ cells }) => cells[cell]);
  const drains = (cell: number): boolean => isAmong(media?.soils, cell);
  if (physics === "flow") {
    need("a porosity, which a retention curve needs,", (cell) => !isSteady && drains(cell) && !porosity[cell]);
    return;
  }
  const storesHeat = carries === "heat" && !isSteady;
  const usesSolid = (cell: number): boolean =>
    storesHeat ||
    isAmong(media?.sorbents, cell) ||
    !!(materials.distribution?.[cell] || materials.immobileDistribution?.[cell] || media?.solidProduction[cell]);
  need(
    "a solidDensity or a bulkDensity",
    (cell) => usesSolid(cell) && !materials.solidDensity?.[cell] && !materials.bulkDensity?.[cell],
  );
  need("a solidSpecificHeat", (cell) => storesHeat && !materials.solidSpecificHeat?.[cell]);
  need("a solidThermalConductivity", (cell) => carries === "heat" && !materials.solidThermalConductivity?.[cell]);
  need(
    "an airThermalConductivity above 0, which that thermalMean needs in a soil,",
    (cell) => drains(cell) && media?.thermalMeans[cell] !== "arithmetic" && !materials.airThermalConductivity?.[cell],
  );
  need(
    "the exchangeRate of the immobile water",
    (cell) => !!immobilePorosity?.[cell] && !materials.exchangeRate?.[cell],
  );
  need("the porosity of the immobile water", (cell) => !immobilePorosity && !!materials.exchangeRate?.[cell]);
  report(
    (cell) => porosity[cell] + (immobilePorosity?.[cell] ?? 0) > 1,
    "the porosity and the immobile porosity sum to more than 1 in",
    "Give as porosity only that of the flowing water.",
  );
}

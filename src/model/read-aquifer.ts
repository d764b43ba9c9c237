import type { Aquifer, Physics } from "../../fullorder/aquifer.js";
import { constant, type Forcing } from "../../fullorder/forcing.js";
import { siteMeans } from "../../fullorder/grid/grid.js";
import { AXES, extent } from "../../fullorder/mesh/mesh.js";
import { storesWater } from "../../fullorder/physics/storage.js";
import { boundaryName, type PlacedBoundary, readBoundaries } from "./boundaries.js";
import { POSITIVE } from "./limits.js";
import { readMaterials } from "./materials.js";
import { checkNames } from "./names.js";
import { readBarometer, readInitialPressure } from "./pressure.js";
import { readCarried, readInitialImmobile } from "./processes/carried.js";
import { readWarmFluid } from "./processes/heat.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import { pointsAt, type Site } from "./site.js";
import { DIMENSIONS } from "./units.js";
import { readWells } from "./wells.js";

/** Of the budgets, so that no boundary or well can have these names. */
const OWN_LINES = [
  "storage",
  "production",
  "decay",
  "given flow",
  "flushing",
  "sorbed storage",
  "solid storage",
  "immobile storage",
];

export function readAquifer(
  reader: ValueReader,
  site: Site,
  physics: Physics,
  entries: ModelFile,
  duration: number,
): { aquifer: Aquifer; placed: PlacedBoundary[] } {
  const { source } = reader;
  const { grid } = site;
  const { boundaries = [], wells = [], initial = {} } = entries;
  const carried = readCarried(reader, physics, entries);
  const fluid = (carried.name === "heat" ? readWarmFluid : readFluid)(reader, site, physics, entries.fluid);
  const purpose = { physics, carries: carried.name, isSteady: duration === 0 };
  const materials = readMaterials(reader, site, purpose, entries.materials ?? []);
  const barometer = readBarometer(reader, entries.fluid);
  const surroundings = { reader, site, physics, materials, carried, ...fluid, barometer };
  const placed = readBoundaries(surroundings, boundaries);
  checkNames(
    source,
    {
      boundaries: boundaries.map((entry, index) => entry && boundaryName(entry, index)),
      wells: wells.map((entry) => entry?.name),
    },
    OWN_LINES,
  );

  const points = site.isSound ? pointsAt(grid.positions) : [];
  let initialHead = reader.field(["initial", "head"], initial.head ?? 0, { dimension: DIMENSIONS.length }, points);
  const start = initial[carried.field];
  const initialConcentration =
    start === undefined
      ? Float64Array.from(points, (point) => carried.ambient.at(...point, 0))
      : reader.field(["initial", carried.field], start, carried.expectation, points);
  if (initial.pressure !== undefined) initialHead = readInitialPressure(reader, barometer, initial, points);
  else if (initial.head === undefined && physics !== "transport" && !source.isFaulty(["initial"])) {
    if (duration > 0 && storesWater(materials))
      source.reject(
        ["initial", "head"],
        "is missing, and a model with storage starts from it",
        "Add initial: { head: … }.",
      );
    // An unconfined aquifer is first guessed to be full.
    const tops = materials.bottom.map((bottom, cell) => bottom + materials.thickness[cell] || 0);
    if (tops.some((top) => top !== 0))
      initialHead = siteMeans(grid, tops, materials.thickness).map((top) => top || tops[0]);
    // So is a soil: dry, it would conduct next to nothing.
    if (materials.media?.soils.length) initialHead.fill(extent(grid.positions.z)[1]);
  }
  const aquifer: Aquifer = {
    physics,
    grid,
    materials,
    ...fluid,
    barometer,
    velocity: readVelocity(reader, site, physics, entries.velocity),
    boundaries: placed.flatMap(({ boundary }) => boundary ?? []),
    barriers: placed.flatMap(({ barrier }) => barrier ?? []),
    wells: readWells(surroundings, wells),
    initialHead,
    initialConcentration,
    initialImmobile: readInitialImmobile(reader, materials, initial.immobile, points),
    isStabilized: entries.solver?.stabilization === true || entries.solver?.stabilization === "upwind",
    duration,
  };
  return { aquifer, placed };
}

/** η = (dρ/dc) / ρ₀ and m = (dμ/dc) / μ₀. Only ratios matter, so viscosity may be in any unit. A plan has no buoyancy. */
function readFluid(
  reader: ValueReader,
  { mesh }: Site,
  physics: Physics,
  entry: ModelFile["fluid"],
): Pick<Aquifer, "buoyancy" | "thickening" | "heat"> {
  const isNeeded = physics === "variable-density";
  if (isNeeded && !entry && !reader.source.isFaulty(["fluid"]) && !reader.source.isFaulty(["physics"]))
    reader.source.reject(["fluid"], "is missing", "Add it, as in fluid: { density: 1000, densitySlope: 0.7143 }.");
  if (!isNeeded || !entry) return { buoyancy: 0, thickening: 0 };
  for (const key of ["density", "densitySlope"] as const)
    if (entry[key] === undefined && !reader.source.isFaulty(["fluid", key]))
      reader.source.reject(
        ["fluid", key],
        "is missing",
        "Add it, as in fluid: { density: 1000, densitySlope: 0.7143 }.",
      );
  const buoyancy =
    reader.number(["fluid", "densitySlope"], entry.densitySlope ?? 0, { dimension: DIMENSIONS.none }) /
    reader.number(["fluid", "density"], entry.density ?? 1, { dimension: DIMENSIONS.concentration, limit: POSITIVE });
  if (entry.viscositySlope !== undefined && entry.viscosity === undefined)
    reader.source.reject(
      ["fluid", "viscosity"],
      "is missing, and viscositySlope refers to it",
      "Add that of fresh water, in the slope's unit.",
    );
  const thickening =
    reader.number(["fluid", "viscositySlope"], entry.viscositySlope ?? 0, {}) /
    reader.number(["fluid", "viscosity"], entry.viscosity ?? 1, { limit: POSITIVE });
  return { buoyancy: mesh.geometry === "plan" || entry.gravity === 0 ? 0 : buoyancy, thickening };
}

function readVelocity(reader: ValueReader, site: Site, physics: Physics, entry: ModelFile["velocity"]): Forcing[] {
  const { source, axes } = reader;
  if (physics !== "transport") {
    if (entry && !source.isFaulty(["physics"]))
      source.reject(
        ["velocity"],
        `has no place in physics: ${physics}, which computes it`,
        "Remove it, or use physics: transport.",
      );
    return [];
  }
  if (entry?.length !== axes.length) {
    if (!source.isFaulty(["velocity"]))
      source.reject(
        ["velocity"],
        entry ? `has ${entry.length} components` : "is missing",
        `Give the pore velocity along [${axes.join(", ")}].`,
      );
    return [];
  }
  const points = site.isSound ? pointsAt(site.mesh) : [];
  return AXES.map((axis) => axes.indexOf(axis)).map((index) =>
    index < 0
      ? constant(0)
      : reader.forcing(["velocity", index], entry[index], { dimension: DIMENSIONS.velocity }, points),
  );
}

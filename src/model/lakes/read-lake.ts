import type { Aquifer, Boundary } from "../../../fullorder/aquifer.js";
import { seepageFace } from "../../../fullorder/boundaries/seepage.js";
import { constant, type Forcing } from "../../../fullorder/forcing.js";
import type { Bed, Lake } from "../../../fullorder/lakes/lake.js";
import type { Point } from "../../../fullorder/mesh/mesh.js";
import { brief } from "../../wording.js";
import { toForcing } from "../expression.js";
import { readBed } from "../leaks.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { ValueReader, Written } from "../reader.js";
import { pointsAt } from "../site.js";
import type { ModelSource, Path } from "../source.js";
import { type Surroundings, totalRate } from "../surroundings.js";
import { DIMENSIONS } from "../units.js";
import type { Selection, Support } from "../where.js";
import { readBasin } from "./read-basin.js";
import type { LakeEntry } from "./schema.js";

const LEVEL: Expectation = { dimension: DIMENSIONS.length };
const SALINITY: Expectation = { dimension: DIMENSIONS.concentration, limit: NOT_NEGATIVE };
const WEATHER: Expectation = { dimension: DIMENSIONS.velocity, limit: NOT_NEGATIVE };
const CONDUCTANCE: Expectation = { dimension: DIMENSIONS.areaRate, limit: NOT_NEGATIVE };
export const LAKE_VALUES = {
  level: LEVEL,
  sill: LEVEL,
  area: { dimension: DIMENSIONS.area },
  saturation: { dimension: DIMENSIONS.concentration, limit: POSITIVE },
  rain: WEATHER,
  evaporation: WEATHER,
  inflowConcentration: SALINITY,
} as const satisfies Record<string, Expectation>;

export function readLake(
  surroundings: Surroundings,
  path: Path,
  entry: LakeEntry,
  selection: Selection,
  support: Support,
): Pick<Boundary, "lake" | "concentration" | "fixesConcentration"> {
  const { reader, site, physics } = surroundings;
  const { source } = reader;
  const { inflow, inlet, outlet } = entry;
  const points = pointsAt(site.grid.positions, support.sites);
  const [x, y, z] = [0, 1, 2].map((axis) => points.reduce((sum, point) => sum + point[axis] / points.length, 0));
  const at: Point = [x, y, z];
  const read = (keys: Path, written: Written, expectation: Expectation): Forcing =>
    reader.forcing([...path, ...keys], written, expectation, [at]);
  const optional = (keys: Path, written: Written | undefined, expectation: Expectation): Forcing | undefined =>
    written === undefined ? undefined : read(keys, written, expectation);

  const level = readStart(reader, [...path, "level"], entry.level, LEVEL);
  const concentration = readStart(reader, [...path, "concentration"], entry.concentration ?? 0, SALINITY);
  const saturation = reader.optional([...path, "saturation"], entry.saturation, LAKE_VALUES.saturation) ?? Infinity;
  if (concentration.at(...at, 0) > saturation)
    source.reject(
      [...path, "concentration"],
      `is above the saturation, ${brief(saturation)}`,
      "Lower it: a lake starts without solid salt.",
    );
  if (entry.inflowConcentration !== undefined && inflow === undefined)
    source.reject(
      [...path, "inflowConcentration"],
      "is that of an inflow, and there is none",
      "Add inflow, or remove it.",
    );
  if (inlet && inlet.concentration === undefined && physics !== "flow")
    source.reject([...path, "inlet", "concentration"], "is missing", "Add that of the sea.");
  const exchanges: Pick<Lake, "rain" | "evaporation" | "inflow" | "inlet" | "outlet"> = {
    rain: optional(["rain"], entry.rain, WEATHER),
    evaporation: optional(["evaporation"], entry.evaporation, WEATHER),
    inflow:
      inflow === undefined
        ? undefined
        : {
            rate: read(["inflow"], inflow, totalRate(site)),
            concentration: read(["inflowConcentration"], entry.inflowConcentration ?? 0, SALINITY),
          },
    inlet: inlet && {
      seaLevel: read(["inlet", "seaLevel"], inlet.seaLevel, LEVEL),
      conductance: read(["inlet", "conductance"], inlet.conductance, CONDUCTANCE),
      concentration: read(["inlet", "concentration"], inlet.concentration ?? 0, SALINITY),
      sill: optional(["inlet", "sill"], inlet.sill, LEVEL),
    },
    outlet: outlet && {
      elevation: read(["outlet", "elevation"], outlet.elevation, LEVEL),
      conductance: read(["outlet", "conductance"], outlet.conductance, CONDUCTANCE),
    },
  };
  const bed = readLakeBed(surroundings, path, entry, support, points);
  const shape = readBasin(surroundings, path, entry, selection, support, level.at(...at, 0));
  const lake = shape && {
    at,
    level,
    saturation,
    basin: shape.basin,
    bed: { ...bed, elevations: shape.elevations },
    ...exchanges,
  };
  return { lake, concentration, fixesConcentration: false };
}

/** One number, which may follow the scenario. */
function readStart(reader: ValueReader, path: Path, written: Written, expectation: Expectation): Forcing {
  const number = reader.number(path, written, expectation);
  const value = reader.frozen.get(path.join())?.value;
  reader.frozen.delete(path.join());
  return value ? toForcing(value) : constant(number);
}

/** Without a conductance or a resistance the bed is open, and has the head of the water above it. */
function readLakeBed(
  { reader, site, materials }: Surroundings,
  path: Path,
  entry: LakeEntry,
  support: Support,
  points: readonly Point[],
): Omit<Bed, "elevations"> {
  if (entry.conductance === undefined && entry.resistance === undefined)
    return site.isSound
      ? seepageFace({ grid: site.grid, materials }, support.sites)
      : { ...support, conductance: constant(0) };
  return readBed(
    { reader, support, read: (at, written, expectation) => reader.forcing(at, written, expectation, points) },
    path,
    entry,
  );
}

/** Finds lakes whose own settings are sound, and which do not fit the model around them. */
export function checkLakes(
  source: ModelSource,
  { boundaries, duration }: Aquifer,
  placed: readonly { boundary?: Boundary }[],
): void {
  const fixed = new Set(boundaries.flatMap(({ head, sites }) => (head ? [...sites] : [])));
  const isHeld = boundaries.some(
    ({ head, leak, lake }) => head || leak || lake?.inlet || lake?.outlet || lake?.evaporation,
  );
  const taken = new Set<number>();
  for (const [index, { boundary }] of placed.entries()) {
    if (!boundary?.lake) continue;
    const path = ["boundaries", index];
    const own = boundary.lake.bed.sites.filter((site) => !fixed.has(site));
    if (own.length === 0)
      source.reject(
        [...path, "where"],
        "the head is fixed at all its nodes, so the lake does not touch the aquifer",
        "Move the lake, or the boundary that fixes the head.",
      );
    if (own.some((site) => taken.has(site)))
      source.reject(
        [...path, "where"],
        "shares nodes with the bed of another lake",
        "Leave at least one element between them, or make them one lake.",
      );
    for (const site of own) taken.add(site);
    if (duration === 0 && !isHeld)
      source.reject(
        [...path, "lake"],
        "nothing sets its level in a steady state",
        "Add an outlet, an inlet or a boundary with a head, or run the model through time.",
      );
  }
}

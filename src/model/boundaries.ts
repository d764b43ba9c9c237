import type { Barrier, Boundary, Leak, Supply } from "../../fullorder/aquifer.js";
import { seepageFace } from "../../fullorder/boundaries/seepage.js";
import type { Forcing } from "../../fullorder/forcing.js";
import { weighed } from "../../fullorder/processes/warm-water.js";
import { listed } from "../wording.js";
import { readBarrier } from "./barriers.js";
import { readLake } from "./lakes/read-lake.js";
import { LEAK_KEYS, readLeak } from "./leaks.js";
import type { Expectation } from "./limits.js";
import { neededBarometer } from "./pressure.js";
import { loadKeys, readLoad } from "./processes/loads.js";
import type { ValueReader, Written } from "./reader.js";
import type { BoundaryEntry } from "./schema.js";
import { pointsAt } from "./site.js";
import type { Path } from "./source.js";
import { type Surroundings, totalRate } from "./surroundings.js";
import { DIMENSIONS } from "./units.js";
import { Selection, type Support, sharesOf } from "./where.js";

const SUPPLY_KEYS = ["inflow", "flux", "recharge"] as const;
const FLOW_KEYS = ["head", "pressure", "seaLevel", ...SUPPLY_KEYS, ...LEAK_KEYS, "seepage", "lake", "barrier"] as const;
const PER_AREA = ["flux", "soluteFlux", "heatFlux"];
const FROM_ABOVE = ["recharge", "evapotranspiration"];

export const BOUNDARY_VALUES = {
  head: { dimension: DIMENSIONS.length },
  pressure: { dimension: DIMENSIONS.pressure },
  seaLevel: { dimension: DIMENSIONS.length },
  inflow: { dimension: DIMENSIONS.volumeRate },
  flux: { dimension: DIMENSIONS.velocity },
  recharge: { dimension: DIMENSIONS.velocity },
  concentration: { dimension: DIMENSIONS.concentration },
  fixedConcentration: { dimension: DIMENSIONS.concentration },
  temperature: { dimension: DIMENSIONS.temperature },
  fixedTemperature: { dimension: DIMENSIONS.temperature },
} as const satisfies Record<string, Expectation>;

/** An entry of `boundaries`, with the place that a drawing shows. */
export interface PlacedBoundary {
  readonly name: string;
  readonly selection: Selection;
  readonly support?: Support;
  readonly boundary?: Boundary;
  readonly barrier?: Barrier;
}

export function boundaryName({ name }: BoundaryEntry, index: number): string {
  return name ?? `boundary ${index + 1}`;
}

export function readBoundaries(
  surroundings: Surroundings,
  entries: readonly (BoundaryEntry | undefined)[],
): PlacedBoundary[] {
  const { reader, site, carried } = surroundings;
  return entries.flatMap((entry, index) => {
    if (!entry) return [];
    const path = ["boundaries", index];
    const name = boundaryName(entry, index);
    checkCombination(surroundings, path, entry);
    const selection = new Selection(reader, site, [...path, "where"], entry.where);
    if (entry.barrier)
      return { name, selection, barrier: readBarrier(reader, site, path, name, selection, entry.barrier) };
    const supportFor = (key: string): Support =>
      entry.perNode ? nodalSupport(reader, path, selection, key) : supportOf(surroundings, path, selection, key);
    const key = ([...SUPPLY_KEYS, ...LEAK_KEYS, "lake"] as const).find((each) => entry[each] !== undefined);
    const support = key && supportFor(key);
    const sites = support && entry[carried.fixed] === undefined ? support.sites : selection.sites();
    const conditions =
      entry.lake && support
        ? readLake(surroundings, [...path, "lake"], entry.lake, selection, support)
        : {
            ...readConditions(surroundings, path, entry, sites, support),
            ...readLoad(surroundings, path, entry, supportFor),
          };
    return { name, selection, support, boundary: { name, sites, ...conditions } };
  });
}

function readConditions(
  { reader, site, buoyancy, physics, barometer, carried, heat, materials }: Surroundings,
  path: Path,
  entry: BoundaryEntry,
  sites: Int32Array,
  support?: Support,
): Omit<Boundary, "name" | "sites"> {
  const points = pointsAt(site.grid.positions, sites);
  const read = (at: Path, written: Written, expectation: Expectation): Forcing =>
    reader.forcing(at, written, expectation, points);
  const [head, pressure, seaLevel, entering, fixed] = (
    ["head", "pressure", "seaLevel", carried.field, carried.fixed] as const
  ).map((key) => {
    const written = entry[key];
    const expectation = key === carried.field || key === carried.fixed ? carried.expectation : BOUNDARY_VALUES[key];
    return written === undefined ? undefined : read([...path, key], written, expectation);
  });
  const concentration = fixed ?? entering ?? carried.ambient;
  const hydrostatic = (level: Forcing): Forcing => hydrostaticHead(level, weighed(heat, concentration), buoyancy);
  const seepage = (): Leak | undefined => {
    if (!entry.seepage || !site.isSound) return undefined;
    const level =
      entry.seepage === true
        ? undefined
        : read([...path, "seepage", "level"], entry.seepage.level, BOUNDARY_VALUES.head);
    return seepageFace({ grid: site.grid, materials }, sites, level && { level, head: hydrostatic(level) });
  };

  let supply: Supply | undefined;
  for (const key of SUPPLY_KEYS) {
    const written = entry[key];
    if (written === undefined || !support) continue;
    const rate = reader.rate(
      [...path, key],
      written,
      key === "inflow" ? totalRate(site) : BOUNDARY_VALUES[key],
      points,
    );
    supply = { sites: support.sites, weights: key === "inflow" ? sharesOf(support) : support.weights, rate };
  }
  const underPressure = pressure && neededBarometer(reader, barometer, [...path, "pressure"]).headOf(pressure);
  return {
    head: seaLevel ? hydrostatic(seaLevel) : (underPressure ?? head),
    supply,
    leak: support ? readLeak({ reader, path, support, points, read, hydrostatic }, entry) : seepage(),
    concentration,
    fixesConcentration: fixed !== undefined && physics !== "flow",
  };
}

function nodalSupport({ source }: ValueReader, path: Path, selection: Selection, key: string): Support {
  if ([...PER_AREA, ...FROM_ABOVE].includes(key))
    source.reject([...path, "perNode"], `cannot apply to ${key}, which is per area`, 'Remove it, or use "inflow".');
  const sites = selection.sites();
  return { kind: "points", pieces: [], sites, weights: new Float64Array(sites.length).fill(1), isPerNode: true };
}

/** Rain falls on the top. In a plan, a bed lies under an area, while an inflow crosses the outline. */
function supportOf({ reader, site, materials }: Surroundings, path: Path, selection: Selection, key: string): Support {
  const isPlan = site.mesh.geometry === "plan";
  const isFromAbove = FROM_ABOVE.includes(key);
  const prefersFaces = ["inflow", "soluteInflow", "heatInflow", ...PER_AREA].includes(key);
  const kinds = isFromAbove
    ? ["surface"]
    : !isPlan
      ? ["faces"]
      : prefersFaces
        ? ["faces", "surface"]
        : ["surface", "faces"];
  const support = selection.support(...(kinds as ("faces" | "surface")[]));
  const isArea = support.kind === "faces" || support.kind === "surface";
  if ((isFromAbove || PER_AREA.includes(key)) && !isArea && support.sites.length > 0)
    reader.source.reject(
      [...path, key],
      `is per area, and this "where" covers none of the ${isFromAbove ? "top" : "outline"}`,
      'Widen it, or use "inflow".',
    );
  return isArea && !(isPlan && support.kind === "surface") ? selection.widened(support, materials.thickness) : support;
}

function checkCombination(
  { reader: { source }, site, physics, carried }: Surroundings,
  path: Path,
  entry: BoundaryEntry,
): void {
  const carriedKeys = [carried.field, carried.fixed];
  const [flow, solute, loads] = [FLOW_KEYS, carriedKeys, loadKeys(carried)].map((keys) =>
    keys.filter((key) => entry[key] !== undefined && entry[key] !== false),
  );
  const alone = flow.filter((key) => key === "barrier" || key === "lake");
  for (const keys of [
    flow,
    [...alone, ...solute],
    [...alone, ...solute.filter((key) => key === carried.fixed), ...loads],
  ]) {
    if (keys.length > 1)
      source.reject([...path, keys[1]], `${listed(keys)} exclude each other`, "Keep one, or make two boundaries.");
  }
  if (physics === "transport" && flow.length > 0)
    source.reject(
      [...path, flow[0]],
      "has no place in physics: transport, where the velocity is given",
      "Remove it, or use physics: variable-density.",
    );
  if (entry.seepage && site.mesh.geometry === "plan")
    source.reject([...path, "seepage"], "needs a height, which a plan lacks", "Use a drain.");
  if (entry.lake && carried.name === "heat")
    source.reject([...path, "lake"], "has no budget of heat", "Use a generalHead with a temperature.");
  if (source.isFaulty(path)) return;
  const coversAll =
    entry.recharge !== undefined || entry.evapotranspiration || (site.mesh.geometry === "plan" && entry.generalHead);
  if (entry.where === undefined && !coversAll)
    source.reject(
      [...path, "where"],
      "is missing",
      "Add a side such as left, a mesh group, ranges, points, a line or a polygon.",
    );
  const acts =
    flow.length + loads.length > 0 ||
    (physics === "transport" ? solute.length > 0 : entry[carried.fixed] !== undefined);
  if (!acts) {
    const cause =
      solute.length === 0 ? "sets nothing" : `has a ${carried.field} for entering water, and lets none enter`;
    source.reject(
      path,
      cause,
      `Add ${listed(physics === "transport" ? carriedKeys : [...FLOW_KEYS, carried.fixed], "or")}.`,
    );
  }
  for (const key of physics === "flow" ? [carried.fixed, ...loads] : [])
    if (entry[key] !== undefined) source.warn([...path, key], "has no effect in physics: flow");
  if (
    (entry.seaLevel ?? entry.generalHead?.seaLevel) !== undefined &&
    solute.length === 0 &&
    physics !== "flow" &&
    carried.name === "solute"
  )
    source.reject(
      path,
      "has a seaLevel, and needs the sea's concentration for its density",
      "Add concentration or fixedConcentration.",
    );
}

/** h = level + η·c·(level − z): the freshwater head in a column of seawater. Above the sea it stays at the level. */
function hydrostaticHead(level: Forcing, concentration: Forcing, buoyancy: number): Forcing {
  if (buoyancy === 0) return level;
  return {
    dependsOnTime: level.dependsOnTime || concentration.dependsOnTime,
    at(x: number, y: number, z: number, time: number): number {
      const surface = level.at(x, y, z, time);
      return surface + buoyancy * concentration.at(x, y, z, time) * Math.max(0, surface - z);
    },
  };
}

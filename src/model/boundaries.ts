import type { Barrier, Boundary, Materials, Physics, Supply } from "../../fullorder/aquifer.js";
import { constant, type Forcing } from "../../fullorder/forcing.js";
import { listed } from "../wording.js";
import { readBarrier } from "./barriers.js";
import { LEAK_KEYS, readLeak } from "./leaks.js";
import type { Expectation } from "./limits.js";
import type { ValueReader, Written } from "./reader.js";
import type { BoundaryEntry } from "./schema.js";
import { pointsAt, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import { Selection, type Support } from "./where.js";

const SUPPLY_KEYS = ["inflow", "flux", "recharge"] as const;
const FLOW_KEYS = ["head", "seaLevel", ...SUPPLY_KEYS, ...LEAK_KEYS, "barrier"] as const;
const SOLUTE_KEYS = ["concentration", "fixedConcentration"] as const;

export const BOUNDARY_VALUES = {
  head: { dimension: DIMENSIONS.length },
  seaLevel: { dimension: DIMENSIONS.length },
  inflow: { dimension: DIMENSIONS.volumeRate },
  flux: { dimension: DIMENSIONS.velocity },
  recharge: { dimension: DIMENSIONS.velocity },
  concentration: { dimension: DIMENSIONS.concentration },
  fixedConcentration: { dimension: DIMENSIONS.concentration },
} as const satisfies Record<string, Expectation>;

/** What a boundary needs of the model around it. */
export interface Surroundings {
  readonly reader: ValueReader;
  readonly site: Site;
  readonly physics: Physics;
  readonly materials: Materials;
  readonly buoyancy: number;
}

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

/** A section has unit width, so a rate per width means the same there. */
export function totalRate({ mesh }: Site): Expectation {
  return {
    dimension: DIMENSIONS.volumeRate,
    alternative: mesh.geometry === "section" ? DIMENSIONS.areaRate : undefined,
  };
}

export function readBoundaries(
  surroundings: Surroundings,
  entries: readonly (BoundaryEntry | undefined)[],
): PlacedBoundary[] {
  const { reader, site } = surroundings;
  return entries.flatMap((entry, index) => {
    if (!entry) return [];
    const path = ["boundaries", index];
    const name = boundaryName(entry, index);
    checkCombination(surroundings, path, entry);
    const selection = new Selection(reader, site, [...path, "where"], entry.where);
    if (entry.barrier)
      return { name, selection, barrier: readBarrier(reader, site, path, name, selection, entry.barrier) };
    const support = supportOf(surroundings, path, selection, entry);
    const sites = support && entry.fixedConcentration === undefined ? support.sites : selection.sites();
    return {
      name,
      selection,
      support,
      boundary: { name, sites, ...readConditions(surroundings, path, entry, sites, support) },
    };
  });
}

function readConditions(
  { reader, site, buoyancy, physics }: Surroundings,
  path: Path,
  entry: BoundaryEntry,
  sites: Int32Array,
  support?: Support,
): Omit<Boundary, "name" | "sites"> {
  const points = pointsAt(site.grid.positions, sites);
  const read = (at: Path, written: Written, expectation: Expectation): Forcing =>
    reader.forcing(at, written, expectation, points);
  const [head, seaLevel, entering, fixed] = (["head", "seaLevel", ...SOLUTE_KEYS] as const).map((key) => {
    const written = entry[key];
    return written === undefined ? undefined : read([...path, key], written, BOUNDARY_VALUES[key]);
  });
  const concentration = fixed ?? entering ?? constant(0);
  const hydrostatic = (level: Forcing): Forcing => hydrostaticHead(level, concentration, buoyancy);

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
    const total = key === "inflow" ? support.weights.reduce((sum, weight) => sum + weight, 0) : 1;
    supply = { sites: support.sites, weights: support.weights.map((weight) => weight / total), rate };
  }
  return {
    head: seaLevel ? hydrostatic(seaLevel) : head,
    supply,
    leak: support && readLeak({ reader, path, support, read, hydrostatic }, entry),
    concentration,
    fixesConcentration: fixed !== undefined && physics !== "flow",
  };
}

/** Rain falls on the top. In a plan, a bed lies under an area, while an inflow crosses the outline. */
function supportOf(
  { reader, site, materials }: Surroundings,
  path: Path,
  selection: Selection,
  entry: BoundaryEntry,
): Support | undefined {
  const key = [...SUPPLY_KEYS, ...LEAK_KEYS].find((each) => entry[each] !== undefined);
  if (!key) return undefined;
  const isPlan = site.mesh.geometry === "plan";
  const isFromAbove = key === "recharge" || key === "evapotranspiration";
  const prefersFaces = key === "inflow" || key === "flux";
  const kinds = isFromAbove
    ? ["surface"]
    : !isPlan
      ? ["faces"]
      : prefersFaces
        ? ["faces", "surface"]
        : ["surface", "faces"];
  const support = selection.support(...(kinds as ("faces" | "surface")[]));
  const isArea = support.kind === "faces" || support.kind === "surface";
  if ((isFromAbove || key === "flux") && !isArea && support.sites.length > 0)
    reader.source.reject(
      [...path, key],
      `is per area, and this "where" covers none of the ${isFromAbove ? "top" : "outline"}`,
      'Widen it, or use "inflow".',
    );
  return isArea && !(isPlan && support.kind === "surface") ? selection.widened(support, materials.thickness) : support;
}

function checkCombination({ reader: { source }, site, physics }: Surroundings, path: Path, entry: BoundaryEntry): void {
  const [flow, solute] = [FLOW_KEYS, SOLUTE_KEYS].map((keys) => keys.filter((key) => entry[key] !== undefined));
  for (const keys of [flow, entry.barrier ? ["barrier", ...solute] : solute]) {
    if (keys.length > 1)
      source.reject([...path, keys[1]], `${listed(keys)} exclude each other`, "Keep one, or make two boundaries.");
  }
  if (physics === "transport" && flow.length > 0)
    source.reject(
      [...path, flow[0]],
      "has no place in physics: transport, where the velocity is given",
      "Remove it, or use physics: variable-density.",
    );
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
    flow.length > 0 || (physics === "transport" ? solute.length > 0 : entry.fixedConcentration !== undefined);
  if (!acts) {
    const cause = solute.length === 0 ? "sets nothing" : "has a concentration for entering water, and lets none enter";
    source.reject(
      path,
      cause,
      `Add ${listed(physics === "transport" ? SOLUTE_KEYS : [...FLOW_KEYS, "fixedConcentration"], "or")}.`,
    );
  }
  if (physics === "flow" && entry.fixedConcentration !== undefined)
    source.warn([...path, "fixedConcentration"], "has no effect in physics: flow");
  if ((entry.seaLevel ?? entry.generalHead?.seaLevel) !== undefined && solute.length === 0 && physics !== "flow")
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

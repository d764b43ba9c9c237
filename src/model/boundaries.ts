import { type Boundary, constant, type Forcing, type Supply } from "../../fullorder/aquifer.js";
import type { Edge } from "../../fullorder/mesh/mesh.js";
import { listed } from "../wording.js";
import { checkNames } from "./names.js";
import type { Expectation, ValueReader } from "./reader.js";
import type { BoundaryEntry } from "./schema.js";
import { nodePoints, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import { Selection } from "./where.js";

const FLOW_KEYS = ["head", "seaLevel", "inflow", "flux"] as const;
const SOLUTE_KEYS = ["concentration", "fixedConcentration"] as const;
type ValueKey = (typeof FLOW_KEYS)[number] | (typeof SOLUTE_KEYS)[number];

export const BOUNDARY_VALUES: Record<ValueKey, Expectation> = {
  head: { dimension: DIMENSIONS.length },
  seaLevel: { dimension: DIMENSIONS.length },
  inflow: { dimension: DIMENSIONS.volumeRate, alternative: DIMENSIONS.areaRate },
  flux: { dimension: DIMENSIONS.velocity },
  concentration: { dimension: DIMENSIONS.concentration },
  fixedConcentration: { dimension: DIMENSIONS.concentration },
};

export interface OutlinedBoundary extends Boundary {
  /** The edges of the outline that it covers, for drawing. */
  readonly edges: readonly Edge[];
}

export function boundaryName({ name }: BoundaryEntry, index: number): string {
  return name ?? `boundary ${index + 1}`;
}

/** `times` are those at which a formula in t is checked. */
export function readBoundaries(
  reader: ValueReader,
  site: Site,
  entries: readonly (BoundaryEntry | undefined)[],
  times: readonly number[],
  buoyancy: number,
): OutlinedBoundary[] {
  const names = entries.map((entry, index) => entry && boundaryName(entry, index));
  checkNames(reader.source, "boundaries", names, ["storage", "production"]);
  return entries.flatMap((entry, index) => {
    if (!entry) return [];
    const path = ["boundaries", index];
    checkCombination(reader, path, entry);
    const selection = new Selection(reader, site, [...path, "where"], entry.where);
    const stretch = selection.stretch();
    const isSpread = (entry.inflow ?? entry.flux) !== undefined && stretch.nodes.length > 0;
    const nodes = isSpread && entry.fixedConcentration === undefined ? stretch.nodes : selection.nodes();
    const read = (key: ValueKey): Forcing | undefined => {
      const written = entry[key];
      if (written === undefined) return undefined;
      return reader.forcing([...path, key], written, BOUNDARY_VALUES[key], nodePoints(site.mesh, nodes), times);
    };
    const [head, seaLevel, inflow, flux] = FLOW_KEYS.map(read);
    const [entering, fixed] = SOLUTE_KEYS.map(read);
    const concentration = fixed ?? entering ?? constant(0);

    let supply: Supply | undefined;
    if (flux && isSpread) supply = { nodes: stretch.nodes, shares: stretch.lengths, rate: flux };
    else if (inflow && isSpread) supply = spread(inflow, stretch.nodes, stretch.lengths);
    else if (inflow) supply = spread(inflow, nodes, new Float64Array(nodes.length).fill(1));
    else if (flux && nodes.length > 0)
      reader.source.reject(
        [...path, "flux"],
        'is per area, and this "where" covers no part of the outline',
        'Use "inflow".',
      );
    return {
      name: boundaryName(entry, index),
      nodes,
      edges: stretch.edges,
      head: seaLevel ? hydrostaticHead(seaLevel, concentration, buoyancy) : head,
      supply,
      concentration,
      fixesConcentration: fixed !== undefined,
    };
  });
}

function checkCombination({ source }: ValueReader, path: Path, entry: BoundaryEntry): void {
  const [flow, solute] = [FLOW_KEYS, SOLUTE_KEYS].map((keys) => keys.filter((key) => entry[key] !== undefined));
  for (const keys of [flow, solute]) {
    if (keys.length > 1) source.reject([...path, keys[1]], `${listed(keys)} exclude each other`, "Keep one of them.");
  }
  if (source.isFaulty(path)) return;
  if (flow.length === 0 && entry.fixedConcentration === undefined) {
    const cause =
      entry.concentration === undefined
        ? "sets nothing"
        : "has a concentration for entering water, and lets none enter";
    source.reject(path, cause, `Add ${listed([...FLOW_KEYS, "fixedConcentration"], "or")}.`);
  }
  if (entry.seaLevel !== undefined && solute.length === 0)
    source.reject(
      [...path, "seaLevel"],
      "needs the sea's concentration, for its density",
      "Add concentration or fixedConcentration.",
    );
}

function spread(total: Forcing, nodes: Int32Array, weights: Float64Array): Supply {
  const sum = weights.reduce((a, b) => a + b, 0);
  return { nodes, shares: weights.map((weight) => weight / sum), rate: total };
}

/** h = level + η·c·(level − z): the freshwater head in a column of seawater. Above the sea it stays at the level. */
function hydrostaticHead(level: Forcing, concentration: Forcing, buoyancy: number): Forcing {
  return {
    dependsOnTime: level.dependsOnTime || concentration.dependsOnTime,
    at(x: number, z: number, time: number): number {
      const surface = level.at(x, z, time);
      return surface + buoyancy * concentration.at(x, z, time) * Math.max(0, surface - z);
    },
  };
}

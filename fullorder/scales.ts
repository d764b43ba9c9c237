import type { Aquifer, Forcing } from "./aquifer.js";
import { boundingBox, centroid, extent, type Interval, type Mesh } from "./mesh/mesh.js";
import { suppliedAt } from "./physics/source.js";
import type { FieldName } from "./unknowns.js";

// Shares of the run at which forcings are sampled; uneven, so that no period hides from them all.
const SAMPLES = [0, 0.013, 0.11, 0.29, 0.47, 0.71, 1];
// Below this share of its level, a variation drowns in round-off.
const RESOLVED = 1e-5;
const NEGLIGIBLE = 1e-6;

/** Orders of magnitude, known before a run, to which its tolerances and closure errors refer. */
export interface Scales {
  readonly variation: Record<FieldName, number>;
  /** Amounts of water and of solute so small that moving them counts as rest. */
  readonly negligible: Record<FieldName, number>;
}

export function sampleTimes({ duration }: Aquifer): number[] {
  return SAMPLES.map((share) => share * duration);
}

export function estimateScales(aquifer: Aquifer): Scales {
  const { elements, materials, boundaries, duration } = aquifer;
  const { mesh, areas } = elements;
  const times = sampleTimes(aquifer);
  const total = (values: Float64Array): number =>
    values.reduce((sum, value, triangle) => sum + value * areas[triangle], 0);
  const conductivity = total(materials.conductivityX) / areas.reduce((sum, area) => sum + area);
  const [bottom, top] = boundingBox(mesh).z;

  let produced = 0;
  for (const [triangle, rate] of materials.production.entries()) {
    if (!rate) continue;
    // What is produced builds up for the whole run, or until it has diffused across the section.
    const lifetime = Math.min(
      duration || Number.POSITIVE_INFINITY,
      (top - bottom) ** 2 / materials.diffusion[triangle],
    );
    for (const time of times)
      produced = Math.max(produced, Math.abs(rate.at(...centroid(mesh, triangle), time)) * lifetime);
  }
  const concentrations = extent([
    ...extent(aquifer.initialConcentration),
    ...times.flatMap((time) => boundaryConcentrations(aquifer, time)),
  ]);
  const concentration = Math.max(...concentrations.map(Math.abs), Number.isFinite(produced) ? produced : 0) || 1;

  const heads = boundaries.flatMap(({ head, nodes }) =>
    head ? times.flatMap((time) => valueRange(mesh, nodes, head, time)) : [],
  );
  const headMatters = heads.length === 0 || materials.specificStorage.some((storage) => storage > 0);
  const [low, high] = extent([...heads, ...(headMatters ? extent(aquifer.initialHead) : [])]);
  const supplied = Math.max(...times.map((time) => supplyTotals(aquifer, time).gross));
  const buoyant = Math.abs(aquifer.buoyancy) * concentration * (top - bottom);
  const head = Math.max(high - low, buoyant, supplied / conductivity, RESOLVED * Math.max(-low, high, top - bottom));

  const water =
    NEGLIGIBLE * Math.max(duration > 0 ? total(materials.porosity) : 0, conductivity * head * (duration || 1));
  return { variation: { head, concentration }, negligible: { head: water, concentration: water * concentration } };
}

/** The lowest and highest concentration of each boundary at a time. */
export function boundaryConcentrations({ elements, boundaries }: Aquifer, time: number): number[] {
  return boundaries.flatMap(({ nodes, supply, concentration }) =>
    valueRange(elements.mesh, supply?.nodes ?? nodes, concentration, time),
  );
}

/** The water supplied at known rates: in minus out, and in plus out. */
export function supplyTotals({ elements, boundaries }: Aquifer, time: number): { net: number; gross: number } {
  const rates = boundaries.flatMap(({ supply }) =>
    supply ? Array.from(supply.nodes, (_, i) => suppliedAt(elements.mesh, supply, i, time)) : [],
  );
  return {
    net: rates.reduce((sum, rate) => sum + rate, 0),
    gross: rates.reduce((sum, rate) => sum + Math.abs(rate), 0),
  };
}

function valueRange({ x, z }: Mesh, nodes: Int32Array, forcing: Forcing, time: number): Interval {
  return extent(Array.from(nodes, (node) => forcing.at(x[node], z[node], time)));
}

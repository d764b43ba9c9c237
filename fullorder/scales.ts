import type { Aquifer, Boundary, Leak } from "./aquifer.js";
import type { Forcing } from "./forcing.js";
import { product } from "./grid/grid.js";
import { axesOf, boundingBox, centre, extent } from "./mesh/mesh.js";
import { storesWater } from "./physics/storage.js";
import { carriedScale } from "./processes/carried-scale.js";
import { restingDiffusivity } from "./processes/heat.js";
import type { FieldName } from "./unknowns.js";
import type { Layout } from "./water-balance.js";

// Shares of the run at which forcings are sampled; uneven, so that no period hides from them all.
const SAMPLES = [0, 0.013, 0.11, 0.29, 0.47, 0.71, 1];
const SAMPLED_CELLS = 500;
// Below this share of its level, a variation drowns in round-off.
const RESOLVED = 1e-5;
const NEGLIGIBLE = 1e-6;

/** Orders of magnitude, known before a run, to which its tolerances and closure errors refer. */
export interface Scales {
  readonly variation: Record<FieldName, number>;
  /** Amounts of water and of solute so small that moving them counts as rest. */
  readonly negligible: Record<FieldName, number>;
  /** A typical Darcy flux. */
  readonly flux: number;
}

export function sampleTimes({ duration }: Aquifer): number[] {
  return SAMPLES.map((share) => share * duration);
}

export function estimateScales(layout: Layout): Scales {
  const { aquifer, unknowns, boundaries } = layout;
  const { grid, materials, duration } = aquifer;
  const times = sampleTimes(aquifer);
  const volumes = product(grid.measures, materials.thickness);
  const total = (value: (cell: number) => number): number =>
    volumes.reduce((sum, volume, cell) => sum + volume * value(cell), 0);
  const box = boundingBox(grid.mesh);
  const spans = axesOf(grid.mesh.geometry).map((axis) => box[axis][1] - box[axis][0]);
  const [shortest, longest] = extent(spans);
  const volume = total(() => 1);
  // The aquifer's extent across its two longest directions: a plan's thickness, or a section's unit width.
  const breadth = volume / (spans.length === 2 ? spans[0] * spans[1] : (spans[0] * spans[1] * spans[2]) / shortest);
  const conductivity = total((cell) => materials.conductivity[6 * cell]) / volume;

  let [produced, speed] = [0, 0];
  for (let cell = 0; cell < volumes.length; cell++) {
    const rate = materials.production[cell];
    if (cell % Math.ceil(volumes.length / SAMPLED_CELLS) > 0 && rate === materials.production[cell - 1]) continue;
    const largest = ({ at }: Forcing): number =>
      Math.max(...times.map((time) => Math.abs(at(...centre(grid.mesh, cell), time))));
    const here = Math.hypot(...aquifer.velocity.map(largest));
    // What is produced builds up for the whole run, or until it has diffused or drifted away.
    const lifetime = Math.min(
      duration || Infinity,
      (shortest ** 2 * materials.porosity[cell]) / restingDiffusivity(aquifer, cell),
      longest / here,
    );
    speed = Math.max(speed, here * materials.porosity[cell]);
    if (rate && Number.isFinite(lifetime)) produced = Math.max(produced, largest(rate) * lifetime);
  }
  const concentrations = extent([
    ...extent(aquifer.initialConcentration),
    ...times.flatMap((time) => boundaryConcentrations(layout, time)),
  ]);
  const concentration = carriedScale(layout, times, concentrations, produced);
  const weight = Math.max(
    ...concentrations.map((value) => Math.abs(aquifer.heat?.weight.value(value) ?? 0)),
    concentration,
  );

  const levels = boundaries.flatMap((boundary) => times.flatMap((time) => levelRange(layout, boundary, time)));
  const stores = duration > 0 && storesWater(materials);
  const [low, high] = extent([...levels, ...(levels.length === 0 || stores ? extent(aquifer.initialHead) : [])]);
  const supplied = Math.max(...times.map((time) => supplyTotals(layout, time).gross));
  const buoyant = Math.abs(aquifer.buoyancy) * weight * (box.z[1] - box.z[0]);
  const head = Math.max(
    high - low,
    buoyant,
    supplied / (conductivity * breadth) || 0,
    RESOLVED * Math.max(-low, high, shortest),
  );

  const flux = unknowns.has("head") ? (conductivity * head) / longest : speed || 1;
  // Round-off moves water in proportion to the level of the heads, even where they are all equal.
  const moved = unknowns.has("head") ? conductivity * breadth * Math.max(head, -low, high) : (speed * volume) / longest;
  const pores = duration > 0 && unknowns.has("concentration") ? total((cell) => materials.porosity[cell]) : 0;
  const water = NEGLIGIBLE * (Math.max(pores, moved * (duration || 1)) || volume);
  return {
    variation: { head, concentration, interface: head },
    negligible: { head: water, concentration: water * concentration, interface: water },
    flux,
  };
}

/** The lowest and highest concentration that each boundary can let in at a time. */
export function boundaryConcentrations(layout: Layout, time: number): number[] {
  const admits = ({ leak }: Boundary): boolean => leak?.kind !== "drain" && leak?.kind !== "evapotranspiration";
  return layout.boundaries.flatMap((boundary) => {
    const { sites, concentration, bath, lake } = boundary;
    const levels = [
      admits(boundary) && concentration,
      bath?.level,
      lake?.inlet?.concentration,
      lake?.inflow?.concentration,
    ];
    return levels.flatMap((level) => (level ? rangeOf(layout, level, sites, time) : []));
  });
}

/** The water supplied at known rates, at all sites or at some: in minus out, and in plus out. */
export function supplyTotals(
  { unknowns, boundaries }: Layout,
  time: number,
  within?: ReadonlySet<number>,
): { net: number; gross: number } {
  let [net, gross] = [0, 0];
  for (const { supply } of boundaries) {
    for (const [i, site] of supply?.sites.entries() ?? []) {
      const rate =
        supply && (within?.has(site) ?? true) ? supply.weights[i] * unknowns.valueAt(supply.rate, site, time) : 0;
      net += rate;
      gross += Math.abs(rate);
    }
  }
  return { net, gross };
}

export function leakLevel(leak: Leak): Forcing {
  if (leak.kind === "generalHead" || leak.kind === "shore") return leak.head;
  if (leak.kind === "flowCurve") return leak.high.head;
  return leak.kind === "river" ? leak.stage : leak.kind === "drain" ? leak.elevation : leak.surface;
}

function levelRange(layout: Layout, { sites, head, leak, lake }: Boundary, time: number): readonly number[] {
  const level = head ?? lake?.level ?? (leak && leakLevel(leak));
  return level ? rangeOf(layout, level, sites, time) : [];
}

function rangeOf({ unknowns }: Layout, forcing: Forcing, sites: Int32Array, time: number): readonly number[] {
  if (sites.length === 0 || (time > 0 && !forcing.dependsOnTime)) return [];
  return extent(Array.from(sites, (site) => unknowns.valueAt(forcing, site, time)));
}

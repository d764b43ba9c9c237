// Each soil's cells have terms of their own, so the cells that cannot drain keep their exact polynomial terms.
import { indexLists, listAt, listCount, longestList, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { product } from "../grid/grid.js";
import { type Property, separated } from "../varying.js";
import type { Mask, Soil } from "./media.js";
import { SiteCurve } from "./site-curve.js";

/** A function of a site's head. */
export interface ByHead {
  value(site: number, head: number): number;
  /** At the head of that site's last `value`. */
  slope(site: number): number;
}

export interface Wetness {
  readonly saturation: ByHead;
  /** Relative to that of the saturated soil. */
  readonly conductivity: ByHead;
}

export interface Region {
  /** With a thickness of 0 outside the region. */
  readonly aquifer: Aquifer;
  /** Undefined where the pores stay full. */
  readonly wetness?: Wetness;
}

export function regionsOf(aquifer: Aquifer): Region[] {
  const { materials } = aquifer;
  const soils = materials.media?.soils ?? [];
  if (soils.length === 0) return [{ aquifer }];
  const within = (cells: Mask): Aquifer => ({
    ...aquifer,
    materials: { ...materials, thickness: product(materials.thickness, cells) },
  });
  const saturated = materials.thickness.map((_, cell) => Number(soils.every(({ cells }) => cells[cell] === 0)));
  return [
    ...(saturated.includes(1) ? [{ aquifer: within(saturated) }] : []),
    ...soils.map((soil) => ({ aquifer: within(soil.cells), wetness: wetnessOf(aquifer, soil) })),
  ];
}

/** The pressure is ρ₀·g·(h − z) whatever the density, so the suction is z − h. */
function wetnessOf(aquifer: Aquifer, soil: Soil): Wetness {
  const { z } = aquifer.grid.positions;
  const [retention, conductivity] = [soil.retention, soil.conductivity].map((curve) => new SiteCurve(aquifer, curve));
  return {
    saturation: {
      value: (site, head) => retention.value(site, z[site] - head),
      slope: (site) => -retention.slopes[site],
    },
    conductivity: {
      value: (site, head) => conductivity.value(site, retention.value(site, z[site] - head)),
      slope: (site) => -conductivity.slopes[site] * retention.slopes[site],
    },
  };
}

export function wetnessAt(regions: readonly Region[], cell: number): Wetness | undefined {
  for (const { aquifer, wetness } of regions) if (aquifer.materials.thickness[cell] > 0) return wetness;
  return undefined;
}

/** The terms of each region, and within it of each zone of some properties: see `separated`. */
export function inRegions(
  regions: readonly Region[],
  properties: readonly Property[],
  build: (zone: Aquifer, wetness: Wetness | undefined) => readonly Term[],
): Term[] {
  return regions.flatMap(({ aquifer, wetness }, index) =>
    separated(aquifer, properties, (zone) => build(zone, wetness)).map((term) =>
      wetness ? { ...term, name: `${term.name}, soil ${index + 1}` } : term,
    ),
  );
}

/** Terms that read no head, each cell's times the mean of `share` at the sites that it adds to. */
export function wetted(terms: readonly Term[], share: ByHead | undefined, siteCount: number): Term[] {
  return terms.map((term) => (share ? wettedTerm(term, share, siteCount) : term));
}

function wettedTerm(term: Term, share: ByHead, siteCount: number): Term {
  const { starts, indices } = term.equations;
  const sites = indices.map((row) => row % siteCount);
  const lists = Array.from(range(0, listCount(term.equations)), (cell) => [
    ...listAt(term.unknowns, cell),
    ...listAt({ starts, indices: sites }, cell),
  ]);
  const dry = new Float64Array(longestList(term.equations));
  const slopes = new Float64Array(dry.length * longestList(term.unknowns));

  function meanShare(cell: number, values: Float64Array, width: number): number {
    let sum = 0;
    for (let entry = starts[cell], k = width; entry < starts[cell + 1]; entry++)
      sum += share.value(sites[entry], values[k++]);
    return sum / (starts[cell + 1] - starts[cell]);
  }

  return {
    ...term,
    degree: "general",
    isAffineInScenario: false,
    unknowns: indexLists(lists),
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const mean = meanShare(cell, values, term.unknowns.starts[cell + 1] - term.unknowns.starts[cell]);
      term.residual(cell, values, time, out);
      for (let row = starts[cell + 1] - starts[cell] - 1; row >= 0; row--) out[row] *= mean;
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      const rows = starts[cell + 1] - starts[cell];
      const width = term.unknowns.starts[cell + 1] - term.unknowns.starts[cell];
      const mean = meanShare(cell, values, width);
      term.residual(cell, values, time, dry);
      term.jacobian(cell, values, time, slopes);
      for (let row = 0, at = 0; row < rows; row++) {
        for (let k = 0; k < width; k++) out[at++] = mean * slopes[row * width + k];
        for (let k = 0; k < rows; k++) out[at++] = (dry[row] * share.slope(sites[starts[cell] + k])) / rows;
      }
    },
  };
}

/** The saturation at a site: the mean over the regions that meet there, by pore volume. */
export function siteSaturation(regions: readonly Region[]): (site: number, head: number) => number {
  const pores = regions.map(({ aquifer: { grid, materials } }) =>
    grid.lump(materials.thickness.map((thickness, cell) => thickness * (materials.porosity[cell] || 1))),
  );
  return (site, head) => {
    let [water, total] = [0, 0];
    for (let region = 0; region < regions.length; region++) {
      const volume = pores[region][site];
      if (volume > 0) water += volume * (regions[region].wetness?.saturation.value(site, head) ?? 1);
      total += volume;
    }
    return water / total;
  };
}

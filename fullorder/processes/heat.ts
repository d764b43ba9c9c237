// The heat in the solid, and conduction through water, air and solid together. All is divided by ρ·c of the water.
import { indexLists, listAt, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Materials } from "../aquifer.js";
import { FiniteElements, MOST_PAIRS } from "../grid/finite-elements.js";
import { isotropic, product } from "../grid/grid.js";
import { Element } from "../mesh/elements.js";
import { pairVisitor } from "../physics/cell-flux.js";
import { conduction, transferTerm } from "../physics/links.js";
import { varies } from "../varying.js";
import { type Layout, openConductances } from "../water-balance.js";
import { type Coefficient, lumpedTerms, proportional, SOLID_MASS, SOLID_SHARE, times } from "./coefficient.js";
import type { Heat } from "./media.js";
import { inRegions, type Wetness, wetted } from "./regions.js";

export function solidHeatTerms({ aquifer, unknowns }: Layout, { waterCapacity }: Heat): Term[] {
  return lumpedTerms(aquifer, {
    name: "heat in the solid",
    role: "storage",
    first: unknowns.first("concentration"),
    coefficient: times(SOLID_MASS, "solidSpecificHeat", 1 / waterCapacity),
  });
}

/** The bulk conductivity λ of a cell at a saturation, over ρ·c of the water. `out` takes its derivative by that. */
function thermalDiffusivity(
  { porosity, solidThermalConductivity, airThermalConductivity, media }: Materials,
  { waterConductivity: water, waterCapacity }: Heat,
  cell: number,
  saturation: number,
  out?: Float64Array,
): number {
  const pores = porosity[cell];
  const solid = solidThermalConductivity?.[cell] ?? 0;
  const air = airThermalConductivity?.[cell] || 0;
  const mean = media?.thermalMeans[cell];
  // Each mean is an arithmetic one of λ, of ln λ or of 1/λ.
  const scale = mean === "geometric" ? Math.log : mean === "harmonic" ? reciprocal : Number;
  const drying = air > 0 || scale === Number ? pores * (scale(air) - scale(water)) : 0;
  const sum = pores * scale(water) + (1 - pores) * scale(solid) + (1 - saturation) * drying;
  const bulk = mean === "geometric" ? Math.exp(sum) : mean === "harmonic" ? 1 / sum : sum;
  if (out) out[0] = (-drying * (mean === "geometric" ? bulk : mean === "harmonic" ? -bulk * bulk : 1)) / waterCapacity;
  return bulk / waterCapacity;
}

function reciprocal(value: number): number {
  return 1 / value;
}

export function conductionTerms(layout: Layout, heat: Heat): Term[] {
  const { unknowns, regions } = layout;
  const isArithmetic = Float64Array.from(layout.aquifer.materials.media?.thermalMeans ?? [], (mean) =>
    Number(mean === "arithmetic"),
  );
  return inRegions(regions, [], (zone, wetness) => {
    const through = (name: string, coefficient: Coefficient): Term[] =>
      proportional(zone, times(coefficient, isArithmetic, 1 / heat.waterCapacity), (values) => {
        const conductances = openConductances(layout, isotropic(product(values, zone.materials.thickness)));
        const flux = conduction(zone.grid.pairs, conductances, unknowns.first("concentration"));
        return [transferTerm(name, flux.unknowns, flux, 1)];
      });
    const solid = times(SOLID_SHARE, "solidThermalConductivity");
    const water: Coefficient = [["porosity", heat.waterConductivity]];
    const air: Coefficient = [["porosity", "airThermalConductivity"]];
    const others = otherMeanTerms({ ...layout, aquifer: zone }, heat, wetness);
    if (!wetness) return [...through("conduction", [...solid, ...water]), ...others];
    const wet = through("conduction in water", [...water, ...times(air, -1)]);
    return [
      ...through("conduction", [...solid, ...air]),
      ...wetted(wet, wetness.saturation, unknowns.count),
      ...others,
    ];
  });
}

/** A geometric or harmonic mean is no sum of products, so it is found cell by cell, at the corners' mean saturation. */
function otherMeanTerms({ aquifer, unknowns, openness }: Layout, heat: Heat, wetness?: Wetness): Term[] {
  const { grid, materials } = aquifer;
  const cells = range(0, grid.measures.length).filter(
    (cell) => materials.thickness[cell] > 0 && materials.media?.thermalMeans[cell] !== "arithmetic",
  );
  if (cells.length === 0 || !(grid instanceof FiniteElements)) return [];
  const sites = indexLists(Array.from(cells, (cell) => listAt(grid.mesh.cells, cell).map((node) => grid.siteOf[node])));
  const sections = sectionsOf(aquifer, cells, openness);
  const [slope, outflows] = [new Float64Array(1), new Float64Array(8)];

  /** Returns the diffusivity, and fills `outflows` for a diffusivity of 1. Heads follow the temperatures in `values`. */
  function evaluate(index: number, values: Float64Array, count: number): number {
    let saturation = wetness ? 0 : 1;
    for (let i = 0; wetness && i < count; i++)
      saturation += wetness.saturation.value(sites.indices[sites.starts[index] + i], values[count + i]) / count;
    outflows.fill(0);
    for (let i = 0, k = 0; i < count; i++) {
      for (let j = i + 1; j < count; j++) {
        const flow = sections[index][k++] * (values[i] - values[j]);
        outflows[i] += flow;
        outflows[j] -= flow;
      }
    }
    aquifer.varying?.follow(cells[index]);
    return thermalDiffusivity(materials, heat, cells[index], saturation, slope);
  }

  const follows = varies(aquifer, "porosity", "solidThermalConductivity");
  return [
    {
      name: "conduction by a mean of its own",
      role: "flux",
      degree: wetness || follows ? "general" : 1,
      isAffineInScenario: follows && !wetness,
      equations: unknowns.of(sites, ["concentration"]),
      unknowns: unknowns.of(sites, wetness ? ["concentration", "head"] : ["concentration"]),
      residual(index: number, values: Float64Array, _time: number, out: Float64Array): void {
        const count = sites.starts[index + 1] - sites.starts[index];
        const diffusivity = evaluate(index, values, count);
        for (let i = 0; i < count; i++) out[i] = diffusivity * outflows[i];
      },
      jacobian(index: number, values: Float64Array, _time: number, out: Float64Array): void {
        const count = sites.starts[index + 1] - sites.starts[index];
        const width = wetness ? 2 * count : count;
        const diffusivity = evaluate(index, values, count);
        out.fill(0, 0, count * width);
        for (let i = 0, k = 0; i < count; i++) {
          for (let j = i + 1; j < count; j++) {
            const conductance = diffusivity * sections[index][k++];
            out[i * width + j] = out[j * width + i] = -conductance;
            out[i * width + i] += conductance;
            out[j * width + j] += conductance;
          }
          for (let m = 0; wetness && m < count; m++) {
            const wetting = wetness.saturation.slope(sites.indices[sites.starts[index] + m]) / count;
            out[i * width + count + m] = outflows[i] * slope[0] * wetting;
          }
        }
      },
    },
  ];
}

/** For each cell, the conductance between each pair of its corners under a diffusivity of 1. */
function sectionsOf(aquifer: Aquifer, cells: Int32Array, openness: Float64Array): Float64Array[] {
  const element = new Element(aquifer.grid.mesh);
  const visitPairs = pairVisitor(aquifer, openness);
  const [tensors, local] = [isotropic(aquifer.materials.thickness), new Float64Array(MOST_PAIRS)];
  return Array.from(cells, (cell) => {
    element.load(cell).conductances(tensors, 6 * cell, local);
    visitPairs(cell, (_i, _j, k, open) => {
      local[k] *= open;
    });
    return local.slice(0, (element.count * (element.count - 1)) / 2);
  });
}

/** Per cell, what conducts the carried field in full pores at rest: θ·D, or λ over ρ·c of the water. */
export function restingDiffusivity({ materials, heat }: Aquifer, cell: number): number {
  return heat ? thermalDiffusivity(materials, heat, cell, 1) : materials.porosity[cell] * materials.diffusion[cell];
}

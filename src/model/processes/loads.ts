// Solute or heat that crosses a boundary without water.
import type { Boundary } from "../../../fullorder/aquifer.js";
import { type Expectation, NOT_NEGATIVE } from "../limits.js";
import type { Written } from "../reader.js";
import type { BoundaryEntry } from "../schema.js";
import { pointsAt } from "../site.js";
import type { Path } from "../source.js";
import type { Surroundings } from "../surroundings.js";
import { DIMENSIONS, type Dimension } from "../units.js";
import { type Support, sharesOf } from "../where.js";
import type { CarriedKeys } from "./carried.js";

export const LOAD_VALUES = {
  soluteInflow: { dimension: DIMENSIONS.massRate },
  soluteFlux: { dimension: DIMENSIONS.massFlux },
  generalConcentration: { dimension: DIMENSIONS.volumeRate, limit: NOT_NEGATIVE },
  heatInflow: { dimension: DIMENSIONS.power },
  heatFlux: { dimension: DIMENSIONS.powerPerArea },
  generalTemperature: { dimension: DIMENSIONS.powerPerDegree, limit: NOT_NEGATIVE },
} as const satisfies Record<string, Expectation>;

export function loadKeys({ inflow, flux, general }: CarriedKeys): (keyof typeof LOAD_VALUES)[] {
  return [inflow, flux, general];
}

/** `supportOf` gives the part of the mesh that a key acts on. */
export function readLoad(
  { reader, site, carried, heat, physics }: Surroundings,
  path: Path,
  entry: BoundaryEntry,
  supportOf: (key: string) => Support,
): Pick<Boundary, "load" | "bath"> {
  const key = loadKeys(carried).find((each) => entry[each] !== undefined);
  if (!key || physics === "flow") return {};
  const isPerArea = key === carried.flux;
  const support = supportOf(key);
  const { sites } = support;
  const points = pointsAt(site.grid.positions, sites);
  const weights = (isPerArea ? support.weights : sharesOf(support)).map((share) => share / (heat?.waterCapacity ?? 1));
  const [length, ...rest] = LOAD_VALUES[key].dimension;
  const perWidth: Dimension | undefined =
    site.mesh.geometry === "section" && !isPerArea ? [length - 1, ...rest] : undefined;
  const expectation = { ...LOAD_VALUES[key], alternative: perWidth };
  const general = entry[carried.general] as Record<string, Written> | undefined;
  if (!general || key !== carried.general)
    return { load: { sites, weights, rate: reader.rate([...path, key], entry[key] as Written, expectation, points) } };
  const conductance = reader.forcing([...path, key, "conductance"], general.conductance, expectation, points);
  const level = reader.forcing([...path, key, carried.field], general[carried.field], carried.expectation, points);
  return { bath: { sites, weights, conductance, level } };
}

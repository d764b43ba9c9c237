// Datasets 9 to 12: the fluid, and what holds for the whole matrix or for a region.
import { type Limit, NOT_NEGATIVE, POSITIVE } from "../../model/limits.js";
import type { Controls, Fluid, Law, Matrix, Region, Remarks } from "./deck.js";
import { atLeast, between, type Fields } from "./fields.js";
import type { Records } from "./records.js";

/** By its keyword, the names of a function's parameters and the values that each may take. */
type Laws = Readonly<Record<string, Readonly<Record<string, Limit | undefined>>>>;

const BELOW_ONE: Limit = { wording: "of 0 or more, and below 1", allows: (value) => value >= 0 && value < 1 };
const ABOVE_ONE: Limit = { wording: "above 1", allows: (value) => value > 1 };
const NEGATIVE: Limit = { wording: "below 0", allows: (value) => value < 0 };
const NOT_POSITIVE: Limit = { wording: "of 0 or less", allows: (value) => value <= 0 };

const ISOTHERMS: Laws = {
  NONE: {},
  LINEAR: { CHI1: NOT_NEGATIVE },
  FREUNDLICH: { CHI1: NOT_NEGATIVE, CHI2: POSITIVE },
  LANGMUIR: { CHI1: NOT_NEGATIVE, CHI2: NOT_NEGATIVE },
};
const THERMAL_MEANS: Laws = { ARITHM: {}, GEOMET: {}, HARMON: {} };
const SATURATIONS: Laws = {
  NONE: {},
  VGEN: { SWRES: BELOW_ONE, AA: POSITIVE, VN: ABOVE_ONE },
  BCOR: { SWRES: BELOW_ONE, PENT: NEGATIVE, RLAMB: POSITIVE },
  PLIN: { SWRES: BELOW_ONE, PENT: NOT_POSITIVE, PSWRES: NEGATIVE },
  UDEF: {},
};
const PERMEABILITIES: Laws = {
  NONE: {},
  VGEN: { VN: ABOVE_ONE, RKMIN: BELOW_ONE },
  BCOR: { RLAMB: POSITIVE, RKMIN: BELOW_ONE },
  PLIN: { SLRKMIN: BELOW_ONE, RKMIN: BELOW_ONE },
  UDEF: {},
};
const FREEZING_CURVES: Laws = { NONE: {}, EXPO: {}, POWR: {}, PLIN: {}, UDEF: {} };

export interface Properties {
  readonly fluid: Fluid;
  readonly regions: readonly Region[];
  /** Before version 4.0. */
  readonly uniform?: { readonly matrix: Matrix; readonly thermalConductivity: readonly number[] };
}

export function readProperties(records: Records, controls: Controls, remarks: Remarks): Properties {
  const fluid = readFluid(records.next("9"), controls);
  if (controls.version === 4) return { fluid, regions: readRegions(records, controls, remarks) };

  const isSolute = controls.transport === "SOLUTE";
  const solid = records.next("10");
  const compressibility = solid.real("COMPMA", NOT_NEGATIVE);
  const [specificHeat, conductivity] = ["CS", "SIGMAS"].map((name) =>
    solid.real(name, isSolute ? undefined : NOT_NEGATIVE),
  );
  const density = solid.real("RHOS", NOT_NEGATIVE);
  const sorption = readLaw(records.next("11"), "ADSMOD", isSolute ? ISOTHERMS : { NONE: {} });
  const production = records.next("12").reals("PRODF0 PRODS0 PRODF1 PRODS1");
  return {
    fluid,
    regions: [isSolute ? { sorption } : {}],
    uniform: { matrix: { compressibility, specificHeat, density, production }, thermalConductivity: [conductivity, 0] },
  };
}

function readFluid(fields: Fields, { transport, version }: Controls): Fluid {
  const isSolute = transport === "SOLUTE";
  const notZero: Limit = { wording: "other than 0", allows: (value) => value !== 0 };
  return {
    compressibility: fields.real("COMPFL", NOT_NEGATIVE),
    specificHeat: fields.real("CW", isSolute ? undefined : POSITIVE),
    diffusivity: fields.real("SIGMAW", NOT_NEGATIVE),
    density: fields.real("RHOW0", version === 4 && !isSolute ? notZero : POSITIVE),
    base: fields.real("URHOW0"),
    densitySlope: fields.real("DRWDU"),
    viscosity: fields.real("VISC0", POSITIVE),
    origin: fields.origin,
  };
}

function readLaw(fields: Fields, variable: string, laws: Laws): Law {
  const name = fields.keyword(variable, Object.keys(laws));
  return {
    name,
    values: Object.entries(laws[name]).map(([key, limit]) => fields.real(key, limit)),
    origin: fields.origin,
  };
}

function readRegions(records: Records, { transport, isUnsaturated, origins }: Controls, remarks: Remarks): Region[] {
  const count = records.next("11").integer("NPMREG", atLeast(1));
  const freezes = transport === "FREEZING";
  if (freezes)
    remarks.omit(
      origins.type,
      "freezing (ice in datasets 9, 11D, 11E and 14) is not carried over",
      "The water stays liquid at any temperature. Use the model only where it does not cool below freezing.",
    );
  const regions: Region[] = [];
  for (let number = 1; number <= count; number++) {
    records.next("11").integer("NR", { ...between(number, number), wording: `of ${number}: regions come in order` });
    const first = records.next("11A");
    const region =
      transport === "SOLUTE"
        ? { sorption: readLaw(first, "ADSMOD", ISOTHERMS) }
        : { thermalMean: readLaw(first, "TCMOD", THERMAL_MEANS) };
    const curves = (isUnsaturated || freezes) && {
      saturation: readLaw(records.next("11B"), "SWMOD", SATURATIONS),
      permeability: readLaw(records.next("11C"), "RKMOD", PERMEABILITIES),
    };
    if (freezes) {
      readLaw(records.next("11D"), "SLMOD", FREEZING_CURVES);
      records.next("11E").reals("TFREEZ HTLAT");
    }
    regions.push({ ...region, ...(isUnsaturated && curves) });
  }
  return regions;
}

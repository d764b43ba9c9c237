// Coefficients that are sums of products of material properties. A product whose properties follow the parameters zone by
// zone becomes terms with factors, which a surrogate holds exactly.
import { evenLists, range } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Materials } from "../aquifer.js";
import { product } from "../grid/grid.js";
import { type Property, separated, varies } from "../varying.js";
import type { Mask } from "./media.js";
import type { SiteCurve } from "./site-curve.js";

type Operand = number | Property | Mask;
export type Coefficient = readonly (readonly Operand[])[];

/** 1 − θ − θᵢₘ */
export const SOLID_SHARE: Coefficient = [[], [-1, "porosity"], [-1, "immobilePorosity"]];
/** The mass of solid per volume of aquifer. */
export const SOLID_MASS: Coefficient = [["bulkDensity"], ...times(SOLID_SHARE, "solidDensity")];

export function times(coefficient: Coefficient, ...operands: Operand[]): Coefficient {
  return coefficient.map((own) => [...own, ...operands]);
}

/** A property that no material states is 0. */
export function valueIn(materials: Materials, coefficient: Coefficient, cell: number): number {
  let sum = 0;
  for (const operands of coefficient) {
    let value = 1;
    for (const operand of operands)
      value *=
        typeof operand === "number" ? operand : ((isProperty(operand) ? materials[operand] : operand)?.[cell] ?? 0);
    sum += value;
  }
  return sum;
}

function isProperty(operand: Operand): operand is Property {
  return typeof operand === "string";
}

/** Terms that are proportional to a coefficient. `build` is given a part of it, cell by cell, and its terms are told apart by name. */
export function proportional(
  aquifer: Aquifer,
  coefficient: Coefficient,
  build: (values: Float64Array) => readonly Term[],
): Term[] {
  const present = coefficient.filter((operands) =>
    operands.filter(isProperty).every((name) => aquifer.materials[name]),
  );
  if (present.length === 0) return [];
  const partOf = ({ materials }: Aquifer, part: Coefficient): readonly Term[] => {
    const values = materials.thickness.map((thickness, cell) => thickness && valueIn(materials, part, cell));
    return values.some((value) => value !== 0) ? build(values) : [];
  };
  const varying = present.filter((operands) => varies(aquifer, ...operands.filter(isProperty)));
  const steady = present.filter((operands) => !varying.includes(operands));
  return [
    ...partOf(aquifer, steady),
    ...varying.flatMap((operands, part) =>
      named(
        separated(aquifer, operands.filter(isProperty), (zone) => partOf(zone, [operands])),
        `product ${part + 1}`,
      ),
    ),
  ];
}

export function named(terms: readonly Term[], suffix: string): Term[] {
  return terms.map((term) => ({ ...term, name: `${term.name}, ${suffix}` }));
}

export interface Lump {
  readonly name: string;
  readonly role: Term["role"];
  /** Where the unknowns u of its field begin. */
  readonly first: number;
  readonly coefficient: Coefficient;
  /** f, unless f(u) = u. */
  readonly curve?: SiteCurve;
}

/** coefficient·f(u), lumped at the sites. */
export function lumpedTerms(aquifer: Aquifer, { name, role, first, coefficient, curve }: Lump): Term[] {
  return proportional(aquifer, coefficient, (values) => {
    const { sites, amounts } = lumped(aquifer, values);
    const rows = evenLists(
      sites.map((site) => first + site),
      1,
    );
    return [
      {
        name,
        role,
        degree: curve ? "general" : 1,
        equations: rows,
        unknowns: rows,
        residual(cell: number, own: Float64Array, _time: number, out: Float64Array): void {
          out[0] = amounts[cell] * (curve ? curve.value(sites[cell], own[0]) : own[0]);
        },
        jacobian(cell: number, own: Float64Array, _time: number, out: Float64Array): void {
          curve?.value(sites[cell], own[0]);
          out[0] = amounts[cell] * (curve ? curve.slopes[sites[cell]] : 1);
        },
      },
    ];
  });
}

/** The sites that have some of a quantity per volume, and how much. */
export function lumped(
  { grid, materials }: Aquifer,
  values: Float64Array,
): { sites: Int32Array; amounts: Float64Array } {
  const all = grid.lump(product(values, materials.thickness));
  const sites = range(0, all.length).filter((site) => all[site] !== 0);
  return { sites, amounts: Float64Array.from(sites, (site) => all[site]) };
}

// Materials that follow a model's parameters, so that one set of terms serves every scenario.
import { type Factor, mappedFactor, type Term } from "../numerics/problem.js";
import type { Aquifer, Materials } from "./aquifer.js";

const ROUND_OFF = 1e-14;

export type Property = Exclude<keyof Materials, "production" | "thickness" | "bottom" | "base" | "media">;

/** A part of a property that scales as a whole. `values` are laid out like the property, and are 0 elsewhere. */
export interface Piece {
  readonly values: Float64Array;
  readonly factor?: { readonly value: number };
}

export interface Varying {
  /** `now` changes whenever the parameters do. */
  readonly clock: { readonly now: number };
  /** For each property that varies, the pieces that sum to it, if there are such. */
  readonly pieces: Partial<Record<Property, readonly Piece[] | "inseparable">>;
  /** Brings the materials' own arrays up to date at one cell. */
  follow(cell: number): void;
}

export function varies({ varying }: Aquifer, ...properties: Property[]): boolean {
  return properties.some((property) => varying?.pieces[property]);
}

/** Calls `update` for an index at most once per scenario, so that a surrogate pays only for the cells that it samples. */
export function onDemand(
  scenario: Varying["clock"] | undefined,
  count: number,
  update: (index: number) => void,
): (index: number) => void {
  const clock = scenario ?? { now: 0 };
  const updated = new Float64Array(count).fill(-1);
  return (index) => {
    if (updated[index] === clock.now) return;
    updated[index] = clock.now;
    update(index);
  };
}

/**
 * Follows something that `load` computes from a cell's conductivity, and gives the factor to multiply it by. Where a
 * scenario only scales the tensor, as it mostly does, the cell is loaded once.
 */
export function scaledByConductivity(
  aquifer: Aquifer,
  load: (cell: number, tensors: Float64Array) => void,
): (cell: number) => number {
  const { conductivity } = aquifer.materials;
  const follows = varies(aquifer, "conductivity");
  const first = follows ? conductivity.slice() : conductivity;
  const factors = new Float64Array(first.length / 6);
  const holdsFirst = new Uint8Array(factors.length);
  const update = onDemand(follows ? aquifer.varying?.clock : undefined, factors.length, (cell) => {
    aquifer.varying?.follow(cell);
    const ratio = conductivity[6 * cell] / first[6 * cell];
    let isScaled = true;
    for (let entry = 6 * cell; entry < 6 * cell + 6; entry++)
      isScaled &&= Math.abs(ratio * first[entry] - conductivity[entry]) <= ROUND_OFF * Math.abs(conductivity[entry]);
    if (!(isScaled && holdsFirst[cell])) load(cell, isScaled ? first : conductivity);
    holdsFirst[cell] = Number(isScaled);
    factors[cell] = isScaled ? ratio : 1;
  });
  return (cell) => {
    update(cell);
    return factors[cell];
  };
}

/** A term whose cells are prepared before each use. Its coefficients change, so it counts as general. */
export function prepared(term: Term, prepare: (cell: number) => void): Term {
  return {
    ...term,
    degree: "general",
    residual(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      prepare(cell);
      term.residual(cell, values, time, out);
    },
    jacobian(cell: number, values: Float64Array, time: number, out: Float64Array): void {
      prepare(cell);
      term.jacobian(cell, values, time, out);
    },
  };
}

/**
 * Terms that are proportional to each of some properties, built once for each piece of those and given its factor.
 * If a property has no pieces, `build` is given the aquifer as it is, and must follow the scenario itself.
 */
export function separated(
  aquifer: Aquifer,
  properties: readonly Property[],
  build: (aquifer: Aquifer) => readonly Term[],
): Term[] {
  const lists = properties.map((property) => aquifer.varying?.pieces[property]);
  if (!varies(aquifer, ...properties) || lists.includes("inseparable")) return [...build(aquifer)];
  let zones: { materials: Materials; factors: Factor[] }[] = [{ materials: aquifer.materials, factors: [] }];
  for (const [index, pieces] of lists.entries()) {
    if (typeof pieces !== "object") continue;
    zones = zones.flatMap(({ materials, factors }) =>
      pieces.map(({ values, factor }) => ({
        materials: { ...materials, [properties[index]]: values },
        factors: factor ? [...factors, factor] : factors,
      })),
    );
  }
  return zones.flatMap(({ materials, factors }, zone) =>
    build({ ...aquifer, materials, varying: undefined }).map((term) => ({
      ...term,
      name: `${term.name}, zone ${zone + 1}`,
      factor: productOf(term.factor === undefined ? factors : [...factors, term.factor]),
    })),
  );
}

function productOf(factors: readonly Factor[]): Factor | undefined {
  if (factors.length < 2) return factors[0];
  return mappedFactor(factors, (values) => values.reduce((product, value) => product * value));
}

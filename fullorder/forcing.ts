import type { Factor } from "../numerics/problem.js";

/** A quantity that may vary with place and time. */
export interface Forcing {
  /** Also true if it depends on the scenario: either way its values cannot be kept. */
  readonly dependsOnTime: boolean;
  at(x: number, y: number, z: number, time: number): number;
  /** The same as a sum of products, where that is known. Each then becomes an exact tensor in a surrogate. */
  readonly parts?: readonly Part[];
}

export interface Part {
  space(x: number, y: number, z: number): number;
  readonly factor?: Factor;
}

export function constant(value: number): Forcing {
  return { dependsOnTime: false, at: () => value };
}

/** Undefined if place and time cannot be told apart. */
export function partsOf(forcing: Forcing): readonly Part[] | undefined {
  return forcing.parts ?? (forcing.dependsOnTime ? undefined : [{ space: (x, y, z) => forcing.at(x, y, z, 0) }]);
}

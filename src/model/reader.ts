import type { Forcing } from "../../fullorder/aquifer.js";
import type { Point } from "../../fullorder/mesh/mesh.js";
import { brief, listed } from "../wording.js";
import { ValueFault, type Variable } from "./formula.js";
import { ReportedFault } from "./parameters.js";
import type { ModelSource, Path } from "./source.js";
import { type Dimension, dimensionName, sameDimension, unitLabel } from "./units.js";
import { parseValue, type Value, type ValueScope, type Written } from "./value.js";

/** The values that a setting may take. */
export interface Limit {
  readonly wording: string;
  allows(value: number): boolean;
}

export const POSITIVE: Limit = { wording: "above 0", allows: (value) => value > 0 };
export const NOT_NEGATIVE: Limit = { wording: "of 0 or more", allows: (value) => value >= 0 };
export const FRACTION: Limit = { wording: "above 0 and at most 1", allows: (value) => value > 0 && value <= 1 };
const FINITE: Limit = { wording: "that is a finite number", allows: () => true };

export interface Expectation {
  readonly dimension: Dimension;
  /** A second dimension that means the same, as a volume rate does for a section of unit width. */
  readonly alternative?: Dimension;
  readonly limit?: Limit;
}

/** Turns written values into checked numbers. A faulty one is reported and reads as NaN. */
export class ValueReader {
  constructor(
    readonly source: ModelSource,
    private readonly scope: ValueScope,
  ) {}

  number(path: Path, written: Written, expectation: Expectation): number {
    return this.field(path, written, expectation, [[0, 0]], [])[0];
  }

  optional(path: Path, written: Written | undefined, expectation: Expectation): number | undefined {
    return written === undefined ? undefined : this.number(path, written, expectation);
  }

  /** A formula over x and z, evaluated at `points`. */
  field(
    path: Path,
    written: Written,
    expectation: Expectation,
    points: readonly Point[],
    variables: readonly Variable[] = ["x", "z"],
  ): Float64Array {
    const value = this.checked(path, written, expectation, variables, points, [0]);
    return Float64Array.from(points, ([x, z]) => value?.at(x, z, 0) ?? Number.NaN);
  }

  /** A formula over x, z and t, checked at `points` and `times`. */
  forcing(
    path: Path,
    written: Written,
    expectation: Expectation,
    points: readonly Point[],
    times: readonly number[],
  ): Forcing {
    const value = this.checked(path, written, expectation, ["x", "z", "t"], points, times);
    return { dependsOnTime: value?.variables.has("t") ?? false, at: value?.at ?? (() => Number.NaN) };
  }

  private checked(
    path: Path,
    written: Written,
    expectation: Expectation,
    variables: readonly Variable[],
    points: readonly Point[],
    times: readonly number[],
  ): Value | undefined {
    try {
      const value = parseValue(written, this.scope);
      const forbidden = [...value.variables].filter((variable) => !variables.includes(variable));
      if (forbidden.length > 0) {
        const allowed = listed(["parameters", ...variables]);
        throw new ValueFault(`cannot depend on ${listed(forbidden, "or")}`, `Use only numbers, ${allowed} here.`);
      }
      this.checkDimension(written, value, expectation);
      checkLimit(written, value, expectation.limit ?? FINITE, points, times);
      return value;
    } catch (error) {
      if (error instanceof ValueFault) this.source.reject(path, error.message, error.remedy);
      else if (!(error instanceof ReportedFault)) throw error;
      return undefined;
    }
  }

  private checkDimension(written: Written, { dimension: found }: Value, { dimension, alternative }: Expectation): void {
    if (!found || sameDimension(found, dimension) || (alternative && sameDimension(found, alternative))) return;
    const unit = unitLabel(this.scope.units, dimension);
    throw new ValueFault(
      `"${written}" has the wrong dimension: it is ${dimensionName(found)}, and ${dimensionName(dimension)} is needed`,
      unit ? `Give it in a unit such as ${unit}, or as a bare number.` : "Give it as a bare number.",
    );
  }
}

function checkLimit(
  written: Written,
  { at, variables }: Value,
  limit: Limit,
  points: readonly Point[],
  times: readonly number[],
): void {
  const varies = variables.has("x") || variables.has("z");
  for (const time of variables.has("t") ? times : [0]) {
    for (const [x, z] of varies ? points : [[0, 0]]) {
      const result = at(x, z, time);
      if (Number.isFinite(result) && limit.allows(result)) continue;
      const place = Object.entries({ x, z, t: time })
        .filter(([name]) => variables.has(name as Variable))
        .map(([name, coordinate]) => `${name} = ${brief(coordinate)}`);
      const origin =
        typeof written === "number" ? "" : ` (from "${written}"${place.length > 0 ? ` at ${place.join(", ")}` : ""})`;
      throw new ValueFault(`cannot be ${brief(result)}${origin}`, `Give it a value ${limit.wording}.`);
    }
  }
}

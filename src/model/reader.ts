import type { Forcing } from "../../fullorder/forcing.js";
import { AXES, type Axis, type Point } from "../../fullorder/mesh/mesh.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { InputError } from "../errors.js";
import { brief, listed, withUnit } from "../wording.js";
import type { FieldContext, Member, ParameterField } from "./data/parameter-field.js";
import type { DataValue } from "./data/series.js";
import type { DataContext } from "./data-context.js";
import type { DataEntry } from "./data-schema.js";
import { bringsParameters, readDataValue, readParameterField } from "./data-values.js";
import {
  combine,
  constantExpression,
  dependsOnPlace,
  shapingParameters,
  toForcing,
  type Variable,
} from "./expression.js";
import { ReportedFault, ValueFault } from "./faults.js";
import { UnknownName } from "./formula.js";
import type { InputFiles } from "./input-files.js";
import { type Expectation, FINITE, type Limit } from "./limits.js";
import type { Numbering } from "./mesh/numbering.js";
import type { ModelSource, Path } from "./source.js";
import { DIMENSIONS, type Dimension, dimensionName, type ModelUnits, sameDimension, unitLabel } from "./units.js";
import { parseValue, type Scalar, type Value, type ValueScope } from "./value.js";
import type { Zone } from "./zone.js";

export type Written = Scalar | DataEntry;

export interface ParameterScope extends ValueScope {
  readonly scenario: { readonly now: number };
  /** Adds a field's parameters. For each, it returns the setting that states it apart from the field, if one does. */
  declare(field: ParameterField, members: readonly Member[]): (Path | undefined)[];
  /** Told of each formula that a setting of known dimension has. */
  noteUse(formula: string, dimension: Dimension): void;
}

const ORIGIN: readonly Point[] = [[0, 0, 0]];
const CHECKED_POINTS = 200;
const ROUND_OFF = 1e-9;
const UNREADABLE: Value = constantExpression(Number.NaN);

/** Turns written values into checked numbers. A faulty one is reported and reads as NaN. */
export class ValueReader implements DataContext {
  /** Those of the mesh, once it is known. */
  axes: readonly Axis[] = [];
  numbering?: Numbering;
  meshTables?: DataContext["meshTables"];
  /** How many times longer the mesh's cells are to be than the file says. */
  coarsening = 1;
  /** The times at which a formula in t is checked, once they are known. */
  checkedTimes: readonly number[] = [0];
  /** When any forcing that has been read jumps. */
  readonly jumps: Set<number> = new Set();
  /** The parameters that do more than scale a rate, so that a surrogate's tensors hold their values. */
  readonly shaping: Set<string> = new Set();
  /** By path, the settings that use a parameter with a range, and that were read once and for all. */
  readonly frozen: Map<string, { path: Path; value: Value }> = new Map();
  /** Each repeats the check of one such setting, frozen or not, in the present scenario. */
  readonly checks: (() => void)[] = [];
  /** Whether a field that brings parameters could not be read, so that their names are unknown. */
  lacksParameters = false;
  hasTwoFields = false;

  constructor(
    readonly source: ModelSource,
    readonly files: InputFiles,
    private readonly scope: ParameterScope,
    readonly seed: number,
    readonly start?: string,
  ) {}

  get units(): ModelUnits {
    return this.scope.units;
  }

  number(path: Path, written: Written, expectation: Expectation): number {
    return this.field(path, written, expectation, ORIGIN, [])[0];
  }

  optional(path: Path, written: Written | undefined, expectation: Expectation): number | undefined {
    return written === undefined ? undefined : this.number(path, written, expectation);
  }

  /** Coordinates along `axes`; the others are 0. */
  point(path: Path, written: readonly Scalar[], axes: readonly Axis[] = this.axes): Point {
    if (written.length !== axes.length) {
      this.source.reject(path, `has ${written.length} coordinates`, `Write [${axes.join(", ")}].`);
      return [Number.NaN, Number.NaN, Number.NaN];
    }
    const [x, y, z] = AXES.map((axis) => axes.indexOf(axis)).map((index) =>
      index < 0 ? 0 : this.number([...path, index], written[index], { dimension: DIMENSIONS.length }),
    );
    return [x, y, z];
  }

  /** A value that may vary with place, at `points`. */
  field(
    path: Path,
    written: Written,
    expectation: Expectation,
    points: readonly Point[],
    axes: readonly Axis[] = this.axes,
  ): Float64Array {
    return this.evaluated(path, written, expectation, points, () => this.checked(path, written, expectation, axes));
  }

  /** A material's value in each of its cells. It alone may bring parameters of its own. */
  property(path: Path, written: Written, expectation: Expectation, zone: Zone): Float64Array {
    if (typeof written !== "object" || !bringsParameters(written))
      return this.field(path, written, expectation, zone.points);
    const values = this.evaluated(path, written, expectation, zone.points, () =>
      readParameterField(this.fieldContext(zone), path, written, expectation),
    );
    this.lacksParameters ||= !Number.isFinite(values[0]);
    return values;
  }

  /** A value that may vary with place and time. It is checked at `points`. */
  forcing(path: Path, written: Written, expectation: Expectation, points: readonly Point[]): Forcing {
    const value = this.varying(path, written, expectation, points);
    for (const name of value.parameters ?? []) this.shaping.add(name);
    return toForcing(value);
  }

  /** A forcing that the equations are linear in, so that a surrogate can take another factor for it. */
  rate(path: Path, written: Written, expectation: Expectation, points: readonly Point[]): Forcing {
    const value = this.varying(path, written, expectation, points);
    for (const name of shapingParameters(value)) this.shaping.add(name);
    return toForcing(value);
  }

  /** Runs `read`, and reports what it throws: a ValueFault at `path`, and an InputError as it is. */
  attempt<Result>(path: Path, read: () => Result): Result | undefined {
    try {
      return read();
    } catch (error) {
      // When the whole section is unreadable, the name may well be in it.
      if (error instanceof UnknownName && this.scope.names.length === 0 && this.source.isFaulty(["parameters"]))
        return undefined;
      if (error instanceof ValueFault) this.source.reject(path, error.message, error.remedy);
      else if (error instanceof InputError) this.source.adopt(path, error.diagnostics);
      else if (!(error instanceof ReportedFault)) throw error;
      return undefined;
    }
  }

  /** Unchecked but for its dimension. It throws what `attempt` reports. */
  value(path: Path, written: Written, expectation: Expectation): Value {
    const value =
      typeof written === "object"
        ? this.located(path, this.scaled(readDataValue(this, path, written, expectation), written))
        : parseValue(written, this.scope);
    const { dimension: found } = value;
    const { dimension, alternative } = expectation;
    if (dimension && typeof written === "string") this.scope.noteUse(written, dimension);
    if (!found || !dimension || sameDimension(found, dimension) || (alternative && sameDimension(found, alternative)))
      return value;
    const unit = unitLabel(this.units, dimension);
    throw new ValueFault(
      `${quoted(written)} has the wrong dimension: it is ${dimensionName(found)}, and ${dimensionName(dimension)} is needed`,
      unit ? `Give it in a unit such as ${unit}, or as a bare number.` : "Give it as a bare number.",
    );
  }

  /** Data times their `factor`, through which a parameter can scale them. */
  private scaled(data: Value, { factor: written }: DataEntry): Value {
    if (written === undefined) return data;
    if (data.draw) throw new ValueFault("a random field takes no factor", "Change its mean instead.");
    const factor = parseValue(written, this.scope);
    const product = combine((a, b) => a * b, data, factor, "multiply");
    return { ...data, products: undefined, ...product, dimension: factor.dimension ? undefined : data.dimension };
  }

  private fieldContext(zone: Zone): FieldContext {
    const { source, files, units, axes, seed, scope } = this;
    const constant: FieldContext["constant"] = (path, written, expectation) => {
      if (Number.isNaN(this.number(path, written, expectation))) throw new ReportedFault();
      // Whether it can vary is decided for the field that it is part of.
      this.frozen.delete(path.join());
      return this.value(path, written, expectation);
    };
    const declare: FieldContext["declare"] = (field, members, expectation) =>
      scope
        .declare(field, members)
        .map((path, index) =>
          path ? constant(path, field.names[index], expectation) : scope.valueOf(field.names[index]),
        );
    return {
      source,
      files,
      units,
      axes,
      seed,
      zone,
      clock: scope.scenario,
      number: this.number.bind(this),
      constant,
      declare,
    };
  }

  private evaluated(
    path: Path,
    written: Written,
    expectation: Expectation,
    points: readonly Point[],
    read: () => Value,
  ): Float64Array {
    const values = this.attempt(path, () => {
      const value = read();
      for (const name of value.parameters ?? []) this.shaping.add(name);
      const isUniform = !value.draw && !dependsOnPlace(value);
      const drawn = value.draw?.(points) ?? new Float64Array(points.length);
      if (isUniform) drawn.fill(value.at(0, 0, 0, 0));
      if (!dependsOnPlace(value)) checkLimit(written, value, value.at(0, 0, 0, 0), expectation.limit, ORIGIN[0], 0);
      for (let i = 0; i < drawn.length && !isUniform; i++) {
        if (!value.draw) drawn[i] = value.at(points[i][0], points[i][1], points[i][2], 0);
        checkLimit(written, value, drawn[i], expectation.limit, points[i], 0);
      }
      if (value.isLive) this.frozen.set(path.join(), { path, value });
      this.checkInScenarios(path, written, value, expectation, dependsOnPlace(value) ? points : ORIGIN);
      return drawn;
    });
    return values ?? new Float64Array(points.length).fill(Number.NaN);
  }

  /** A grid can lack data at a place that only the solver asks for, when `attempt` is no longer there to report it. */
  private located(path: Path, value: Value): Value {
    if (!dependsOnPlace(value)) return value;
    const at: Value["at"] = (x, y, z, time) => {
      try {
        return value.at(x, y, z, time);
      } catch (error) {
        throw error instanceof ValueFault ? this.source.errorAt(path, error.message, error.remedy) : error;
      }
    };
    return { ...value, at };
  }

  /** The last step of a stepwise series is meant to hold. The end of a linear one is more likely the end of the data. */
  private warnIfOutlasted(path: Path, value: Value): void {
    const parts: DataValue[] = [value, ...Array.from(value.parameters ?? [], (name) => this.scope.valueOf(name))];
    const last = Math.min(...parts.flatMap(({ span, jumps }) => (span && !jumps ? span[1] : [])));
    const end = Math.max(...this.checkedTimes);
    if (last >= end * (1 - ROUND_OFF)) return;
    const [from, to] = [last, end].map((time) => withUnit(time, this.units.time ?? ""));
    this.source.warn(path, `its series ends at time ${from}, and keeps its last value until the run ends at ${to}`);
  }

  private checkInScenarios(
    path: Path,
    written: Written,
    value: Value,
    { limit }: Expectation,
    points: readonly Point[],
  ): void {
    if (!value.isLive) return;
    const sampled = spreadSteps(points.length, CHECKED_POINTS).map((index) => points[index]);
    const time = Math.max(...this.checkedTimes);
    this.checks.push(() => {
      try {
        for (const point of sampled) checkLimit(written, value, value.at(...point, time), limit, point, time);
      } catch (error) {
        if (!(error instanceof ValueFault)) throw error;
        if (!this.source.isFaulty(path))
          this.source.reject(path, `${error.message} at an end of its parameters' ranges`, "Narrow the range.");
      }
    });
  }

  private varying(path: Path, written: Written, expectation: Expectation, points: readonly Point[]): Value {
    const read = (): Value => {
      const value = this.checked(path, written, expectation, [...this.axes, "t"]);
      if (value.draw)
        throw new ValueFault("cannot be a random field", "Those serve materials, surfaces and initial values.");
      // A point that could not be read has been reported already.
      const places = dependsOnPlace(value) ? points.filter((point) => !point.some(Number.isNaN)) : ORIGIN;
      for (const time of value.variables.has("t") ? [...this.checkedTimes, ...(value.jumps ?? [])] : [0]) {
        for (const point of places)
          checkLimit(written, value, value.at(...point, time), expectation.limit, point, time);
      }
      for (const time of value.jumps ?? []) this.jumps.add(time);
      this.warnIfOutlasted(path, value);
      this.checkInScenarios(path, written, value, expectation, places);
      return value;
    };
    return this.attempt(path, read) ?? UNREADABLE;
  }

  private checked(path: Path, written: Written, expectation: Expectation, variables: readonly Variable[]): Value {
    const value = this.value(path, written, expectation);
    const forbidden = [...value.variables].filter((variable) => !variables.includes(variable));
    if (forbidden.length === 0) return value;
    throw new ValueFault(
      `cannot depend on ${listed(forbidden, "or")}`,
      `Use only ${listed(["numbers", "parameters", ...variables])} here.`,
    );
  }
}

function quoted(written: Written): string {
  return typeof written === "object" ? (written.file ?? "the data") : `"${written}"`;
}

function checkLimit(
  written: Written,
  { variables }: Value,
  result: number,
  limit: Limit = FINITE,
  [x, y, z]: Point,
  time: number,
): void {
  if (Number.isFinite(result) && limit.allows(result)) return;
  const place = Object.entries({ x, y, z, t: time })
    .filter(([name]) => variables.has(name as Variable))
    .map(([name, coordinate]) => `${name} = ${brief(coordinate)}`);
  const origin =
    typeof written === "number" ? "" : ` (from ${quoted(written)}${place.length > 0 ? ` at ${place.join(", ")}` : ""})`;
  const cause = Number.isNaN(result) ? "is not a number" : `cannot be ${brief(result)}`;
  throw new ValueFault(`${cause}${origin}`, `Give it a value ${limit.wording}.`);
}

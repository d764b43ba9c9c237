import type { Calibration } from "../../rom/calibration.js";
import { FieldRanges } from "../../rom/field-ranges.js";
import type { Found } from "../../rom/greedy.js";
import { type NeuralReduction, Predictor } from "../../rom/neural/reduction.js";
import { coefficientStarts } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import type { Column } from "../formats/csv.js";
import { headingUnit } from "../formats/table/headings.js";
import { placeOf, type Ranged, type Values } from "../model/scenario.js";
import { sameDimension } from "../model/units.js";
import { brief } from "../wording.js";
import type { Cases } from "./cases.js";

/** A neural surrogate of another simulator: all that its .rom file holds. */
export interface SnapshotSurrogate {
  readonly name: string;
  /** Their ranges are those of the snapshots. */
  readonly parameters: readonly (Ranged & { readonly value: number })[];
  /** Those of its longest run; none for a steady state. */
  readonly times?: readonly number[];
  readonly units: Cases["units"];
  /** The scale is the range over all snapshots. */
  readonly fields: readonly { readonly name: string; readonly scale: number }[];
  readonly coordinates: readonly Column[];
  readonly tolerance?: number;
  readonly reduction: NeuralReduction;
  readonly singularValues: readonly Float64Array[];
  readonly training: {
    readonly snapshots: number;
    readonly fullRuns: number;
    readonly seconds: number;
    readonly calibration: readonly Calibration[];
    readonly validation: Found["validation"];
  };
}

export function nodeCount({ reduction }: SnapshotSurrogate): number {
  return reduction.space.fields[0].modes.rows;
}

export function named<Value>({ fields }: SnapshotSurrogate, values: readonly Value[]): Record<string, Value> {
  return Object.fromEntries(fields.map(({ name }, field) => [name, values[field]]));
}

/** Gives the coefficients and the unscaled estimate at any values and times. */
export class Evaluator {
  private readonly predictor: Predictor;
  private readonly ranges: FieldRanges;
  private readonly size: number;

  constructor(private readonly surrogate: Pick<SnapshotSurrogate, "parameters" | "times" | "fields" | "reduction">) {
    const { space } = surrogate.reduction;
    const weights = new Float64Array(space.fields[0].modes.rows).fill(1);
    this.predictor = new Predictor(surrogate.reduction);
    this.ranges = new FieldRanges(
      surrogate.fields.map((field) => ({ ...field, weights })),
      space,
    );
    this.size = coefficientStarts(space)[space.fields.length];
  }

  coefficients(values: Values, time: number): Float64Array {
    const coefficients = new Float64Array(this.size);
    this.predictor.predict(placeOf(this.surrogate.parameters, values), time, coefficients);
    return coefficients;
  }

  /** Per field, the largest at `times`, over the field's range in a whole run. */
  gaps(values: Values, times: readonly number[]): number[] {
    const { parameters, times: whole = [0] } = this.surrogate;
    const ranges = this.ranges.over(whole.map((time) => this.coefficients(values, time)));
    return this.predictor.doubts(placeOf(parameters, values), times).map((doubt, field) => doubt / ranges[field]);
  }
}

/** What lies beyond all that the networks have learnt. */
export function extrapolations(surrogate: SnapshotSurrogate, values: Values, times: readonly number[]): string[] {
  const { start, span } = surrogate.reduction.clock;
  const slack = 1e-9 * span;
  const time = times.find((each) => each < start - slack || each > start + span + slack);
  return [
    ...surrogate.parameters
      .map(({ name, range }) => ({ name, range, value: values[name] }))
      .filter(({ range, value }) => value < range[0] || value > range[1]),
    ...(time === undefined ? [] : [{ name: "time", range: [start, start + span], value: time }]),
  ].map(
    ({ name, range, value }) =>
      `${name} = ${brief(value)} is outside the trained range, ${brief(range[0])} to ${brief(range[1])}: the error may be far larger than its estimate.`,
  );
}

/** Numbers are taken as they are written, so a table must not give them in another unit than training did. */
export function checkCases({ units, times }: SnapshotSurrogate, cases: Cases, file: string): void {
  const faults = Object.entries(cases.units).flatMap(([name, unit]) => {
    const trained = Object.hasOwn(units, name) ? units[name] : undefined;
    if (!unit || !trained || isSameUnit(unit, trained)) return [];
    return { file, cause: `${name} is in ${unit}, and was trained in ${trained}`, remedy: `Convert it to ${trained}.` };
  });
  if (cases.hasTime !== (times !== undefined))
    faults.push(
      times
        ? { file, cause: "there are no times, and the surrogate was trained with them", remedy: "Add them." }
        : { file, cause: "there are times, and the surrogate is of a steady state", remedy: "Leave them out." },
    );
  if (faults.length > 0) throw new InputError(faults);
}

function isSameUnit(first: string, second: string): boolean {
  const [a, b] = [headingUnit(first), headingUnit(second)];
  return a && b ? sameDimension(a.dimension, b.dimension) && Math.abs(a.size / b.size - 1) < 1e-12 : first === second;
}

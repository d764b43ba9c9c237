// The indicators of Dai, Hu, Xin and Zhou. Each is that of the field in which it is largest, and measures a field from
// its initial state, so that a datum does not matter.
import { denseLu } from "../../numerics/dense/lu.js";
import { added, dot } from "../../numerics/dense/vector.js";
import { range } from "../../numerics/index-lists.js";
import { fieldStarts, splitByField } from "../../numerics/problem.js";
import type { Moment } from "../../numerics/solve/time-stepper.js";
import type { System } from "../../numerics/system.js";
import { derivative } from "./error-equation.js";
import { evaluated, type StepResidual } from "./full-order.js";
import { fieldNorms, type ReducedOrder } from "./reduced-order.js";

// A field that has moved by less than this share of its scale is at rest, and so is a direction in the modes' span.
const STILL = 1e-8;
// In a short step a new mode hardly moves the old ones, and what they give back is of the square of this.
const SLIGHT = 0.03;

/** A reduced step to be judged. */
export interface Check {
  /** Its place in the schedule. */
  readonly step: number;
  readonly reduced: ReducedOrder;
  readonly coefficients: Moment;
  /** Computed on demand, since it takes work on the mesh. */
  nodal(): StepResidual;
}

export interface Indicator {
  /** The steps that it can judge, ascending. */
  readonly steps: readonly number[];
  at(check: Check): number;
  /** Hears of each full stretch, from step `from` up to `to`. */
  learn?(from: number, to: number): void;
  /** Does all that judging `step` would leave behind, so that a resumed run can catch up. */
  skip?(step: number): void;
}

/** The vector at the free unknowns of one field, and 0 elsewhere. */
function freePart({ fields, free }: System, vector: Float64Array, field: number): Float64Array {
  const [first, end] = fieldStarts(fields).slice(field);
  const part = new Float64Array(vector.length);
  for (let k = 0; k < free.length; k++) if (free[k] >= first && free[k] < end) part[free[k]] = vector[free[k]];
  return part;
}

/** ‖b − A·u‖ / ‖b‖. The right-hand side b is the residual that is left when a field is put back to its start. */
export function relativeResidual(system: System, { reduced, nodal }: Check): number {
  const { time, state, storage, flux, residual, storageWeight } = nodal();
  const change = added(state, -1, reduced.reduction.space.offset);
  const known = added(added(flux, storageWeight, storage), -1, residual);
  const ratios = system.fields.map(({ scale }, field) => {
    const own = freePart(system, change, field);
    if (fieldNorms(system, own)[field] < STILL * scale) return 0;
    const rightSide = added(known, -1, evaluated(system, { time, state: added(state, -1, own) }, storageWeight, 1));
    const [left, whole] = [residual, rightSide].map(
      (vector) => fieldNorms(system, freePart(system, vector, field))[field],
    );
    return left / whole;
  });
  return Math.max(...ratios);
}

/** The residual as a state: each equation's, over its share of the domain. */
export function residualDirection({ fields }: System, { nodal }: Check): Float64Array {
  const direction = nodal().residual.slice();
  for (const [field, part] of splitByField(fields, direction).entries()) {
    const { weights } = fields[field];
    for (let i = 0; i < part.length; i++) part[i] /= weights[i];
  }
  return direction;
}

/**
 * ‖ũ − u‖ / ‖ũ‖, where ũ solves the same step with one more mode d per field, taken from `hint`. It is one Newton step from
 * u, which is exact for linear equations. The Jacobian is the reduced one A with a border, and is solved by its Schur
 * complement: d moves the old coefficients by z = −A⁻¹·Vᵀ·J·d, and its own is β = −(dᵀ·J·(d + V·z))⁻¹·dᵀ·R.
 */
export function augmentedGap(system: System, { reduced, coefficients, nodal }: Check, hint: Float64Array): number {
  const at = nodal();
  const { offset } = reduced.reduction.space;
  const vectorOf = (shares: Float64Array): Float64Array => added(reduced.expand(shares), -1, offset);
  const base = added(at.flux, at.storageWeight, at.storage);
  const product = (vector: Float64Array): Float64Array => derivative(system, at, base, vector, at.storageWeight, 1);
  const solver = reduced.solverAt(coefficients, at.storageWeight);
  if (!solver) return Infinity;

  const borders = system.fields.flatMap(({ scale }, field) => {
    const own = freePart(system, hint, field);
    if (!resize(system, own, scale, 0)) return [];
    const mode = added(own, -1, vectorOf(reduced.tested(weighted(system, own))));
    if (!resize(system, mode, scale, STILL * scale)) return [];
    const image = product(mode);
    const shift = new Float64Array(coefficients.state.length);
    solver.solve(reduced.tested(image), shift);
    const isSlight = reduced
      .byField(shift)
      .every((part, other) => Math.hypot(...part) < SLIGHT * system.fields[other].scale);
    return { field, mode, shift, image: isSlight ? image : added(image, -1, product(vectorOf(shift))) };
  });
  const count = borders.length;
  if (count === 0) return 0;
  const schur = Float64Array.from(borders.flatMap(({ mode }) => borders.map(({ image }) => dot(mode, image))));
  const shares = Float64Array.from(borders, ({ mode }) => -dot(mode, at.residual));
  const small = denseLu(schur, count, range(0, count));
  if (small.factor() >= 0) return Infinity;
  small.solve(shares, shares);

  const moved = borders.reduce(
    (sum, { shift }, k) => added(sum, -shares[k], shift),
    new Float64Array(coefficients.state.length) as Float64Array,
  );
  const [gaps, sizes] = [moved, added(coefficients.state, 1, moved)].map((vector) => reduced.byField(vector));
  const ratios = system.fields.map(({ scale }, field) => {
    const fresh = scale * (shares[borders.findIndex((border) => border.field === field)] ?? 0);
    return Math.hypot(fresh, ...gaps[field]) / Math.max(Math.hypot(fresh, ...sizes[field]), STILL * scale);
  });
  return Math.max(...ratios);
}

function weighted({ fields }: System, vector: Float64Array): Float64Array {
  const result = vector.slice();
  for (const [field, part] of splitByField(fields, result).entries()) {
    const { weights } = fields[field];
    for (let i = 0; i < part.length; i++) part[i] *= weights[i];
  }
  return result;
}

/** Gives a vector of one field the weighted norm `length`, unless its own is no more than `least`. */
function resize(system: System, vector: Float64Array, length: number, least: number): boolean {
  const norm = Math.sqrt(dot(vector, weighted(system, vector)));
  if (norm <= least) return false;
  for (let i = 0; i < vector.length; i++) vector[i] *= length / norm;
  return true;
}

import { Matrix } from "ml-matrix";
import type { Place } from "../../../rom/places.js";
import { type Linearized, rowsAt, type Step } from "./subproblem.js";

// Of rows that are scaled to about 1. Less than this is the noise of their slopes.
const FLAT = 1e-3;
const POWELL_DAMPING = 0.2;

/** The second derivatives of the Lagrangian, as far as steps have shown any. Until then a step is a linear program. */
export class Curvature {
  matrix: Matrix | undefined;

  /** The BFGS update, with Powell's damping to keep it positive definite. */
  learn(before: Linearized, after: Linearized, { multipliers }: Step): void {
    const move = moveOf(before.place, after.place);
    const turn = Matrix.columnVector(
      after.slopes.map((slope, axis) => weighted(multipliers, (row) => slope[row] - before.slopes[axis][row])),
    );
    const bend = move.dot(turn);
    this.begin(bend, move);
    if (!this.matrix) return;
    const expected = this.matrix.mmul(move);
    const expectedBend = move.dot(expected);
    if (!(expectedBend > 0)) return;
    const share =
      bend < POWELL_DAMPING * expectedBend ? ((1 - POWELL_DAMPING) * expectedBend) / (expectedBend - bend) : 1;
    const damped = turn.mul(share).add(Matrix.mul(expected, 1 - share));
    this.matrix
      .add(damped.mmul(damped.transpose()).div(move.dot(damped)))
      .sub(expected.mmul(expected.transpose()).div(expectedBend));
  }

  /** A first guess from the `values` at a step that failed, where no slopes are known. */
  guess(rows: Linearized, { place, multipliers }: Step, values: Float64Array): void {
    const linear = rowsAt(rows, place);
    this.begin(2 * weighted(multipliers, (row) => values[row] - linear[row]), moveOf(rows.place, place));
  }

  private begin(bend: number, move: Matrix): void {
    const size = bend / move.dot(move);
    if (size > FLAT && size < Infinity) this.matrix ??= Matrix.eye(move.rows).mul(size);
  }
}

function moveOf(from: Place, to: Place): Matrix {
  return Matrix.columnVector(to.map((at, axis) => at - from[axis]));
}

function weighted(multipliers: Step["multipliers"], of: (row: number) => number): number {
  return [...multipliers].reduce((sum, [row, multiplier]) => sum + multiplier * of(row), 0);
}

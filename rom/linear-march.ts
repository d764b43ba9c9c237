import { type Arena, createArena } from "../numerics/arena.js";
import { factorAt, isLinear, type Problem, type Term } from "../numerics/problem.js";
import { ConvergenceError } from "../numerics/solve/settings.js";
import type { Stepping } from "../numerics/solve/time-stepper.js";
import type { System } from "../numerics/system.js";
import { operatorTerm, type ReducedOperator } from "./projection.js";
import type { TrialSpace } from "./trial-space.js";

const STEPS_PER_CALL = 2048;

type Buffers = Arena<{
  matrix: number;
  inverse: number;
  pivots: Int32Array;
  rightSides: number;
  readout: number;
  w: number;
  z: number;
  y: number;
  inputs: number;
  series: number;
}>;

export function canMarch(problem: Problem, { fields }: TrialSpace, { scheme, stepTolerance }: Stepping): boolean {
  const { outputs = [], terms } = problem;
  const isPlain = terms.every(({ role, factor }) => role === "flux" || typeof factor !== "function");
  return (
    isLinear(problem) &&
    isPlain &&
    scheme === "backward-euler" &&
    !stepTolerance &&
    fields.every(({ lifting }) => lifting.columns === 0) &&
    outputs.every((output) => output.isLinear)
  );
}

/**
 * Backward Euler for a linear surrogate, M·ȧ + A·a + B·(f, 1) = 0, where f holds the factors that vary with time. A step
 * of length h is one product with W = (M + h·A)⁻¹·[M, −h·B], which has a further row for each output.
 */
export class LinearMarch {
  private readonly terms: Term[];
  private readonly size: number;
  private readonly width: number;
  private readonly inputs: ((time: number) => number)[];
  /** Row-major, as wide as W: [M, 0] and [A, B]. */
  private readonly storage: Float64Array;
  private readonly flux: Float64Array;
  /** For each step, the step after the last one of the same length in a row. */
  private readonly stretchEnds: Int32Array;
  private readonly buffers: Buffers;
  private preparedLength = Number.NaN;

  constructor(
    problem: Problem,
    private readonly operators: readonly ReducedOperator[],
    private readonly system: System,
    private readonly times: Float64Array,
  ) {
    const size = system.initial.length;
    const terms = operators.map((operator) => operatorTerm(operator, problem.terms));
    this.inputs = terms.flatMap(({ factor }) => (typeof factor === "function" ? factor : []));
    const width = size + this.inputs.length + 1;
    [this.size, this.width] = [size, width];
    [this.storage, this.flux] = [new Float64Array(size * width), new Float64Array(size * width)];
    this.terms = terms;

    const rows = size + system.outputCount;
    this.buffers = createArena("A linear surrogate", {
      matrix: size * size,
      inverse: size * size,
      pivots: new Int32Array(size),
      rightSides: size * width,
      readout: system.outputCount * (size + 1),
      w: rows * width,
      z: width,
      y: rows,
      inputs: STEPS_PER_CALL * this.inputs.length,
      series: STEPS_PER_CALL * system.outputCount,
    });
    this.buffers.z[width - 1] = 1;
    this.probeOutputs();
    this.stretchEnds = new Int32Array(times.length).fill(times.length);
    for (let step = times.length - 2; step >= 0; step--) {
      const isSame = Math.abs(this.lengthOf(step + 1) - this.lengthOf(step)) <= 1e-10 * this.lengthOf(step);
      this.stretchEnds[step] = isSame ? this.stretchEnds[step + 1] : step + 1;
    }
  }

  /** Takes `state` from the start of step `from` to that of step `to`, and fills in the outputs. */
  advance(state: Float64Array, from: number, to: number, outputs: readonly Float64Array[]): void {
    const { size, times, inputs: factors } = this;
    const { kernels, w, z, y, inputs, series } = this.buffers;
    if (from === 0) this.gather();
    z.set(state);
    for (let first = from; first < to; ) {
      const count = Math.min(to, this.stretchEnds[first], first + STEPS_PER_CALL) - first;
      this.prepare(first);
      for (let k = 0; k < factors.length; k++) {
        for (let step = 0; step < count; step++) inputs[step * factors.length + k] = factors[k](times[first + step]);
      }
      kernels.march(
        count,
        size,
        factors.length,
        outputs.length,
        w.byteOffset,
        z.byteOffset,
        y.byteOffset,
        inputs.byteOffset,
        series.byteOffset,
        STEPS_PER_CALL,
      );
      if (!Number.isFinite(z[0]))
        throw new ConvergenceError(times[first - 1] ?? 0, { reason: "not finite", unknown: 0 });
      for (let k = 0; k < outputs.length; k++)
        outputs[k].set(series.subarray(k * STEPS_PER_CALL, k * STEPS_PER_CALL + count), first);
      first += count;
    }
    state.set(z.subarray(0, size));
  }

  /** Sums the operators with the present values of their factors. */
  private gather(): void {
    const { size, width, operators, terms } = this;
    for (const matrix of [this.storage, this.flux]) matrix.fill(0);
    let input = size;
    for (const [index, { constant, linear }] of operators.entries()) {
      const { role, factor } = terms[index];
      const [column, weight] = typeof factor === "function" ? [input++, 1] : [width - 1, factorAt(factor, 0)];
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) this[role][i * width + j] += weight * linear[i * size + j];
        if (role === "flux") this.flux[i * width + column] += weight * constant[i];
      }
    }
    this.preparedLength = Number.NaN;
  }

  private lengthOf(step: number): number {
    return this.times[step] - (step > 0 ? this.times[step - 1] : 0);
  }

  /** Row k of `readout` gives output k from (a, 1). */
  private probeOutputs(): void {
    const { size, system } = this;
    const [atZero, atUnit] = [0, 1].map(() => new Float64Array(system.outputCount));
    const origin = new Float64Array(size);
    system.observe(origin, atZero);
    for (let j = 0; j < size; j++) {
      system.observe(origin.with(j, 1), atUnit);
      for (let k = 0; k < atZero.length; k++) this.buffers.readout[k * (size + 1) + j] = atUnit[k] - atZero[k];
    }
    for (let k = 0; k < atZero.length; k++) this.buffers.readout[k * (size + 1) + size] = atZero[k];
  }

  /** The kernels are column-major, so they see each matrix transposed and take the products in reverse. */
  private prepare(step: number): void {
    const length = this.lengthOf(step);
    if (Math.abs(length - this.preparedLength) <= 1e-10 * length) return;
    const { size, width, storage, flux } = this;
    const { kernels, matrix, inverse, pivots, rightSides, readout, w } = this.buffers;
    const { outputCount } = this.system;
    for (let i = 0; i < size; i++) {
      for (let j = 0, at = i * width; j < width; j++, at++) {
        if (j < size) matrix[i * size + j] = storage[at] + length * flux[at];
        rightSides[at] = j < size ? storage[at] : -length * flux[at];
      }
    }
    const singular = kernels.luFactor(size, matrix.byteOffset, size, pivots.byteOffset);
    if (singular) throw new ConvergenceError(this.times[step] - length, { reason: "singular", unknown: singular - 1 });
    kernels.luInvert(size, matrix.byteOffset, size, pivots.byteOffset, inverse.byteOffset);
    w.fill(0);
    kernels.gemm(width, size, size, 1, rightSides.byteOffset, width, inverse.byteOffset, size, w.byteOffset, width);
    kernels.gemm(
      width,
      outputCount,
      size,
      1,
      w.byteOffset,
      width,
      readout.byteOffset,
      size + 1,
      w.byteOffset + 8 * size * width,
      width,
    );
    for (let k = 0; k < outputCount; k++) w[(size + k + 1) * width - 1] += readout[k * (size + 1) + size];
    this.preparedLength = length;
  }
}

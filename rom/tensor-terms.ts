import { type Arena, createArena } from "../numerics/arena.js";
import type { Term } from "../numerics/problem.js";
import { termWeight } from "../numerics/terms/cell-loop.js";
import type { ReducedOperator } from "./projection.js";

/** A tensor's address, and the stretches of the reduced state that its three indices run over. */
interface PlacedTensor {
  readonly address: number;
  readonly firstRow: number;
  readonly rows: number;
  readonly firstLeft: number;
  readonly lefts: number;
  readonly firstRight: number;
  readonly rights: number;
}

interface PlacedOperator {
  /** Any of its terms: they share role and factor. */
  readonly term: Term;
  /** [linear, constant], row-major, so that one product with (a, 1) gives both. */
  readonly affine: Float64Array;
  readonly affineAddress: number;
  readonly tensors: readonly PlacedTensor[];
}

type Buffers = Arena<{
  state: number;
  residual: number;
  jacobian: number;
  pairs: number;
  affine: number[];
  tensors: Float64Array[];
}>;

/** Evaluates projected polynomial terms, at a cost that depends on the number of modes alone. */
export class TensorTerms {
  readonly residual: Float64Array;
  /** Row-major. */
  readonly jacobian: Float64Array;
  private readonly size: number;
  private readonly buffers: Buffers;
  private readonly operators: PlacedOperator[];
  private readonly addresses: { state: number; residual: number; jacobian: number; pairs: number };

  constructor(operators: readonly ReducedOperator[], terms: readonly Term[], starts: readonly number[]) {
    const size = starts[starts.length - 1];
    const buffers = createArena("The surrogate's tensors", {
      state: size + 1,
      residual: size,
      jacobian: size * size,
      pairs: size * size,
      affine: operators.map(() => size * (size + 1)),
      tensors: operators.flatMap(({ tensors }) => tensors.map(({ values }) => values)),
    });
    buffers.state[size] = 1;
    const width = (field: number): number => starts[field + 1] - starts[field];
    let placed = 0;
    this.operators = operators.map(({ terms: names, constant, linear, tensors }, index) => {
      const affine = buffers.affine[index];
      for (let i = 0; i < size; i++) {
        affine.set(linear.subarray(i * size, (i + 1) * size), i * (size + 1));
        affine[i * (size + 1) + size] = constant[i];
      }
      return {
        term: terms.filter((term) => term.name === names[0])[0],
        affine,
        affineAddress: affine.byteOffset,
        tensors: tensors.map(({ equation, left, right }) => ({
          address: buffers.tensors[placed++].byteOffset,
          firstRow: starts[equation],
          rows: width(equation),
          firstLeft: starts[left],
          lefts: width(left),
          firstRight: starts[right],
          rights: width(right),
        })),
      };
    });
    this.size = size;
    this.buffers = buffers;
    this.residual = buffers.residual;
    this.jacobian = buffers.jacobian;
    this.addresses = {
      state: buffers.state.byteOffset,
      residual: buffers.residual.byteOffset,
      jacobian: buffers.jacobian.byteOffset,
      pairs: buffers.pairs.byteOffset,
    };
  }

  /** Fills `residual`. */
  evaluate(coefficients: Float64Array, time: number, storageWeight: number, fluxWeight: number): void {
    const { size } = this;
    const { kernels } = this.buffers;
    const { state, residual, pairs } = this.addresses;
    this.buffers.state.set(coefficients);
    this.residual.fill(0);
    for (const { term, affineAddress, tensors } of this.operators) {
      const weight = termWeight(term, time, storageWeight, fluxWeight);
      if (weight === 0) continue;
      kernels.gemvTransposed(size + 1, size, weight, affineAddress, size + 1, state, residual);
      for (const { address, firstRow, rows, firstLeft, lefts, firstRight, rights } of tensors) {
        kernels.contract(
          rows,
          weight,
          address,
          lefts,
          state + 8 * firstLeft,
          rights,
          state + 8 * firstRight,
          pairs,
          residual + 8 * firstRow,
        );
      }
    }
  }

  /** Fills `jacobian`. */
  linearize(coefficients: Float64Array, time: number, storageWeight: number): void {
    const { size, jacobian } = this;
    const { kernels } = this.buffers;
    const { state } = this.addresses;
    this.buffers.state.set(coefficients);
    jacobian.fill(0);
    for (const { term, affine, tensors } of this.operators) {
      const weight = termWeight(term, time, storageWeight, 1);
      for (let i = 0; i < size; i++) {
        for (let j = 0; j < size; j++) jacobian[i * size + j] += weight * affine[i * (size + 1) + j];
      }
      for (const { address, firstRow, rows, firstLeft, lefts, firstRight, rights } of tensors) {
        const row = this.addresses.jacobian + 8 * firstRow * size;
        const [left, right] = [8 * firstLeft, 8 * firstRight];
        kernels.contractJacobian(
          rows,
          weight,
          address,
          lefts,
          state + left,
          rights,
          state + right,
          row + left,
          row + right,
          size,
        );
      }
    }
  }
}

import { type Arena, createArena } from "../numerics/arena.js";
import { factorAt, type Term } from "../numerics/problem.js";
import { termWeight } from "../numerics/terms/cell-loop.js";
import { operatorTerm, type ReducedOperator, type Tensor } from "./projection.js";

/** A tensor's place, and the stretches of the reduced state that its three indices run over. */
interface PlacedTensor {
  readonly key: string;
  readonly values: Float64Array;
  readonly address: number;
  readonly firstRow: number;
  readonly rows: number;
  readonly firstLeft: number;
  readonly lefts: number;
  readonly firstRight: number;
  readonly rights: number;
}

/** The operators of one role whose factors hold for a whole run, or one operator whose factor varies with time. */
interface Sum {
  readonly role: Term["role"];
  readonly factor?: (time: number) => number;
  readonly members: readonly { operator: ReducedOperator; term: Term }[];
  /** Rows of [constant, linear], so that one product with (1, a) gives both. Rows and columns of zeros are left out. */
  readonly affine: Float64Array;
  readonly address: number;
  readonly firstRow: number;
  readonly rows: number;
  readonly width: number;
  readonly tensors: readonly PlacedTensor[];
}

type Buffers = Arena<{
  state: number;
  residual: number;
  jacobian: number;
  pairs: number;
  affine: number[];
  tensors: number[];
}>;

const keyOf = ({ equation, left, right }: Tensor): string => `${equation} ${left} ${right}`;

/** Evaluates projected polynomial terms, at a cost that depends on the number of modes alone. */
export class TensorTerms {
  readonly residual: Float64Array;
  /** Row-major. */
  readonly jacobian: Float64Array;
  private readonly size: number;
  private readonly buffers: Buffers;
  private readonly sums: Sum[];
  private readonly state: Float64Array;
  private readonly addresses: { state: number; residual: number; jacobian: number; pairs: number };

  constructor(operators: readonly ReducedOperator[], terms: readonly Term[], starts: readonly number[]) {
    const size = starts[starts.length - 1];
    const all = operators.map((operator) => ({ operator, term: operatorTerm(operator, terms) }));
    const varies = ({ term }: (typeof all)[number]): boolean => typeof term.factor === "function";
    const groups = [
      ...["storage", "flux"].map((role) => all.filter((each) => each.term.role === role && !varies(each))),
      ...all.filter(varies).map((each) => [each]),
    ];
    const plans = groups
      .filter((members) => members.length > 0)
      .map((members) => {
        const acts = (row: number): boolean =>
          members.some(
            ({ operator: { constant, linear } }) =>
              constant[row] !== 0 || linear.subarray(row * size, (row + 1) * size).some((value) => value !== 0),
          );
        const acting = Array.from({ length: size }, (_, row) => acts(row));
        const firstRow = Math.max(0, acting.indexOf(true));
        const width = members.every(({ operator }) => operator.linear.every((value) => value === 0)) ? 1 : size + 1;
        const tensors = [
          ...new Map(
            members.flatMap(({ operator }) => operator.tensors.map((tensor) => [keyOf(tensor), tensor])),
          ).values(),
        ];
        return { members, firstRow, rows: acting.lastIndexOf(true) + 1 - firstRow, width, tensors };
      });
    const buffers = createArena("The surrogate's tensors", {
      state: size + 1,
      residual: size,
      jacobian: size * size,
      pairs: size * size,
      affine: plans.map(({ rows, width }) => rows * width),
      tensors: plans.flatMap(({ tensors }) => tensors.map(({ values }) => values.length)),
    });
    const widthOf = (field: number): number => starts[field + 1] - starts[field];
    let placed = 0;
    this.sums = plans.map(({ members, firstRow, rows, width, tensors }, index) => {
      const { role, factor } = members[0].term;
      const affine = buffers.affine[index];
      const place = (tensor: Tensor): PlacedTensor => ({
        key: keyOf(tensor),
        values: buffers.tensors[placed],
        address: buffers.tensors[placed++].byteOffset,
        firstRow: starts[tensor.equation],
        rows: widthOf(tensor.equation),
        firstLeft: starts[tensor.left],
        lefts: widthOf(tensor.left),
        firstRight: starts[tensor.right],
        rights: widthOf(tensor.right),
      });
      return {
        role,
        factor: typeof factor === "function" ? factor : undefined,
        members,
        affine,
        address: affine.byteOffset,
        firstRow,
        rows,
        width,
        tensors: tensors.map(place),
      };
    });
    buffers.state[0] = 1;
    [this.size, this.buffers, this.state] = [size, buffers, buffers.state.subarray(1)];
    [this.residual, this.jacobian] = [buffers.residual, buffers.jacobian];
    const [state, residual, jacobian, pairs] = [this.state, this.residual, this.jacobian, buffers.pairs].map(
      (array) => array.byteOffset,
    );
    this.addresses = { state, residual, jacobian, pairs };
    this.gather();
  }

  /** Sums the operators with the present values of their factors. */
  gather(): void {
    const { size } = this;
    for (const { members, factor, affine, firstRow, rows, width, tensors } of this.sums) {
      for (const values of [affine, ...tensors.map((tensor) => tensor.values)]) values.fill(0);
      for (const { operator, term } of members) {
        const weight = factor ? 1 : factorAt(term.factor, 0);
        for (let i = 0; i < rows; i++) {
          affine[i * width] += weight * operator.constant[firstRow + i];
          addScaled(
            operator.linear.subarray((firstRow + i) * size, (firstRow + i) * size + width - 1),
            weight,
            affine.subarray(i * width + 1),
          );
        }
        for (const tensor of operator.tensors)
          for (const { key, values } of tensors) if (key === keyOf(tensor)) addScaled(tensor.values, weight, values);
      }
    }
  }

  /** Fills `residual`. */
  evaluate(coefficients: Float64Array, time: number, storageWeight: number, fluxWeight: number): void {
    const { kernels } = this.buffers;
    const { state, residual, pairs } = this.addresses;
    this.state.set(coefficients);
    this.residual.fill(0);
    for (let index = 0; index < this.sums.length; index++) {
      const sum = this.sums[index];
      const weight = termWeight(sum, time, storageWeight, fluxWeight);
      if (weight === 0) continue;
      kernels.gemvTransposed(
        sum.width,
        sum.rows,
        weight,
        sum.address,
        sum.width,
        state - 8,
        residual + 8 * sum.firstRow,
      );
      for (let t = 0; t < sum.tensors.length; t++) {
        const { address, firstRow, rows, firstLeft, lefts, firstRight, rights } = sum.tensors[t];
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
    const { state } = this.addresses;
    this.state.set(coefficients);
    jacobian.fill(0);
    for (const sum of this.sums) {
      const weight = termWeight(sum, time, storageWeight, 1);
      for (let i = 0; i < sum.rows; i++)
        addScaled(
          sum.affine.subarray(i * sum.width + 1, (i + 1) * sum.width),
          weight,
          jacobian.subarray((sum.firstRow + i) * size),
        );
      for (const { address, firstRow, rows, firstLeft, lefts, firstRight, rights } of sum.tensors) {
        const row = this.addresses.jacobian + 8 * firstRow * size;
        const [left, right] = [8 * firstLeft, 8 * firstRight];
        this.buffers.kernels.contractJacobian(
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

function addScaled(values: Float64Array, weight: number, out: Float64Array): void {
  for (let i = 0; i < values.length; i++) out[i] += weight * values[i];
}

import type { Output } from "../problem.js";

/** Evaluates all outputs of a state into `out`. */
export function outputReader(outputs: readonly Output[]): (state: Float64Array, out: Float64Array) => void {
  const values = outputs.map(({ unknowns }) => new Float64Array(unknowns.length));
  return (state, out) => {
    for (let index = 0; index < outputs.length; index++) {
      const { unknowns } = outputs[index];
      for (let i = 0; i < unknowns.length; i++) values[index][i] = state[unknowns[i]];
      out[index] = outputs[index].evaluate(values[index]);
    }
  };
}

import { Matrix } from "ml-matrix";
import type { Problem } from "../../numerics/problem.js";
import type { StepperSettings } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { BasisRows } from "../../rom/basis-rows.js";
import { reduce } from "../../rom/index.js";
import { type Reduction, reducedSystem } from "../../rom/reduced-system.js";
import type { TrialSpace } from "../../rom/trial-space.js";
import { truncated } from "../../rom/truncation.js";
import { toOracle } from "./measures.js";
import { run } from "./runs.js";

/** The full run at `times`, and its surrogate for `laterTimes`: with `counts` modes per field, or else with all. */
export function trained(problem: Problem, times: number[], counts?: number[], laterTimes = times) {
  const full = run(assemble(problem), times);
  const { reduction } = reduce(problem, full.states, { times: laterTimes, modes: counts && Math.max(...counts) });
  return { full, reduction: counts ? truncated(reduction, counts) : reduction };
}

/** The states of a surrogate's run, on the mesh. */
export function reducedRun(
  problem: Problem,
  reduction: Reduction,
  times: number[],
  settings: Partial<StepperSettings> = {},
) {
  const basis = new BasisRows(reduction.space);
  return run(reducedSystem(problem, reduction), times, settings).states.map((state) => basis.expand(state).slice());
}

/** V, with each field's modes and lifting as one diagonal block. */
export function basisMatrix({ offset, fields }: TrialSpace) {
  const width = fields.reduce((total, { modes, lifting }) => total + modes.columns + lifting.columns, 0);
  const basis = Matrix.zeros(offset.length, width);
  let [row, column] = [0, 0];
  for (const { modes, lifting } of fields) {
    for (const block of [modes, lifting].filter(({ columns }) => columns > 0)) {
      basis.setSubMatrix(toOracle(block), row, column);
      column += block.columns;
    }
    row += modes.rows;
  }
  return basis;
}

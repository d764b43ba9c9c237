import { Matrix, solve } from "ml-matrix";
import { expect, test } from "vitest";
import { columnsOf } from "../../../numerics/dense/matrix.js";
import { FullOrder, stepResidual } from "../../../rom/adaptive/full-order.js";
import { augmentedGap, relativeResidual, residualDirection } from "../../../rom/adaptive/indicators.js";
import { Learner } from "../../../rom/adaptive/learner.js";
import { ReducedOrder } from "../../../rom/adaptive/reduced-order.js";
import { unionRule } from "../../../rom/adaptive/update-rules.js";
import { taskOf } from "../../../src/studies/runs.js";
import { smallFlow } from "../../support/flows.js";
import { modelFrom } from "../../support/models.js";

const STEP = 0.5;

/** A step of three modes, and that step as the dense equations A·u = b. */
async function reducedStep() {
  const task = taskOf((await modelFrom(smallFlow("kolmogorov", { time: { end: 5, step: STEP } }, 5))).setup);
  const meter = { total: 0 };
  const { system, stepper } = new FullOrder(task, meter);
  stepper.start();
  const learner = new Learner(task.problem, task.times, stepper.state.slice(), meter);
  const snapshots = Array.from(task.times.subarray(0, 3), (time) => {
    stepper.advanceTo(time);
    return { time, state: stepper.state.slice() };
  });
  const reduced = new ReducedOrder(
    task,
    learner.reduce(learner.learn(learner.ignorance(), snapshots, unionRule(3)).knowledge, 0),
    meter,
  );
  const { trail } = reduced.march([reduced.projected(snapshots[2])], 3, 6);
  const check = { step: 5, reduced, coefficients: trail[2], nodal: () => stepResidual(system, trail, reduced.expand) };

  const evaluate = (state, storageWeight, fluxWeight) => {
    const out = state.slice();
    system.evaluate(state, trail[2].time, storageWeight, fluxWeight, out);
    return Matrix.columnVector([...out]);
  };
  const zero = new Float64Array(system.initial.length);
  const source = evaluate(zero, 0, 1);
  const a = new Matrix(
    Array.from(zero, (_, j) =>
      evaluate(zero.with(j, 1), 1 / STEP, 1)
        .sub(source)
        .to1DArray(),
    ),
  ).transpose();
  const b = evaluate(reduced.expand(trail[1].state), 1 / STEP, 0).sub(source);
  const modes = columnsOf(reduced.reduction.space.fields[0].modes).map((mode) => [...mode]);
  return { system, check, a, b, modes, u: Matrix.columnVector([...reduced.expand(trail[2].state)]) };
}

test("the residual indicator is ‖b − A·u‖ / ‖b‖", async () => {
  const { system, check, a, b, u } = await reducedStep();
  expect(relativeResidual(system, check) / (Matrix.sub(b, a.mmul(u)).norm() / b.norm())).toBeCloseTo(1, 8);
});

test.each(["the residual", "any vector"])(
  "the gap to a basis with %s added is that of solving anew in it",
  async (kind) => {
    const { system, check, a, b, u, modes } = await reducedStep();
    const isResidual = kind === "the residual";
    const hint = isResidual ? residualDirection(system, check) : system.initial.map((_, i) => Math.sin(i * i));
    const basis = new Matrix([...modes, isResidual ? Matrix.sub(b, a.mmul(u)).to1DArray() : [...hint]]).transpose();
    const better = basis.mmul(solve(basis.transpose().mmul(a).mmul(basis), basis.transpose().mmul(b)));
    expect(augmentedGap(system, check, hint) / (Matrix.sub(better, u).norm() / better.norm())).toBeCloseTo(1, 3);
  },
);

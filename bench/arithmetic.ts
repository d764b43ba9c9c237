// How much arithmetic a surrogate does, and how much the kernels could do.
import { createArena } from "../numerics/arena.js";
import { TimeStepper } from "../numerics/solve/time-stepper.js";
import { reducedSystem } from "../rom/reduced-system.js";
import { loadSurrogate } from "../src/index.js";
import { secondsOf } from "./process.js";

// A product of this size stays in the first cache.
const [SIDE, PRODUCTS] = [32, 4000];

/** The best rate of the SIMD matrix product, in flops per second. */
export function peakFlops(): number {
  const { kernels, a, b, c } = createArena("The peak", { a: SIDE ** 2, b: SIDE ** 2, c: SIDE ** 2 });
  const multiply = (): void => {
    for (let i = 0; i < PRODUCTS; i++)
      kernels.gemm(SIDE, SIDE, SIDE, 1, a.byteOffset, SIDE, b.byteOffset, SIDE, c.byteOffset, SIDE);
  };
  return (2 * SIDE ** 3 * PRODUCTS) / Math.min(...Array.from({ length: 10 }, () => secondsOf(multiply)));
}

/** Of a surrogate without sampled cells: each iteration is a contraction and a solve, and each factorisation an inverse. */
export async function flopsOfRun(rom: string): Promise<number> {
  const { setup, reduction } = (await loadSurrogate(rom)).trained;
  if (reduction.kind !== "galerkin") return Number.NaN;
  const system = reducedSystem(setup.model.problem, reduction);
  const stepper = new TimeStepper(system, { ...setup.solver, ...setup.schedule });
  stepper.start();
  for (const time of setup.schedule.times) stepper.advanceTo(time);
  const tensors = new Map(
    reduction.operators.flatMap((operator) =>
      operator.tensors.map(({ equation, left, right, values }) => [`${equation} ${left} ${right}`, values.length]),
    ),
  );
  const entries = [...tensors.values()].reduce((sum, length) => sum + length, 0);
  const size = system.free.length;
  const { iterations, factorizations } = stepper.counts;
  return iterations * 2 * (entries + 2 * size ** 2) + factorizations * (4 * entries + 2 * size ** 3);
}

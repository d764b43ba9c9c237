import type { Matrix } from "ml-matrix";
import { randomShares } from "../../../numerics/random.js";
import type { Control } from "../../execution/progress.js";
import { valuesAt } from "../../model/scenario.js";
import type { Observe } from "../search/full-runs.js";
import type { LocalModel, Visit } from "../search/local-model.js";
import type { Point } from "../search/trust-region.js";
import { type Draw, sampleChains } from "./chains.js";
import type { Misfit } from "./misfit.js";

/** In ln likelihood: a surrogate that is off by this much weights a draw wrongly by a fifth. */
export const FAITHFUL = 0.2;
const MOST_ROUNDS = 4;
// The first round only finds where the surrogate must be right.
const SCOUTING_SHARE = 0.15;

export interface Posterior {
  readonly chains: readonly (readonly Draw[])[];
  readonly acceptance: number;
  /** The largest error of the surrogate's ln likelihood, at the last draw of each chain. */
  readonly likelihoodError?: number;
}

export interface Sampling {
  readonly misfit: Misfit;
  readonly best: Point;
  readonly covariance: Matrix;
  readonly seed: number;
  readonly control: Control;
}

export function samplePosterior(
  { misfit, best, covariance, seed, control }: Sampling,
  observe: Observe,
  samples: number = misfit.plan.samples,
): Promise<Posterior> {
  return sampleChains(
    {
      mode: { place: best.place, merit: misfit.merit(best) },
      covariance,
      merits: async (places) => (await misfit.cube.points(observe, places)).map((point) => misfit.merit(point)),
      onStep: (done, total) => control.onProgress?.({ stage: "Markov chains", done, total }),
    },
    samples,
    randomShares(seed),
  );
}

/** Samples on the surrogate, and checks draws on the full model. Where they differ, it learns those and samples anew. */
export async function sampleOnSurrogate(sampling: Sampling, model: LocalModel, centre: Visit): Promise<Posterior> {
  const { misfit, seed } = sampling;
  const { parameters, samples } = misfit.plan;
  for (let round = 1; ; round++) {
    const count = round === 1 ? Math.max(100, SCOUTING_SHARE * samples) : samples;
    const posterior = await samplePosterior({ ...sampling, seed: seed + round }, model.observe, count);
    const draws = posterior.chains.map((chain) => chain[chain.length - 1]);
    const visits = await Promise.all(draws.map(({ place }) => model.visit(valuesAt(parameters, place))));
    const errors = draws.map(({ place, merit }, index) => {
      const observed = visits[index]?.observed;
      return Math.abs(misfit.merit(observed && { place, observed }) - merit) / 2;
    });
    const likelihoodError = Math.max(...errors);
    if (round === MOST_ROUNDS || (round > 1 && likelihoodError <= FAITHFUL)) return { ...posterior, likelihoodError };
    if (likelihoodError <= FAITHFUL / 2) continue;
    model.sharpen();
    await model.centreOn(
      centre,
      visits.filter((visit) => visit !== undefined),
    );
  }
}

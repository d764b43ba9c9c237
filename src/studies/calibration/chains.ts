// Metropolis–Hastings in the unit cube.
import { randomNormal } from "d3-random";
import { CholeskyDecomposition, covariance, inverse, Matrix } from "ml-matrix";
import type { Place } from "../../../rom/places.js";

export const CHAINS = 4;
const WARM_UP_SHARE = 0.3;
const REFITS = 3;
// The independent proposals have tails this heavy, as Student's t.
const FREEDOM = 5;
const WALK_ACCEPTANCE = 0.25;
// The curvature of a normal distribution as wide as a uniform one on the range.
const RANGE_CURVATURE = 12;
const START_SPREAD = 2;

export interface Draw {
  readonly place: Place;
  /** −2 ln density. */
  readonly merit: number;
}

export interface Target {
  readonly mode: Draw;
  /** A first guess, from the curvature at the mode. */
  readonly covariance: Matrix;
  merits(places: readonly Place[]): Promise<number[]>;
  onStep(done: number, total: number): void;
}

/** A distribution shaped like the target, as far as that is known. */
class Shape {
  private readonly root: Matrix;
  private readonly whitening: Matrix;

  constructor(
    readonly centre: Place,
    readonly spread: Matrix,
  ) {
    this.root = new CholeskyDecomposition(Matrix.add(spread, spread.transpose()).div(2)).lowerTriangularMatrix;
    this.whitening = inverse(this.root);
  }

  moved(from: Place, scale: number, normal: () => number): Place {
    const move = this.root.mmul(Matrix.columnVector(from.map(() => normal())));
    return from.map((at, axis) => at + scale * move.get(axis, 0));
  }

  /** −2 ln density of Student's t. */
  merit(place: Place): number {
    const distance = this.whitening.mmul(Matrix.columnVector(place.map((at, axis) => at - this.centre[axis]))).norm();
    return (FREEDOM + place.length) * Math.log1p(distance ** 2 / FREEDOM);
  }

  /** A few draws say little, so the present shape counts as some more. */
  refitted(places: readonly Place[]): Shape {
    const draws = new Matrix(places as number[][]);
    const trust = places.length / (places.length + 20 * this.centre.length);
    const centre = draws.mean("column").map((at, axis) => trust * at + (1 - trust) * this.centre[axis]);
    return new Shape(
      centre,
      covariance(draws)
        .mul(trust)
        .add(Matrix.mul(this.spread, 1 - trust)),
    );
  }
}

/**
 * Steps alternate between a random walk and an independent draw, which is all but exact for a posterior that is nearly
 * normal. Both adapt during the warm-up alone, so the kept draws are those of a true Markov chain.
 */
export async function sampleChains(
  target: Target,
  samples: number,
  next: () => number,
): Promise<{ chains: Draw[][]; acceptance: number }> {
  const { mode } = target;
  const normal = randomNormal.source(next)();
  const length = Math.ceil(samples / CHAINS);
  const stretch = Math.ceil((WARM_UP_SHARE * length) / REFITS);
  const warmUp = REFITS * stretch;
  const dimension = mode.place.length;
  const curvature = inverse(target.covariance).add(Matrix.eye(dimension).mul(RANGE_CURVATURE));
  let shape = new Shape(mode.place, inverse(curvature));
  let stride = 2.38 / Math.sqrt(dimension);

  async function judged(places: readonly Place[]): Promise<Draw[]> {
    const inside = places.filter((place) => place.every((at) => at >= 0 && at <= 1));
    const merits = await target.merits(inside);
    return places.map((place) => ({ place, merit: merits[inside.indexOf(place)] ?? Infinity }));
  }
  const studentScale = (): number =>
    Math.sqrt(FREEDOM) / Math.hypot(...Array.from({ length: FREEDOM }, () => normal()));
  const scattered = Array.from({ length: CHAINS }, () =>
    shape.moved(mode.place, START_SPREAD, normal).map((at) => Math.max(0, Math.min(1, at))),
  );
  const chains = (await judged(scattered)).map((start) => [start.merit < Infinity ? start : mode]);
  let accepted = 0;
  for (let step = 1; step <= warmUp + length; step++) {
    const walks = step % 2 === 0;
    const lasts = chains.map((chain) => chain[step - 1]);
    const proposals = await judged(
      lasts.map(({ place }) => shape.moved(walks ? place : shape.centre, walks ? stride : studentScale(), normal)),
    );
    const taken = proposals.filter((proposal, chain) => {
      const last = lasts[chain];
      const bias = walks ? 0 : shape.merit(last.place) - shape.merit(proposal.place);
      const isTaken = -2 * Math.log(next()) > proposal.merit - last.merit + bias;
      chains[chain].push(isTaken ? proposal : last);
      return isTaken;
    }).length;
    if (step > warmUp) accepted += taken;
    else if (walks) stride *= Math.exp((2 * (taken / CHAINS - WALK_ACCEPTANCE)) / Math.sqrt(step));
    if (step <= warmUp && step % stretch === 0)
      shape = shape.refitted(chains.flatMap((chain) => chain.slice(step >> 2).map(({ place }) => place)));
    target.onStep(step, warmUp + length);
  }
  return { chains: chains.map((chain) => chain.slice(-length)), acceptance: accepted / (CHAINS * length) };
}

// What is kept of the members as they pass. None of it grows with their number.
import { Digest } from "../../../numerics/sampling/digest.js";
import { probabilityInterval } from "../../../numerics/sampling/distributions.js";
import { spreadSteps } from "../../../numerics/solve/steps.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import { excessOver, type Threshold } from "../../model/ensemble/thresholds.js";
import type { Setup } from "../../model/setup.js";
import type { Member } from "./members.js";
import type { Ensemble, Probability, Statistics } from "./results.js";

const [FEWEST_TIMES, MOST_TIMES, MOST_DIGESTS] = [20, 200, 4000];

/** The steps at which the observations are summed up. */
export function talliedSteps({ schedule, observations }: Setup): number[] {
  const affordable = Math.floor(MOST_DIGESTS / observations.length);
  return spreadSteps(schedule.times.length, Math.max(FEWEST_TIMES, Math.min(MOST_TIMES, affordable)));
}

/** By how much members cross a threshold. One whose value is absent crosses nothing. */
class Crossings {
  hits = 0;
  private fullHits = 0;
  private readonly reduced: Digest = new Digest();

  add(excess: number, status: Member["status"]): void {
    if (excess > 0) this.hits++;
    if (status === "reduced") this.reduced.add(excess);
    else if (excess > 0) this.fullHits++;
  }

  /** If the surrogate's members had to cross by a margin, which may be negative. */
  hitsBeyond(margin: number): number {
    const hits = this.fullHits + this.reduced.countAbove(margin);
    return margin > 0 ? Math.min(this.hits, hits) : margin < 0 ? Math.max(this.hits, hits) : this.hits;
  }
}

export class ObservationTally {
  readonly counts: Record<Member["status"], number> = { reduced: 0, full: 0, failed: 0 };
  readonly steps: readonly number[];
  /** By observation and step. */
  readonly digests: readonly (readonly Digest[])[];
  private readonly watched: { threshold: Threshold; observation: number; atTime: Crossings[]; byThen: Crossings[] }[];

  constructor(
    private readonly setup: Setup,
    private readonly plan: EnsemblePlan,
  ) {
    this.steps = talliedSteps(setup);
    this.digests = setup.observations.map(() => this.steps.map(() => new Digest()));
    this.watched = plan.thresholds
      .filter(({ kind }) => kind === "observation")
      .map((threshold) => ({
        threshold,
        observation: setup.observations.findIndex(({ name }) => name === threshold.subject),
        atTime: this.steps.map(() => new Crossings()),
        byThen: this.steps.map(() => new Crossings()),
      }));
  }

  add({ status, observations }: Member): void {
    const { steps } = this;
    this.counts[status]++;
    if (status === "failed") return;
    for (const [index, series] of observations.entries())
      for (let i = 0; i < steps.length; i++) this.digests[index][i].add(series[steps[i]]);
    for (const { threshold, observation, atTime, byThen } of this.watched) {
      const series = observations[observation];
      for (let i = 0, step = 0, farthest = Number.NaN; i < steps.length; i++) {
        for (; step <= steps[i]; step++) {
          const excess = excessOver(threshold, series[step]);
          if (excess > farthest || Number.isNaN(farthest)) farthest = excess;
        }
        atTime[i].add(excessOver(threshold, series[steps[i]]), status);
        byThen[i].add(farthest, status);
      }
    }
  }

  statistics(): Ensemble["statistics"] {
    const shares = this.plan.quantiles;
    const of = (digest: Digest): Statistics => {
      const { count: members, mean, deviation, minimum, maximum } = digest;
      const quantiles = Object.fromEntries(digest.quantiles(shares).map((value, i) => [shares[i], value]));
      return { members, mean, deviation, minimum, maximum, quantiles };
    };
    return Object.fromEntries(this.setup.observations.map(({ name }, index) => [name, this.digests[index].map(of)]));
  }

  /** `errorIn` gives the surrogate's error in an observation. */
  exceedance(errorIn: (observation: string) => number): Ensemble["exceedance"] {
    const { reduced, full, failed } = this.counts;
    const all = reduced + full + failed;
    const of = (crossings: Crossings, error: number): Probability => ({
      probability: crossings.hits / (reduced + full),
      low: probabilityInterval(crossings.hitsBeyond(error), all)[0],
      high: probabilityInterval(crossings.hitsBeyond(-error) + failed, all)[1],
    });
    return Object.fromEntries(
      this.watched.map(({ threshold, atTime, byThen }) => {
        const error = errorIn(threshold.subject);
        return [threshold.name, atTime.map((now, i) => ({ atTime: of(now, error), byThen: of(byThen[i], error) }))];
      }),
    );
  }
}

interface Moments {
  readonly mean: Float64Array;
  readonly squares: Float64Array;
}

export class FieldTally {
  private count = 0;
  private readonly thresholds: readonly Threshold[];
  private readonly frames: { moments: Map<string, Moments>; hits: Float64Array[] }[];

  constructor(
    private readonly setup: Setup,
    private readonly plan: EnsemblePlan,
  ) {
    const { model, site } = setup;
    const zeros = (): Float64Array => new Float64Array(site.mesh.x.length);
    const names = Object.keys(model.nodalFields(model.problem.initial));
    this.thresholds = plan.thresholds.filter(({ kind }) => kind === "field");
    this.frames = plan.mapSteps.map(() => ({
      moments: new Map(names.map((name) => [name, { mean: zeros(), squares: zeros() }])),
      hits: this.thresholds.map(zeros),
    }));
  }

  add({ status, state }: Member): void {
    if (status === "failed") return;
    this.count++;
    for (const [frame, { moments, hits }] of this.frames.entries()) {
      const fields = this.setup.model.nodalFields(state(frame));
      for (const [name, own] of moments) addToMoments(own, fields[name], 1 / this.count);
      for (const [index, threshold] of this.thresholds.entries()) {
        const [values, own] = [fields[threshold.subject], hits[index]];
        for (let node = 0; node < own.length; node++) if (excessOver(threshold, values[node]) > 0) own[node]++;
      }
    }
  }

  maps(): Ensemble["maps"] {
    const { count, thresholds } = this;
    return (count === 0 ? [] : this.frames).map(({ moments, hits }, frame) => ({
      time: timeAfter(this.setup, this.plan.mapSteps[frame]),
      fields: Object.fromEntries([
        ...[...moments].flatMap(([name, { mean, squares }]) => [
          [`${name}.mean`, mean],
          [`${name}.deviation`, squares.map((sum) => Math.sqrt(sum / Math.max(1, count - 1)))],
        ]),
        ...thresholds.map(({ name }, index) => [`probability.${name}`, hits[index].map((sum) => sum / count)]),
      ]),
    }));
  }
}

/** Rounding turns 0.30000000000000004 into 0.3. */
export function timeAfter({ schedule }: Setup, step: number): number {
  return Number(schedule.times[step].toPrecision(15));
}

/** Welford's update. */
function addToMoments({ mean, squares }: Moments, values: Float64Array, weight: number): void {
  for (let node = 0; node < mean.length; node++) {
    const change = values[node] - mean[node];
    mean[node] += weight * change;
    squares[node] += (1 - weight) * change * change;
  }
}

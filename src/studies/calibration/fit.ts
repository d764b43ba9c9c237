// The search for the best fit, on the full model alone or under a trust region.
import { SolveError } from "../../errors.js";
import type { Control } from "../../execution/progress.js";
import { placeOf, valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { withUnit } from "../../wording.js";
import type { FullRuns, Observed } from "../search/full-runs.js";
import { LocalModel } from "../search/local-model.js";
import { type Point, type Searched, trustRegion } from "../search/trust-region.js";
import type { StudyMeans } from "../study.js";
import { levenbergMarquardt } from "./levenberg-marquardt.js";
import type { Misfit } from "./misfit.js";
import { type Posterior, type Sampling, sampleOnSurrogate, samplePosterior } from "./posterior.js";
import { type Uncertainty, uncertaintyOf } from "./uncertainty.js";

// A gain in merit of 0.0025 is a move of a twentieth of a standard deviation.
const NEGLIGIBLE = 2.5e-3;
const SURROGATE_NEGLIGIBLE = NEGLIGIBLE / 10;

export interface Fit extends Searched {
  readonly start: Point;
  readonly uncertainty: Uncertainty;
  readonly posterior?: Posterior;
  readonly surrogate?: Pick<LocalModel, "count" | "modes">;
}

export async function fit(
  setup: Setup,
  misfit: Misfit,
  means: StudyMeans,
  runs: FullRuns,
  control: Control,
): Promise<Fit> {
  const { parameters, measurements, method } = misfit.plan;
  const first = Object.fromEntries(parameters.map(({ name, value, range }) => [name, Math.max(range[0], value)]));
  const place = placeOf(parameters, first).map((at) => Math.min(1, at));
  const sampling = ({ best }: Searched, { covariance }: Uncertainty): Sampling | undefined =>
    method === "mcmc" ? { misfit, best, covariance, seed: setup.definition.seed, control } : undefined;
  const startAt = (observed: Observed | undefined): Point => {
    if (!observed) throw runs.lastError;
    checkPresent(setup, misfit, observed);
    return { place, observed };
  };

  if (means.isFull) {
    const start = startAt((await runs.observe([valuesAt(parameters, place)]))[0]);
    const whole = { lower: place.map(() => 0), upper: place.map(() => 1) };
    const fitted = await levenbergMarquardt(misfit, runs.observe, start, whole, NEGLIGIBLE);
    const uncertainty = uncertaintyOf(misfit, fitted.best, fitted.linearized);
    const wanted = sampling(fitted, uncertainty);
    return { ...fitted, start, uncertainty, posterior: wanted && (await samplePosterior(wanted, runs.observe)) };
  }

  const until = measurements.reduce((last, { time }) => Math.max(last, time), 0);
  const model = new LocalModel(setup, parameters, runs, control, { given: means.given, until });
  const visit = await model.visit(valuesAt(parameters, place));
  const start = startAt(visit?.observed);
  if (!visit) throw runs.lastError;
  const searched = await trustRegion(
    model,
    parameters,
    { place, visit },
    {
      merit: (point) => misfit.merit(point),
      improve: async (observe, from, box) =>
        (await levenbergMarquardt(misfit, observe, from, box, SURROGATE_NEGLIGIBLE)).best,
      isNegligible: (from, to) => misfit.merit(from) - misfit.merit(to) < NEGLIGIBLE,
    },
  );
  const uncertainty = uncertaintyOf(misfit, searched.best, await misfit.linearize(model.observe, searched.best));
  const wanted = sampling(searched, uncertainty);
  const posterior = wanted && (await sampleOnSurrogate(wanted, model, searched.visit));
  return { ...searched, start, uncertainty, posterior, surrogate: model };
}

function checkPresent({ observations, units }: Setup, misfit: Misfit, observed: Observed): void {
  const absent = misfit.plan.measurements[misfit.simulated(observed).findIndex(Number.isNaN)];
  if (!absent) return;
  const { name } = observations[absent.observation];
  throw new SolveError(
    `At the starting values "${name}" is absent at time ${withUnit(absent.time, units.time ?? "")}, when it was measured.\n  Start from values at which it exists, or leave that measurement out.`,
    absent.time,
    name,
  );
}

import { deviation, mean, quantile } from "d3-array";
import { covariance, Matrix } from "ml-matrix";
import type { ParameterValues } from "../../model/definition.js";
import { modelOf } from "../../model/model.js";
import { valuesAt } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { brief, listed } from "../../wording.js";
import type { Effort } from "../study.js";
import type { Fit } from "./fit.js";
import type { Misfit } from "./misfit.js";
import { type Mixing, mixingOf } from "./mixing.js";
import { FAITHFUL, type Posterior } from "./posterior.js";
import { correlationsOf } from "./uncertainty.js";

/** @internal */
export const MIXED = 1.05;
const FEWEST_EFFECTIVE = 100;
const POOR_FIT = 1.5;
const MOST_NAMED = 8;

export interface CalibrationSummary extends Effort {
  readonly nodes: number;
  readonly steps: number;
  /** All of the model's, with the estimates in place. */
  readonly parameters: ParameterValues;
  /** The full model's at `parameters`: the unweighted root mean square of the residuals, and that of each observation. */
  readonly rmse: number;
  readonly rmseByObservation: Readonly<Record<string, number>>;
  /** The weighted sum of squares of the data's residuals. */
  readonly objective: number;
  readonly measurements: number;
  /** By calibrated parameter: its 95% interval, within its range. */
  readonly intervals: Readonly<Record<string, readonly [number, number]>>;
  readonly correlations: Readonly<Record<string, Readonly<Record<string, number>>>>;
  /** The parameters that the data alone do not narrow to less than their range. */
  readonly unidentified: readonly string[];
  /** Whether the search settled, and with `mcmc` whether the chains agree. */
  readonly converged: boolean;
  readonly posterior?: {
    readonly samples: number;
    readonly acceptance: number;
    /** The largest error of the surrogate's ln likelihood, at draws that were run on the full model. */
    readonly likelihoodError?: number;
    readonly parameters: Readonly<Record<string, Marginal>>;
  };
  readonly warnings: readonly string[];
}

export interface Marginal extends Mixing {
  readonly mean: number;
  readonly median: number;
  readonly deviation: number;
}

/**
 * A parameter's draws in its own units, chain by chain.
 * @internal
 */
export function drawsOf({ plan }: Misfit, { chains }: Posterior, axis: number): number[][] {
  const parameter = plan.parameters[axis];
  return chains.map((chain) => chain.map(({ place }) => valuesAt([parameter], [place[axis]])[parameter.name]));
}

/** @internal */
export function summarize(
  setup: Setup,
  misfit: Misfit,
  fit: Fit,
  effort: Effort,
  earlier: readonly string[],
): CalibrationSummary {
  const { parameters, measurements } = misfit.plan;
  const { best, uncertainty, posterior } = fit;
  const byName = <Value>(of: (axis: number) => Value): Record<string, Value> =>
    Object.fromEntries(parameters.map(({ name }, axis) => [name, of(axis)]));
  const residuals = misfit.simulated(best.observed).map((value, i) => value - measurements[i].value);
  const rmseOf = (values: Float64Array): number => Math.sqrt(mean(values, (value) => value ** 2) ?? 0);
  const observed = [...new Set(measurements.map(({ observation }) => observation))].sort((a, b) => a - b);
  const draws = posterior && parameters.map((_, axis) => drawsOf(misfit, posterior, axis));
  const interval = (axis: number): [number, number] => {
    const [low, high] = [-1, 1].map((side) => {
      const at = best.place[axis] + side * uncertainty.reaches[axis];
      const linear = valuesAt([parameters[axis]], [Math.max(0, Math.min(1, at))])[parameters[axis].name];
      return (draws && quantile(draws[axis].flat(), 0.5 + side * 0.475)) ?? linear;
    });
    return [low, high];
  };
  const places = posterior?.chains.flatMap((chain) => chain.map(({ place }) => [...place]));
  const correlations = correlationsOf(places ? covariance(new Matrix(places)) : uncertainty.covariance);
  const marginals = draws?.map(marginalOf) ?? [];
  const model = modelOf(setup);
  return {
    nodes: model.nodes,
    steps: model.steps,
    parameters: { ...model.parameters, ...valuesAt(parameters, best.place) },
    rmse: rmseOf(residuals),
    rmseByObservation: Object.fromEntries(
      observed.map((index) => [
        setup.observations[index].name,
        rmseOf(residuals.filter((_, i) => measurements[i].observation === index)),
      ]),
    ),
    objective: misfit.squares(best).data,
    measurements: measurements.length,
    intervals: byName(interval),
    correlations: byName((row) => byName((column) => correlations[row][column])),
    unidentified: parameters.filter((_, axis) => !uncertainty.isIdentified[axis]).map(({ name }) => name),
    converged: fit.isConverged && marginals.every(({ rhat }) => rhat <= MIXED),
    ...(posterior && {
      posterior: {
        samples: places?.length ?? 0,
        acceptance: posterior.acceptance,
        likelihoodError: posterior.likelihoodError,
        parameters: byName((axis) => marginals[axis]),
      },
    }),
    ...effort,
    warnings: [...earlier, ...doubtsOf(misfit, fit, marginals)],
  };
}

function marginalOf(chains: readonly number[][]): Marginal {
  const all = chains.flat();
  return { mean: mean(all) ?? 0, median: quantile(all, 0.5) ?? 0, deviation: deviation(all) ?? 0, ...mixingOf(chains) };
}

function doubtsOf({ plan }: Misfit, { best, uncertainty, posterior }: Fit, marginals: readonly Marginal[]): string[] {
  const { isIdentified, isSensitive, standardError } = uncertainty;
  const about = (holds: (axis: number) => boolean, sentence: (names: string) => string): string[] => {
    const names = plan.parameters.filter((_, axis) => holds(axis)).map(({ name }) => name);
    const more = names.length > MOST_NAMED ? [`${names.length - MOST_NAMED} more`] : [];
    return names.length > 0 ? [sentence(listed([...names.slice(0, MOST_NAMED), ...more]))] : [];
  };
  const error = posterior?.likelihoodError ?? 0;
  return [
    ...about(
      (axis) => !isSensitive[axis],
      (names) => `The data cannot identify ${names}: what was measured hardly responds.`,
    ),
    ...about(
      (axis) => isSensitive[axis] && !isIdentified[axis],
      (names) => `The data cannot identify ${names}: other parameters can make up for any change within the range.`,
    ),
    ...about(
      (axis) => best.place[axis] === 0 || best.place[axis] === 1,
      (names) => `The fit pushes ${names} to the end of the range. Widen it, or look for what the model lacks.`,
    ),
    ...about(
      (axis) => marginals[axis]?.effectiveSamples < FEWEST_EFFECTIVE,
      (names) =>
        `The chains hold fewer than ${FEWEST_EFFECTIVE} effective samples of ${names}. Raise calibration.samples.`,
    ),
    ...(plan.isNoiseKnown && standardError > POOR_FIT
      ? [
          `The residuals are ${brief(standardError, 2)} times their stated deviations. Linear intervals are widened by as much; the posterior is not.`,
        ]
      : []),
    ...(error > FAITHFUL
      ? [
          `The surrogate's ln likelihood is off by up to ${brief(error, 2)} in the posterior. Lower reduction.tolerance, or use --full.`,
        ]
      : []),
  ];
}

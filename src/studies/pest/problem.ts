// A model's `calibration` section in PEST's terms, with the same objective function.
import type { ParameterGroup, PestParameter, PestProblem, PriorEquation } from "../../formats/pest/control-file.js";
import { NAME_LENGTHS, PestNames } from "../../formats/pest/names.js";
import type { CalibrationPlan } from "../../model/calibration.js";
import type { Setup } from "../../model/setup.js";
import type { StudyParameter } from "../../model/study-parameters.js";
import { listed } from "../../wording.js";
import { penaltyOf } from "../calibration/penalties.js";

const [RELATIVE_INCREMENT, SHARE_OF_RANGE] = [0.01, 0.005];
const GROUPS = { priors: "priors", fields: "regul_fields", estimates: "estimates" } as const;
// A factor this far below an equation's largest is round-off.
const NEGLIGIBLE = 1e-11;

export interface Translation extends PestProblem {
  /** The names of the observations that follow the measurements: the surrogate's estimate of its error, by field. */
  readonly estimates: readonly string[];
  readonly warnings: readonly string[];
}

export function translate(setup: Setup, plan: CalibrationPlan, isReduced: boolean): Translation {
  const { groups, parameters } = parametersOf(setup, plan);
  const groupNames = new PestNames(NAME_LENGTHS.group, Object.values(GROUPS));
  const series = setup.observations.map(({ name }) => ({ group: groupNames.take(name), count: 0 }));
  const names = new PestNames(NAME_LENGTHS.observation);
  const measured = plan.measurements.map(({ observation, value, weight }) => {
    const { group } = series[observation];
    return { name: names.take(`${group}_${++series[observation].count}`), group, value, weight };
  });
  const estimates = isReduced ? setup.model.problem.fields.map(({ name }) => names.take(`nrmse_${name}`)) : [];
  const equations = [...priorEquations(plan, parameters, names), ...fieldEquations(setup, plan, parameters, names)];
  const bent = plan.priors.filter(
    ({ name, isLogarithmic }) => isLogarithmic !== parameters[indexOf(plan, name)].isLogarithmic,
  );
  return {
    groups,
    parameters,
    observations: [...measured, ...estimates.map((name) => ({ name, group: GROUPS.estimates, value: 0, weight: 0 }))],
    equations,
    estimates,
    warnings: [
      equations.length > 0 &&
        !plan.isNoiseKnown &&
        'PEST takes each weight for 1 / deviation, and weighs the priors against that. State the data\'s "deviation".',
      bent.length > 0 &&
        `The prior of ${listed(bent.map(({ name }) => name))} is not on the scale of its field, so PEST gets its tangent.`,
      plan.method === "mcmc" && "PEST does not sample by MCMC: pestpp-ies is its way to a posterior.",
    ].filter((warning) => warning !== false),
  };
}

function indexOf({ parameters }: CalibrationPlan, name: string): number {
  return parameters.findIndex((parameter) => parameter.name === name);
}

/**
 * Prior information must be linear in what PEST adjusts, so a field or a prior decides the transform before the
 * parameter's own scale does. That changes the way to the optimum, and not the optimum.
 */
function takesLogarithm(setup: Setup, plan: CalibrationPlan, { name, range, isLogarithmic }: StudyParameter): boolean {
  const field = setup.parameterFields.find(({ names }) => plan.regularization > 0 && names.includes(name));
  const prior = plan.priors.find((each) => each.name === name);
  return (
    range[0] > 0 &&
    (field ? field.kind === "pilotPoints" && field.isLogarithmic : (prior?.isLogarithmic ?? isLogarithmic))
  );
}

/** A field's parameters share a group, as far as they share an increment. */
function parametersOf(setup: Setup, plan: CalibrationPlan): Pick<PestProblem, "groups" | "parameters"> {
  const [names, groupNames] = [new PestNames(NAME_LENGTHS.parameter), new PestNames(NAME_LENGTHS.group)];
  const groups = new Map<string, ParameterGroup>();
  const parameters = plan.parameters.map((parameter): PestParameter => {
    const { name, value, range } = parameter;
    const [low, high] = range;
    const isLogarithmic = takesLogarithm(setup, plan, parameter);
    const increment = isLogarithmic
      ? (["relative", Math.min(RELATIVE_INCREMENT, 10 * SHARE_OF_RANGE * Math.log(high / low))] as const)
      : (["absolute", SHARE_OF_RANGE * (high - low)] as const);
    const first = setup.parameterFields.find((field) => field.names.includes(name))?.names[0];
    const key = `${first ?? name} ${increment}`;
    const group = groups.get(key) ?? { name: groupNames.take(first?.replace(/1$/, "") ?? name), increment };
    groups.set(key, group);
    // PEST limits each change relative to the value, so it cannot start from 0 and crawls near it.
    const offset = low <= 0 && high >= 0 ? low - (high - low) : 0;
    return {
      name: names.take(name),
      group: group.name,
      isLogarithmic,
      value: Math.min(high, Math.max(low, value)) - offset,
      bounds: [low - offset, high - offset],
      offset,
    };
  });
  return { groups: [...groups.values()], parameters };
}

/** What PEST adjusts, when the model is given `value`. */
function adjusted({ isLogarithmic, offset }: PestParameter, value: number): number {
  return isLogarithmic ? Math.log10(value) : value - offset;
}

function priorEquations(
  plan: CalibrationPlan,
  parameters: readonly PestParameter[],
  names: PestNames,
): PriorEquation[] {
  return plan.priors.map(({ name, isLogarithmic, mean, deviation }) => {
    const parameter = parameters[indexOf(plan, name)];
    const absolute = isLogarithmic ? deviation * mean : deviation;
    return {
      name: names.take(`prior_${parameter.name}`),
      group: GROUPS.priors,
      terms: [[1, parameter]],
      value: adjusted(parameter, mean),
      weight: (parameter.isLogarithmic ? Math.LN10 * mean : 1) / absolute,
    };
  });
}

/** The penalty on a field is linear in what PEST adjusts, so one move of each parameter reveals its factors. */
function fieldEquations(
  setup: Setup,
  plan: CalibrationPlan,
  parameters: readonly PestParameter[],
  names: PestNames,
): PriorEquation[] {
  const penalty = penaltyOf(setup, { ...plan, priors: [] });
  const starts = Object.fromEntries(plan.parameters.map(({ name, value }) => [name, value]));
  const atStart = penalty(starts);
  const slopes = plan.parameters.map(({ name, value }, index) => {
    const { isLogarithmic, bounds } = parameters[index];
    const step = isLogarithmic ? 1 : bounds[1] - bounds[0];
    const moved = penalty({ ...starts, [name]: isLogarithmic ? 10 * value : value + step });
    return moved.map((residual, row) => (residual - atStart[row]) / step);
  });
  return atStart.flatMap((residual, row) => {
    const weight = Math.max(...slopes.map((slope) => Math.abs(slope[row])));
    const used = [...parameters.keys()].filter((index) => Math.abs(slopes[index][row]) > NEGLIGIBLE * weight);
    if (used.length === 0) return [];
    const sum = used.reduce(
      (total, index) => total + slopes[index][row] * adjusted(parameters[index], plan.parameters[index].value),
      0,
    );
    return {
      name: names.take(`field_${row + 1}`),
      group: GROUPS.fields,
      terms: used.map((index) => [slopes[index][row] / weight, parameters[index]] as const),
      value: (sum - residual) / weight,
      weight,
    };
  });
}

import { fieldStarts, isLinear } from "../../numerics/problem.js";
import { consistentInitialState } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { fitsOperators, projectTerms } from "../../rom/projection.js";
import type { Reduction } from "../../rom/reduced-system.js";
import { liftFixedValues } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import type { ParameterValues } from "../model/definition.js";
import { type Setup, withOverrides } from "../model/setup.js";
import { brief, listed } from "../wording.js";

/** A surrogate with its model: all that a .rom file holds. */
export interface Trained {
  readonly setup: Setup;
  readonly reduction: Reduction;
  /** Per field. */
  readonly singularValues: readonly Float64Array[];
  readonly snapshots: number;
  /** The time of the last snapshot. */
  readonly until: number;
  /** The cost of training, the full run included. */
  readonly seconds: number;
}

export function modeCounts({ setup, reduction }: Trained): Record<string, number> {
  return Object.fromEntries(
    setup.model.problem.fields.map(({ name }, field) => [name, reduction.space.fields[field].modes.columns]),
  );
}

/**
 * The surrogate at other parameter values. Rates stand outside its tensors, and a linear model has learnt each of them.
 * For any other parameter the equations are projected anew on the same modes, and a warning says so.
 */
export function adaptedTo(trained: Trained, values?: ParameterValues): { trained: Trained; warnings: string[] } {
  const start = performance.now();
  const setup = withOverrides(trained.setup, values);
  const changed = trained.setup.parameters.filter(({ name, value }, index) =>
    typeof value === "string" ? values?.[name] !== undefined : value !== setup.parameters[index].value,
  );
  if (changed.length === 0) return { trained: { ...trained, setup }, warnings: [] };
  const trainedAt = listed(
    changed.map(({ name, value }) => `${name} = ${typeof value === "string" ? value : brief(value)}`),
  );
  const unseen = `The surrogate was trained at ${trainedAt} only, so its error may be far larger here.`;
  if (
    changed.every(({ name }) => !setup.shaping.has(name)) &&
    fitsOperators(trained.reduction.operators, setup.model.problem)
  )
    return { trained: { ...trained, setup }, warnings: isLinear(setup.model.problem) ? [] : [unseen] };
  if (!basisFits(trained, setup)) {
    const cause = `the surrogate was trained at ${trainedAt}, and the new values move its fixed heads or concentrations`;
    throw new InputError([{ setting: "--set", cause, remedy: "Train a surrogate at the new values." }]);
  }
  const { problem } = setup.model;
  const offset = consistentInitialState(assemble(problem), setup.solver);
  const lifting = liftFixedValues(problem, offset, setup.schedule.times);
  const space = {
    offset,
    fields: trained.reduction.space.fields.map(({ modes }, field) => ({ modes, lifting: lifting[field] })),
  };
  const reduction = { space, operators: projectTerms(problem, space) };
  const seconds = (performance.now() - start) / 1000;
  return {
    trained: { ...trained, setup, reduction, seconds: trained.seconds + seconds },
    warnings: [`${unseen} Its equations were projected anew, in ${brief(seconds, 2)} s.`],
  };
}

/** Modes vanish at the unknowns that were fixed in training, so the same ones must be fixed still. */
function basisFits({ setup: before }: Trained, after: Setup): boolean {
  const signature = ({ model: { problem } }: Setup): string =>
    `${fieldStarts(problem.fields)};${problem.fixed?.unknowns}`;
  return signature(before) === signature(after);
}

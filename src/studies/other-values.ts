import { listCount } from "../../numerics/index-lists.js";
import { fieldStarts, isLinear } from "../../numerics/problem.js";
import { consistentInitialState } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { fitsOperators, projectTerms } from "../../rom/projection.js";
import { coefficientStarts, liftFixedValues, type TrialSpace } from "../../rom/trial-space.js";
import { InputError } from "../errors.js";
import type { ParameterValues } from "../model/definition.js";
import { withOverrides } from "../model/disk.js";
import type { Values } from "../model/scenario.js";
import { inScenario, type Setup } from "../model/setup.js";
import { brief, listed } from "../wording.js";
import type { Trained } from "./trained.js";
import { liftingScenarios, needsScenarios } from "./trainer.js";

export interface Adapted {
  readonly trained: Trained;
  readonly warnings: string[];
}

/**
 * The surrogate at other parameter values. Numbers within the trained ranges cost nothing. Anything else is checked
 * on the whole model first; and a parameter that the tensors hold has the equations projected anew on the same modes.
 */
export function adaptedTo(trained: Trained, values: ParameterValues = {}): Adapted {
  const { setup } = trained;
  const isWithin = ([name, value]: [string, unknown]): boolean =>
    setup.varied.some(
      ({ name: own, range }) => own === name && typeof value === "number" && value >= range[0] && value <= range[1],
    );
  if (Object.entries(values).every(isWithin))
    return { trained: { ...trained, setup: inScenario(setup, values as Values) }, warnings: [] };

  const checked = withOverrides(setup, values);
  const chosen = setup.varied.flatMap(({ name, range }) => {
    const value = checked.parameters.find((parameter) => parameter.name === name)?.value;
    return typeof value === "number" ? { name, value, range } : [];
  });
  const others = Object.entries(values).filter(([name]) => !chosen.some((each) => each.name === name));
  const rebuilt = chosen.some(({ name }) => Object.hasOwn(values, name))
    ? withOverrides(setup, Object.fromEntries(others))
    : checked;
  const adapted = withSetup(
    trained,
    rebuilt,
    others.map(([name]) => name),
  );
  const outside = chosen.filter(({ name, value }) => !isWithin([name, value]) && needsScenarios(setup));
  return {
    trained: {
      ...adapted.trained,
      setup: inScenario(rebuilt, Object.fromEntries(chosen.map(({ name, value }) => [name, value]))),
    },
    warnings: [
      ...outside.map(
        ({ name, value, range }) =>
          `${name} = ${brief(value)} is outside the trained range, ${brief(range[0])} to ${brief(range[1])}: the error may be far larger than its estimate.`,
      ),
      ...adapted.warnings,
    ],
  };
}

function withSetup(trained: Trained, setup: Setup, names: readonly string[]): Adapted {
  const start = performance.now();
  const { problem } = setup.model;
  const changed = trained.setup.parameters.filter(
    ({ name, value }, index) =>
      names.includes(name) && (typeof value === "string" || value !== setup.parameters[index].value),
  );
  if (changed.length === 0) return { trained: { ...trained, setup }, warnings: [] };
  const trainedAt = listed(
    changed.map(({ name, value }) => `${name} = ${typeof value === "string" ? value : brief(value)}`),
  );
  const { duration } = setup.model.aquifer;
  const warnings = [
    `The surrogate was not trained for this: it knows ${trainedAt}. The error may be far larger than its estimate.`,
    ...(duration > trained.setup.model.aquifer.duration ? ["The run goes on beyond the trained time span."] : []),
  ];
  const { reduction } = trained;
  if (reduction.kind !== "galerkin") {
    const cause = `${reduction.kind === "neural" ? "a neural surrogate" : "a surrogate with local bases"} cannot change a parameter that it was not trained on: it knows ${trainedAt}`;
    throw new InputError([{ setting: "--set", cause, remedy: "Give the parameter a range, and train again." }]);
  }
  const samples = reduction.samples.filter(({ term }) => cellCountOf(setup, term) === cellCountOf(trained.setup, term));
  if (changed.every(({ name }) => !setup.shaping.has(name)) && fitsOperators(reduction.operators, problem))
    return {
      trained: { ...trained, setup, reduction: { ...reduction, samples } },
      warnings: isLinear(problem) ? [] : warnings,
    };
  if (signatureOf(trained.setup) !== signatureOf(setup)) {
    const cause = `the surrogate was trained at ${trainedAt}, and the new values change its mesh or its fixed nodes`;
    throw new InputError([{ setting: "--set", cause, remedy: "Train a surrogate at the new values." }]);
  }
  const offset = consistentInitialState(assemble(problem), setup.solver);
  const lifting = liftFixedValues(problem, offset, setup.schedule.times, liftingScenarios(setup));
  const space = {
    offset,
    fields: reduction.space.fields.map(({ modes }, field) => ({ modes, lifting: lifting[field] })),
  };
  const pad = (effect: Float64Array): Float64Array => withLifting(effect, reduction.space, space);
  const anew = {
    ...reduction,
    space,
    samples,
    operators: projectTerms(problem, space),
    start: reduction.start && { ...reduction.start, effects: reduction.start.effects.map(pad) },
  };
  return {
    trained: { ...trained, setup, reduction: anew, seconds: trained.seconds + (performance.now() - start) / 1000 },
    warnings,
  };
}

/** The same coefficients of the modes, in a space with another lifting. */
function withLifting(coefficients: Float64Array, from: TrialSpace, to: TrialSpace): Float64Array {
  const starts = coefficientStarts(from);
  return Float64Array.from(
    to.fields.flatMap(({ modes, lifting }, field) => [
      ...coefficients.subarray(starts[field], starts[field] + modes.columns),
      ...new Float64Array(lifting.columns),
    ]),
  );
}

export function cellCountOf({ model }: Setup, name: string): number | undefined {
  const term = model.problem.terms.find((each) => each.name === name);
  return term && listCount(term.equations);
}

/** Modes vanish at the unknowns that were fixed in training, so the same ones must be fixed still. */
function signatureOf({ model: { problem } }: Setup): string {
  return `${fieldStarts(problem.fields)};${problem.fixed?.unknowns}`;
}

// The `optimization` section: what may be decided, what is wanted, and what must hold.
import { listed } from "../wording.js";
import { type Constraint, RELIABILITY, readConstraints } from "./constraints.js";
import type { ValueReader } from "./reader.js";
import { type ReliabilityPlan, readReliability } from "./reliability.js";
import { branchesOf, type ResultFormula, ResultFormulas } from "./result-formulas.js";
import type { Setup } from "./setup.js";
import { readStudyParameters, type StudyParameter } from "./study-parameters.js";

export interface Objective {
  readonly formula: ResultFormula;
  readonly isMaximized: boolean;
  /** The formula is the worst of these. */
  readonly branches: readonly ResultFormula[];
  /** Whether it counts at the last time, as a mean over the run, or at its worst time. */
  readonly when: "end" | "mean" | "worst";
}

export interface OptimizationPlan {
  readonly decisions: readonly StudyParameter[];
  readonly objective: Objective;
  readonly constraints: readonly Constraint[];
  readonly reliability?: ReliabilityPlan;
  readonly warnings: readonly string[];
}

/** Throws an InputError that lists every fault. */
export function readOptimization(setup: Setup): OptimizationPlan {
  const reader = setup.newReader();
  const { source } = reader;
  const entry = setup.entries.optimization;
  if (!entry) {
    const remedy = "Add it, as in optimization: { vary: [Q1, Q2], maximize: Q1 + Q2, constraints: [h1 >= -6] }.";
    throw source.errorAt(["optimization"], "is missing", remedy);
  }
  const decisions = readStudyParameters(reader, setup, ["optimization", "vary"], entry.vary);
  const objective = readObjective(reader, setup);
  const constraints = readConstraints(reader, setup);
  const joint = reader.optional(["optimization", "reliability"], entry.reliability, RELIABILITY);
  const names = decisions.map(({ name }) => name);
  const isDecided = ({ observations, parameters }: ResultFormula): boolean =>
    observations.length > 0 || names.some((name) => parameters.has(name));
  if (objective && !isDecided(objective.formula) && !source.isFaulty(["optimization", "vary"]))
    source.reject(
      ["optimization", objective.isMaximized ? "maximize" : "minimize"],
      `"${objective.formula.text}" depends on nothing that may vary`,
      `Use an observation, or ${listed(names, "or")}.`,
    );
  const reliability = readReliability(reader, setup, names, constraints, joint);
  source.throwIfFaulty();
  return { decisions, objective: objective as Objective, constraints, reliability, warnings: source.warnings };
}

function readObjective(reader: ValueReader, setup: Setup): Objective | undefined {
  const { maximize, minimize, when = "end" } = setup.entries.optimization ?? {};
  const text = maximize ?? minimize;
  if (text === undefined || (maximize !== undefined && minimize !== undefined)) {
    reader.source.reject(["optimization"], "needs one objective", 'Give either "maximize" or "minimize".');
    return undefined;
  }
  const isMaximized = maximize !== undefined;
  const formulas = new ResultFormulas(setup);
  return reader.attempt(["optimization", isMaximized ? "maximize" : "minimize"], () => {
    const encoded = formulas.encode(text);
    const formula = formulas.compile(encoded);
    // The mean of a minimum is not the minimum of means.
    const parts = when === "mean" ? [encoded] : branchesOf(encoded, isMaximized ? "min" : "max");
    return { formula, isMaximized, branches: parts.map((part) => formulas.compile(part)), when };
  });
}

// The `ensemble` section: what is uncertain, and what is to be known of the results. A model needs none.
import { REPLICATES } from "../../../numerics/sampling/sobol-indices.js";
import { spreadSteps } from "../../../numerics/solve/steps.js";
import type { Limit } from "../limits.js";
import type { Setup } from "../setup.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import { readInputs, type UncertainInput } from "./inputs.js";
import { readThresholds, type Threshold } from "./thresholds.js";

const DEFAULTS = { members: 1000, maps: 4, checks: 8, sensitivity: 1024, quantiles: [0.05, 0.25, 0.5, 0.75, 0.95] };
const MOST_RUNS = 1e8;
const [MOST_MAPS, MOST_CHECKS] = [100, 1000];
const SHARE: Limit = { wording: "between 0 and 1, such as 0.95", allows: (value) => value > 0 && value < 1 };

export interface EnsemblePlan {
  readonly members: number;
  readonly sampling: "latin-hypercube" | "sobol";
  readonly inputs: readonly UncertainInput[];
  /** Ascending. */
  readonly quantiles: readonly number[];
  readonly thresholds: readonly Threshold[];
  /** The steps after which fields are mapped, the last among them. */
  readonly mapSteps: readonly number[];
  /** The rows of the design for Sobol indices; 0 for none. */
  readonly sensitivityRows: number;
  /** How many members the full model confirms. */
  readonly checks: number;
  readonly warnings: readonly string[];
}

/** `members` replaces the file's. Throws an InputError that lists every fault. */
export function readEnsemble(setup: Setup, members?: number): EnsemblePlan {
  const reader = setup.newReader();
  const { source } = reader;
  const entry = setup.entries.ensemble ?? {};
  const within = (path: Path, value: number, least: number, most: number): number => {
    if (!(Number.isInteger(value) && value >= least && value <= most))
      source.reject(path, `cannot be ${value}`, `Write a whole number from ${least} to ${most}.`);
    return value;
  };
  const inputs = readInputs(reader, setup, entry);
  const quantiles = (entry.quantiles ?? DEFAULTS.quantiles).map((share = 0.5, index) =>
    reader.number(["ensemble", "quantiles", index], share, { dimension: DIMENSIONS.none, limit: SHARE }),
  );
  const { sensitivity = false } = entry;
  const path = ["ensemble", "sensitivity"];
  const rows =
    sensitivity === true ? DEFAULTS.sensitivity : sensitivity && within(path, sensitivity, REPLICATES, MOST_RUNS);
  if (rows && setup.observations.length === 0)
    source.reject(path, "the model has no observations", 'Add some under "observations".');
  const isSingle = new Set(inputs.map(({ group }) => group)).size === 1;
  if (rows && isSingle) source.warn(path, `is left out: all the spread comes from ${inputs[0].group}`);
  const maps = within(["ensemble", "maps"], entry.maps ?? DEFAULTS.maps, 1, MOST_MAPS);
  const plan = {
    members: within(
      members === undefined ? ["ensemble", "members"] : ["--members"],
      members ?? entry.members ?? DEFAULTS.members,
      2,
      MOST_RUNS,
    ),
    sampling: entry.sampling ?? "latin-hypercube",
    inputs,
    quantiles: [...new Set(quantiles)].sort((a, b) => a - b),
    thresholds: readThresholds(reader, setup, entry.thresholds),
    mapSteps: spreadSteps(setup.schedule.times.length, maps),
    sensitivityRows: rows && !isSingle ? REPLICATES * Math.ceil(rows / REPLICATES) : 0,
    checks: within(["ensemble", "checks"], entry.checks ?? DEFAULTS.checks, 1, MOST_CHECKS),
    warnings: [...new Set(source.warnings)],
  };
  source.throwIfFaulty();
  return plan;
}

import { isLinear } from "../../numerics/problem.js";
import { Responses } from "../../rom/responses.js";
import { reduceToTolerance, startTraining } from "../../rom/training.js";
import { InputError } from "../errors.js";
import { KeptStates } from "../execution/kept-states.js";
import { type Control, inSlices } from "../execution/progress.js";
import { spreadSteps } from "../model/schedule.js";
import type { Setup } from "../model/setup.js";
import { counted, listed } from "../wording.js";
import { Comparison } from "./comparison.js";
import { modeCounts, type Trained } from "./trained.js";

const REFERENCE_BYTES = 128 * 2 ** 20;
const FEWEST_REFERENCE_STATES = 20;
// A schedule is a sum of steps, whose errors can add up, so the response to one step is held this much tighter.
const SCHEDULE_MARGIN = 10;
const MOST_SNAPSHOT_BYTES = 2 ** 31;

/** Collects from a full run the states that training needs, and then builds the surrogate. */
export class Trainer {
  /** The snapshots, and if errors are to be measured, as much of the rest of the run as is cheap to keep. */
  readonly kept: KeptStates;
  /** How many steps the full run must take for training's sake. */
  readonly steps: number;

  constructor(
    private readonly setup: Setup,
    keepsReference: boolean,
  ) {
    const { snapshotSteps, truncations } = setup.reduction;
    const total = setup.schedule.times.length;
    const stateBytes = setup.model.problem.initial.byteLength;
    if (snapshotSteps.length * stateBytes > MOST_SNAPSHOT_BYTES) {
      const cause = `${snapshotSteps.length} snapshots of this mesh are more than the limit of 2 GiB`;
      throw new InputError([
        { file: setup.definition.file, setting: "reduction.snapshots", cause, remedy: 'Lengthen "every".' },
      ]);
    }
    const affordable = Math.max(FEWEST_REFERENCE_STATES, Math.floor(REFERENCE_BYTES / stateBytes));
    this.kept = new KeptStates([...snapshotSteps, ...(keepsReference ? spreadSteps(total, affordable, 2) : [])]);
    this.steps = truncations ? snapshotSteps[snapshotSteps.length - 1] + 1 : total;
  }

  /** `fullSeconds` is what the full run's first `steps` took. */
  async train(fullSeconds: number, control: Control): Promise<Trained> {
    const start = performance.now();
    const { setup, kept } = this;
    const { problem } = setup.model;
    const { snapshotSteps, truncations, tolerance = 0 } = setup.reduction;
    const responses = new Responses(problem, setup.schedule.times, setup.solver);
    let learnt = 0;
    await inSlices("one well at a time", responses.inputs.length, control, (until) => {
      for (; learnt < until; learnt++) responses.addNext();
      return true;
    });
    control.signal?.throwIfAborted();
    control.onProgress?.({ stage: "training", done: 0, total: 1 });
    const snapshots = [
      ...snapshotSteps.flatMap((step) => kept.states.get(step) ?? []),
      ...responses.snapshots(kept.initial),
    ];
    const training = startTraining(problem, kept.initial, snapshots, setup.schedule.times);
    const { reduction } = truncations
      ? { reduction: training.reduce(training.counts((field) => truncations[field])) }
      : await reduceToTolerance(problem, training, tolerance, async (candidate) => {
          const modes = candidate.space.fields.map((field) => field.modes.columns).join(" + ");
          const comparison = new Comparison(setup, candidate);
          await comparison.replay(kept, `trying ${modes} modes`, control);
          control.signal?.throwIfAborted();
          return Math.max(comparison.largestNrmse(), SCHEDULE_MARGIN * responses.largestError(candidate));
        });
    return {
      setup,
      reduction,
      singularValues: training.singularValues,
      snapshots: snapshots.length,
      until: setup.schedule.times[snapshotSteps[snapshotSteps.length - 1]],
      seconds: fullSeconds + (performance.now() - start) / 1000,
    };
  }
}

export function trainingWarnings(trained: Trained): string[] {
  const { reduction, parameters, shaping, model } = trained.setup;
  const warnings = Object.entries(modeCounts(trained)).flatMap(([field, count], index) => {
    const { modes = 0, energy } = reduction.truncations?.[index] ?? {};
    if (count >= modes || energy !== undefined) return [];
    return `The snapshots of ${field} hold only ${counted(count, "independent mode")}, not the ${modes} asked for.`;
  });
  const ranged = parameters
    .filter(({ name, range }) => range && (shaping.has(name) || !isLinear(model.problem)))
    .map(({ name }) => name);
  if (ranged.length > 0) warnings.push(`Training uses the value of ${listed(ranged)}, not the range.`);
  return warnings;
}

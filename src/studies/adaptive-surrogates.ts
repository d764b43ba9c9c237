// Between adaptive runs and trained surrogates.
import { AXES } from "../../fullorder/mesh/mesh.js";
import { columnsOf } from "../../numerics/dense/matrix.js";
import { keepsake } from "../../rom/adaptive/keepsake.js";
import type { Seed } from "../../rom/adaptive/learner.js";
import type { AdaptiveLoop } from "../../rom/adaptive/loop.js";
import { calibrate } from "../../rom/calibration.js";
import { spacesOf } from "../../rom/kinds.js";
import { Trial } from "../../rom/trial.js";
import { InputError } from "../errors.js";
import type { KeptStates } from "../execution/kept-states.js";
import { DEFAULT_TOLERANCE } from "../model/adaptive.js";
import { type Setup, select } from "../model/setup.js";
import { brief, listed } from "../wording.js";
import { cellCountOf } from "./other-values.js";
import { taskOf } from "./runs.js";
import type { Trained } from "./trained.js";

/** A surrogate of any kind lends its modes to a model on the same mesh, whatever else has changed. */
export function seedOf({ setup: own, reduction, singularValues }: Trained, setup: Setup): Seed {
  const [theirs, ours] = [own.model.unknowns, setup.model.unknowns];
  const cause =
    theirs.fields.join() !== ours.fields.join()
      ? `it holds ${listed(theirs.fields)}, and the model has ${listed(ours.fields)}`
      : theirs.count !== ours.count ||
          AXES.some((axis) => theirs.positions[axis].some((at, i) => at !== ours.positions[axis][i]))
        ? "its mesh or its wells are not those of the model"
        : undefined;
  if (cause)
    throw new InputError([{ setting: "--surrogate", cause, remedy: "Train one on this model, or leave it out." }]);
  return {
    vectors: singularValues.map((sizes, field) =>
      spacesOf(reduction).flatMap(({ fields }) =>
        columnsOf(fields[field].modes).map((mode, j) => mode.map((value) => value * (sizes[j] ?? sizes.at(-1) ?? 1))),
      ),
    ),
    samples:
      reduction.kind === "galerkin"
        ? reduction.samples.filter(({ term }) => cellCountOf(setup, term) === cellCountOf(own, term))
        : [],
  };
}

/** What a finished run has learnt, with its estimate calibrated against that run's `frames`. */
export function learntBy(
  loop: AdaptiveLoop,
  setup: Setup,
  frames: KeptStates,
  seconds: number,
): { trained: Trained; warnings: string[] } {
  const start = performance.now();
  const task = taskOf(setup);
  const { times, problem } = task;
  const states = Array.from(frames.states, ([step, state]) => ({ time: times[step], state }));
  const tolerance = setup.adaptive.tolerance ?? DEFAULT_TOLERANCE;
  const { reduction, knowledge } = keepsake(task, loop.memory, states, tolerance, loop.gauge.ranges());
  const trial = new Trial(task, reduction);
  const run = { select: () => select(setup), initial: frames.initial, states: frames.states };
  const errors = trial.errors(run);
  const trained: Trained = {
    setup,
    reduction,
    calibration: calibrate([{ errors, gaps: trial.gaps(run.select) }], problem.fields.length),
    singularValues: knowledge.bases.map(({ singularValues }) => singularValues),
    snapshots: knowledge.snapshots,
    fullRuns: 1,
    until: times[times.length - 1],
    seconds: seconds + (performance.now() - start) / 1000,
  };
  const [worst, ranged] = [Math.max(...errors), setup.varied.map(({ name }) => name)];
  const outcome = Number.isFinite(worst) ? `has an NRMSE of ${brief(worst, 2)}` : "fails";
  const warnings = [
    worst > tolerance && `Run by itself, the saved surrogate ${outcome}. It can still start an adaptive run.`,
    ranged.length > 0 &&
      `The saved surrogate knows this run alone, not the ranges of ${listed(ranged)}. "halocline train" covers those.`,
  ];
  return { trained, warnings: warnings.filter((warning) => warning !== false) };
}

import { BasisRows } from "../../../rom/basis-rows.js";
import { formatDiagnostic, InputError } from "../../errors.js";
import { pause } from "../../execution/progress.js";
import type { Values } from "../../model/scenario.js";
import { atValues, type Setup } from "../../model/setup.js";
import { brief } from "../../wording.js";
import type { RunOptions } from "../results.js";
import type { FullRuns } from "../search/full-runs.js";
import type { Trained } from "../trained.js";
import { type Learner, MOST_LESSONS } from "./learner.js";
import { type Lesson, lessonOf } from "./lessons.js";
import { openReducedMembers, type ReducedMembers } from "./reduced-members.js";

// Members are settled a block at a time. Its size does not depend on the threads, so neither do the results.
const [SMALLEST_BLOCK, LARGEST_BLOCK, BLOCK_BYTES] = [8, 128, 2 ** 27];

export interface Member {
  /** From 0. */
  readonly index: number;
  readonly values: Values;
  readonly status: "reduced" | "full" | "failed";
  /** One series per observation; none if it failed. */
  readonly observations: readonly Float64Array[];
  /** After the design's step of that number, in a buffer that the next call may overwrite. */
  state(frame: number): Float64Array;
  /** The surrogate that gave it, and per field that surrogate's estimate. */
  readonly trained?: Trained;
  readonly estimate?: readonly number[];
  /** Why it failed, or was run at full order. */
  readonly note?: string;
}

/** What is to be run. */
export interface Design {
  readonly stage: string;
  readonly count: number;
  /** Those after which states are wanted. */
  readonly steps: readonly number[];
  valuesAt(index: number): Values;
}

/** Runs members on the surrogate, and at full order where that is in doubt. */
export class Members {
  readonly reduced = { count: 0, seconds: 0 };
  private opened: { trained: Trained; members: ReducedMembers; basis: BasisRows } | undefined;

  constructor(
    private readonly setup: Setup,
    private readonly runs: FullRuns,
    private readonly learner: Learner,
    private readonly options: RunOptions,
  ) {}

  /** In order. */
  async *of(design: Design): AsyncGenerator<Member> {
    const { stage, count, steps } = design;
    if (!this.learner.trained) return yield* this.allFull(design);
    const { model, observations, schedule } = this.setup;
    const bytes = steps.length * model.problem.initial.byteLength + observations.length * schedule.times.byteLength;
    const size = Math.max(SMALLEST_BLOCK, Math.min(LARGEST_BLOCK, Math.floor(BLOCK_BYTES / bytes)));
    for (let first = 0; first < count; first += size) {
      const indices = Array.from({ length: Math.min(size, count - first) }, (_, i) => first + i);
      yield* await this.settle(indices, design, (done) => pause(this.options, { stage, done, total: count }));
    }
  }

  async close(): Promise<void> {
    await this.opened?.members.close();
  }

  private async *allFull(design: Design): AsyncGenerator<Member> {
    const { stage, count, steps } = design;
    const ahead: Promise<{ member: Member }>[] = [];
    for (let done = 0; done < count; done++) {
      while (ahead.length < 2 * (this.options.jobs ?? 1) && done + ahead.length < count) {
        const run = this.runFull(done + ahead.length, design, steps);
        // It is awaited in its turn, unless an earlier one ends the study.
        run.catch(() => {});
        ahead.push(run);
      }
      await pause(this.options, { stage, done, total: count });
      yield (await ahead.splice(0, 1)[0]).member;
    }
  }

  /** The worst of the doubtful members are run at full order, and once the surrogate has learnt them the rest try again. */
  private async settle(indices: number[], design: Design, report: (done: number) => Promise<void>): Promise<Member[]> {
    const { learner } = this;
    const { tolerance = Number.MAX_VALUE } = this.setup.reduction;
    const settled: Member[] = [];
    const tell = (more: number): Promise<void> => report(indices[0] + settled.length + more);
    let [open, doubtful]: [number[], Member[]] = [indices, []];
    for (let used: Trained | undefined; open.length > 0; open = doubtful.map(({ index }) => index)) {
      if (learner.wanted === 0) await learner.rebuild();
      if (learner.trained && learner.trained !== used) {
        used = learner.trained;
        const tried = await this.runReduced(used, open, design, tell);
        learner.tried += tried.length;
        settled.push(...tried.filter((member) => doubtOf(member) <= tolerance));
        doubtful = tried.filter((member) => doubtOf(member) > tolerance).sort((a, b) => doubtOf(b) - doubtOf(a) || 0);
      }
      const chosen = doubtful.splice(0, Math.min(MOST_LESSONS, learner.wanted));
      const steps = Number.isFinite(learner.wanted) ? learner.steps : design.steps;
      const reruns = await Promise.all(chosen.map(({ index }) => this.runFull(index, design, steps)));
      for (const [i, { member, lesson }] of reruns.entries()) {
        const doubt = doubtOf(chosen[i]);
        if (steps === learner.steps) learner.note(lesson, doubt);
        const note = Number.isFinite(doubt)
          ? `The surrogate's estimated NRMSE was ${brief(doubt, 2)}.`
          : "The surrogate or its estimate failed.";
        settled.push({ note, ...member });
      }
      await tell(0);
    }
    return settled.sort((a, b) => a.index - b.index);
  }

  private async runReduced(
    trained: Trained,
    indices: readonly number[],
    { valuesAt, steps }: Design,
    tell: (done: number) => Promise<void>,
  ): Promise<Member[]> {
    if (this.opened?.trained !== trained) {
      await this.close();
      const members = await openReducedMembers(trained, this.options.jobs);
      this.opened = { trained, members, basis: new BasisRows(trained.reduction.space) };
    }
    const { members, basis } = this.opened;
    const scenarios = indices.map(valuesAt);
    let done = 0;
    const results = await members.run({ scenarios, steps }, (count) => {
      done += count;
      return tell(done);
    });
    return results.map(({ observations, coefficients, estimate, seconds }, i) => {
      this.reduced.count++;
      this.reduced.seconds += seconds;
      const state = (frame: number): Float64Array => basis.expand(coefficients[frame]);
      return { index: indices[i], values: scenarios[i], status: "reduced", observations, state, trained, estimate };
    });
  }

  /** `steps` include the design's. */
  private async runFull(
    index: number,
    design: Design,
    steps: readonly number[],
  ): Promise<{ member: Member; lesson?: Lesson }> {
    const values = design.valuesAt(index);
    const outcome = await this.runs.run(values, steps).catch((error: unknown) => this.refusal(values, error));
    if (typeof outcome === "string" || outcome.error) {
      const note = typeof outcome === "string" ? outcome : outcome.error?.message.split("\n")[0];
      return { member: { index, values, status: "failed", observations: [], state: () => new Float64Array(), note } };
    }
    // Copies, since a stored run is one buffer with all its snapshots.
    const states = design.steps.map((step) => outcome.states[steps.indexOf(step) + 1].slice());
    const observations = outcome.observations.map((series) => series.slice());
    return {
      member: { index, values, status: "full", observations, state: stateAmong(states) },
      lesson: lessonOf(values, steps, outcome),
    };
  }

  /** Why the model cannot take these values, if that is what went wrong. */
  private refusal(values: Values, error: unknown): string {
    this.options.signal?.throwIfAborted();
    try {
      atValues(this.setup, values);
    } catch (own) {
      const [fault] = own instanceof InputError ? own.diagnostics : [];
      if (fault) return formatDiagnostic({ setting: fault.setting, cause: fault.cause });
    }
    throw error;
  }
}

/** A closure of its own, which keeps nothing else of the run alive. */
function stateAmong(states: readonly Float64Array[]): Member["state"] {
  return (frame) => states[frame];
}

export function doubtOf({ estimate = [] }: Pick<Member, "estimate">): number {
  return Math.max(...estimate);
}

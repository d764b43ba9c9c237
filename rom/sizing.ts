import { modesInUse } from "./kinds.js";
import type { Reduction } from "./reduced-system.js";
import { LARGEST_MISFIT, type Training } from "./training.js";
import { truncated } from "./truncation.js";
import { type WindowedReduction, windowed } from "./windows.js";

// Tensors grow with the cube of this, and beyond it a surrogate seldom beats the full model.
const MOST_MODES = 120;
const MOST_WINDOWS = 16;
// The first projection error and the first misfit of sampled terms that are tried, over the tolerance.
const FIRST_SHARE = 0.2;
const LARGEST_SHARE = 4;
const FIRST_MISFIT = 2;
// Fields drive each other: a head that is accurate in itself can still give too rough a flow. So the field that needs
// the most modes sets the count, and the others get this many times that, to follow each of its modes.
const FOLLOWING = 1.5;
const TIGHTENING = 2;
const TRIMMING = 1.4;
// A try that leaves more than this share of the error has not helped.
const HELPFUL = 0.85;
const MOST_STALLS = 4;

export type Projected = Reduction | WindowedReduction;
export type Judge = (reduction: Projected) => Promise<number>;

export interface Candidate {
  readonly reduction: Projected;
  readonly error: number;
}

export interface Tried extends Candidate {
  readonly windows: Windows;
  readonly parts: readonly Reduction[];
  readonly share: number;
  readonly misfit: number;
}

type Windows = NonNullable<ReturnType<Training["windows"]>>;

/** Finds a small surrogate that meets a goal in real reduced runs. It starts where it ended, once more has been learnt. */
export class Sizing {
  private share = FIRST_SHARE;
  private misfit: number;
  private windowCount = 1;

  constructor(
    private readonly training: Training,
    private readonly tolerance: number,
  ) {
    this.misfit = Math.min(LARGEST_MISFIT, FIRST_MISFIT * tolerance);
  }

  /** Where the modes run out, the run is split into windows. If that fails too, the most accurate surrogate is returned. */
  async meet(goal: number, errorOf: Judge): Promise<Tried> {
    const windowsOf = (count: number): Windows | undefined =>
      count === 1 ? [{ from: 0, training: this.training }] : this.training.windows(count);
    let best: Tried | undefined;
    for (let count = this.windowCount; count <= MOST_WINDOWS; count *= 4) {
      const windows = windowsOf(count);
      if (!windows) break;
      const tried = await this.tighten(windows, goal, errorOf);
      if (best && !(tried.error < best.error)) break;
      [best, this.windowCount, this.share, this.misfit] = [tried, count, tried.share, tried.misfit];
      if (tried.error <= goal || Math.max(...modesInUse(tried.reduction)) < MOST_MODES) break;
    }
    return best ?? this.tighten([{ from: 0, training: this.training }], goal, errorOf);
  }

  /** Adds modes for as long as that helps, then cells, and so on in turn. */
  private async tighten(windows: Windows, goal: number, errorOf: Judge): Promise<Tried> {
    let { share, misfit } = this;
    let parts = windows.map(({ training }) => training.reduce(this.countsAt(training, share), misfit));
    let best: Tried = { ...(await this.judged(windows, parts, errorOf)), share, misfit };
    for (let stalls = 0, addsModes = true; best.error > goal && stalls < MOST_STALLS; ) {
      const canGrow = windows.some(
        ({ training }, index) => `${training.counts(() => ({ modes: MOST_MODES }))}` !== `${modesInUse(parts[index])}`,
      );
      const canSample = parts.some(({ samples }) => samples.length > 0);
      if (!canGrow && !canSample) break;
      if (canGrow && (addsModes || !canSample)) {
        share /= TIGHTENING;
        parts = windows.map(({ training }, index) => ({
          ...training.reduce(this.countsAt(training, share)),
          samples: parts[index].samples,
        }));
      } else {
        misfit /= TIGHTENING;
        parts = parts.map((part, index) => ({ ...part, samples: windows[index].training.sample(part.space, misfit) }));
      }
      const tried = await this.judged(windows, parts, errorOf);
      if (tried.error < HELPFUL * best.error) stalls = 0;
      else [stalls, addsModes] = [stalls + (canGrow ? 1 : 2), !addsModes];
      if (tried.error <= best.error) best = { ...tried, share, misfit };
    }
    return best;
  }

  /** Drops the modes that a surrogate can do without. Nothing must have been learnt since it was made. */
  async trim(enough: Tried, goal: number, errorOf: Judge): Promise<Projected> {
    let { reduction, share } = enough;
    const holds = async (larger: number, following: number): Promise<boolean> => {
      const { windows, parts } = enough;
      const fewer = parts.map((part, index) =>
        truncated(part, this.countsAt(windows[index].training, larger, following)),
      );
      const tried = await this.judged(windows, fewer, errorOf);
      if (tried.error <= goal) [reduction, share] = [tried.reduction, larger];
      return tried.error <= goal;
    };
    while (TRIMMING * share < LARGEST_SHARE && (await holds(TRIMMING * share, FOLLOWING)));
    if (this.training.problem.fields.length > 1) await holds(share, 1);
    return reduction;
  }

  private async judged(
    windows: Windows,
    parts: readonly Reduction[],
    errorOf: Judge,
  ): Promise<Candidate & Pick<Tried, "windows" | "parts">> {
    const timed = parts.map((reduction, index) => ({ from: windows[index].from, reduction }));
    const reduction = parts.length === 1 ? parts[0] : windowed(this.training.problem, timed);
    return { windows, parts, reduction, error: await errorOf(reduction) };
  }

  private countsAt(training: Training, share: number, following: number = FOLLOWING): number[] {
    const { fields } = training.problem;
    const needs = training.counts((field) => ({ tolerance: share * this.tolerance * fields[field].scale }));
    const most = Math.min(MOST_MODES, Math.max(...needs));
    const leader = needs.lastIndexOf(Math.max(...needs));
    return training.counts((field) => ({
      modes: field === leader ? most : Math.min(MOST_MODES, Math.ceil(following * most)),
    }));
  }
}

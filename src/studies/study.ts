// What calibration, ensembles and optimisation have in common.
import { isDeepStrictEqual } from "node:util";
import { InputError } from "../errors.js";
import type { ModelFile } from "../model/schema.js";
import type { Setup } from "../model/setup.js";
import { listed } from "../wording.js";
import { adaptedTo } from "./other-values.js";
import type { RunOptions } from "./results.js";
import type { Surrogate } from "./surrogate.js";
import { byField, type Trained } from "./trained.js";

/** The sections that change no result of the full model. */
const INCIDENTAL = "format name description parameters reduction output adaptive calibration ensemble optimization";

export interface StudyOptions extends RunOptions {
  /** Use the full model alone. */
  readonly full?: boolean;
  /** One of the same model, to start from. Without it the study trains its own. */
  readonly surrogate?: Surrogate;
}

/** What a study has cost. */
export interface Effort {
  readonly fullRuns: number;
  readonly reducedRuns: number;
  /** Of its last surrogate, by field. */
  readonly modes?: Readonly<Record<string, number>>;
  /** The whole study by the clock, training included; and the mean of its full runs. */
  readonly seconds: { readonly study: number; readonly full: number };
}

/**
 * Of a study that began at `start`, in the milliseconds of `performance.now`.
 * @internal
 */
export function effortOf(
  setup: Setup,
  start: number,
  full: { readonly count: number; readonly seconds: number },
  reduced?: { readonly count: number; readonly modes: readonly number[] },
): Effort {
  return {
    fullRuns: full.count,
    reducedRuns: reduced?.count ?? 0,
    ...(reduced && { modes: byField(setup, reduced.modes) }),
    seconds: { study: (performance.now() - start) / 1000, full: full.seconds / Math.max(1, full.count) },
  };
}

/** @internal */
export interface StudyMeans {
  /** Whether every evaluation is a full run. */
  readonly isFull: boolean;
  /** The user's surrogate, at the model's values. */
  readonly given?: Trained;
  readonly warnings: string[];
}

/**
 * How a study can evaluate the model while the parameters `names` change.
 * @internal
 */
export function meansOf(setup: Setup, names: readonly string[], { full, surrogate }: StudyOptions): StudyMeans {
  if (full && surrogate)
    throw new InputError([{ setting: "--full", cause: "cannot go with --surrogate", remedy: "Keep one of them." }]);
  const frozen = names.filter((name) => !setup.varied.some((each) => each.name === name));
  if (full || frozen.length > 0) {
    const cause = `A surrogate cannot vary all the settings that depend on ${listed(frozen)}, so every run is a full one.`;
    return { isFull: true, warnings: full ? [] : [cause] };
  }
  if (!surrogate) return { isFull: false, warnings: [] };
  const { trained, warnings } = adaptedTo(surrogate.trained, otherValues(surrogate.trained.setup, setup));
  return { isFull: false, given: trained, warnings };
}

/** The model's values where they are not the surrogate's. It throws if the two differ in anything else. */
function otherValues(theirs: Setup, ours: Setup): Record<string, number | string> {
  const sections = Object.keys({ ...theirs.entries, ...ours.entries }) as (keyof ModelFile)[];
  const outline = ({ parameters }: Setup): unknown =>
    parameters.map(({ name, value, range }) => [name, range === undefined, typeof value === "string" && value]);
  const differing = [
    ...sections.filter(
      (key) => !INCIDENTAL.split(" ").includes(key) && !isDeepStrictEqual(theirs.entries[key], ours.entries[key]),
    ),
    ...(isDeepStrictEqual(outline(theirs), outline(ours)) ? [] : ["parameters"]),
    ...[...ours.definition.files].flatMap(([path, bytes]) =>
      isDeepStrictEqual(theirs.definition.files.get(path), bytes) ? [] : path,
    ),
    ...(theirs.definition.seed === ours.definition.seed ? [] : ["seed"]),
  ];
  if (differing.length > 0) {
    const cause = `it was trained on a model that differs from this one in ${listed(differing)}`;
    throw new InputError([{ setting: "--surrogate", cause, remedy: "Train one on this model, or leave it out." }]);
  }
  return Object.fromEntries(
    ours.parameters.flatMap(({ name, value }, index) =>
      value === theirs.parameters[index].value ? [] : [[name, value]],
    ),
  );
}

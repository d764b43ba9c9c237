// What an optimisation requires of its constraints under uncertainty. The `ensemble` section says what is uncertain.
import type { Constraint } from "./constraints.js";
import { namesOf, readInputs, type UncertainInput } from "./ensemble/inputs.js";
import type { ValueReader } from "./reader.js";
import type { Setup } from "./setup.js";

const [FEWEST_SAMPLES, MOST_SAMPLES, CONFIRMATIONS] = [200, 100_000, 4];
// By default, about this many samples may break a constraint, so that their share says something.
const BREACHES = 10;

/** Constraints that must hold together, in a share of the samples. */
export interface Requirement {
  readonly name: string;
  readonly constraints: readonly Constraint[];
  readonly reliability: number;
}

export interface ReliabilityPlan {
  readonly requirements: readonly Requirement[];
  readonly inputs: readonly UncertainInput[];
  readonly samples: number;
  /** Of the samples nearest to each requirement's critical one, how many the full model repeats. */
  readonly confirmations: number;
}

/** `joint` is that of all the constraints that state none of their own. */
export function readReliability(
  reader: ValueReader,
  setup: Setup,
  decisions: readonly string[],
  constraints: readonly Constraint[],
  joint: number | undefined,
): ReliabilityPlan | undefined {
  const { source } = reader;
  const groups = new Map<number, Constraint[]>();
  for (const constraint of constraints) {
    const { subject, bound, reliability, entry } = constraint;
    const isCertain = [subject, bound].every(
      ({ observations, parameters }) =>
        observations.length === 0 && [...parameters].every((name) => decisions.includes(name)),
    );
    if (isCertain || (reliability ?? joint) === undefined) continue;
    if (constraint.isEquality)
      source.reject(
        ["optimization", "constraints", entry],
        "an equality cannot hold with a reliability",
        "Use <= or >=.",
      );
    const key = reliability === undefined ? -1 : entry;
    groups.set(key, [...(groups.get(key) ?? []), constraint]);
  }
  if (groups.size === 0 || source.isFaulty()) return undefined;
  const requirements = [...groups.values()].map((own) => ({
    name: own.length > 2 ? `${own.length} constraints together` : own.map(({ name }) => name).join(" and "),
    constraints: own,
    reliability: own[0].reliability ?? joint ?? 1,
  }));
  const inputs = readInputs(reader, setup, setup.entries.ensemble ?? {}).filter((input) =>
    namesOf(input).some((name) => !decisions.includes(name)),
  );
  if (inputs.length === 0)
    source.reject(
      ["optimization"],
      "asks for a reliability, and nothing is uncertain",
      'Give a range to a parameter that is not under "vary".',
    );
  const fewest = Math.ceil(1 / (1 - Math.max(...requirements.map(({ reliability }) => reliability))) - 1e-9);
  const { samples = Math.max(FEWEST_SAMPLES, BREACHES * fewest), confirmations = CONFIRMATIONS } =
    setup.entries.optimization ?? {};
  if (samples < fewest || samples > MOST_SAMPLES)
    source.reject(["optimization", "samples"], `cannot be ${samples}`, `Write from ${fewest} to ${MOST_SAMPLES}.`);
  return { requirements, inputs, samples, confirmations };
}

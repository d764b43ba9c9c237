import { shownFieldsOf } from "../../../fullorder/field-names.js";
import { brief, listed, suggestion } from "../../wording.js";
import { soundNumber } from "../data/random.js";
import { ValueFault } from "../faults.js";
import { FIELD_DIMENSIONS } from "../observations.js";
import type { ValueReader } from "../reader.js";
import type { Setup } from "../setup.js";
import type { Path } from "../source.js";
import type { Dimension } from "../units.js";
import type { ThresholdEntry } from "./schema.js";

export interface Threshold {
  readonly name: string;
  readonly kind: "observation" | "field";
  /** The name of that observation or field. */
  readonly subject: string;
  readonly side: "above" | "below";
  readonly level: number;
  readonly dimension: Dimension;
}

/** Above 0 where a value crosses the threshold. One that is absent gives NaN, and so crosses nothing. */
export function excessOver({ side, level }: Threshold, value: number): number {
  return side === "above" ? value - level : level - value;
}

/** Without any, concentration is mapped against the isochlors that the model observes. */
export function readThresholds(
  reader: ValueReader,
  setup: Setup,
  written: readonly (ThresholdEntry | undefined)[] | undefined,
): Threshold[] {
  const isochlors = (setup.entries.observations ?? []).flatMap((entry) => entry?.isochlor ?? []);
  const entries = written ?? isochlors.map((above): ThresholdEntry => ({ field: "concentration", above }));
  const thresholds: Threshold[] = [];
  for (const [index, entry = {}] of entries.entries()) {
    const path = ["ensemble", "thresholds", index];
    const threshold = reader.attempt(path, () => readThreshold(reader, setup, path, entry));
    if (threshold && !thresholds.some(({ name }) => name === threshold.name)) thresholds.push(threshold);
    else if (threshold && written)
      reader.source.reject(path, `an earlier one is called "${threshold.name}" too`, 'Give it another "name".');
  }
  return thresholds;
}

function readThreshold(reader: ValueReader, setup: Setup, path: Path, entry: ThresholdEntry): Threshold {
  const { observation, field, above, below } = entry;
  const [subject, written] = [observation ?? field, above ?? below];
  if (subject === undefined || (observation !== undefined && field !== undefined))
    throw new ValueFault("does not say what to watch", 'Give either an "observation" or a "field".');
  if (written === undefined || (above !== undefined && below !== undefined))
    throw new ValueFault("needs one level", 'Give either "above" or "below".');
  const names = setup.observations.map(({ name }) => name);
  const fields = shownFieldsOf(setup.model.aquifer);
  if (field && !fields.includes(field))
    throw new ValueFault(`the model has no ${field}`, `Use ${listed(fields, "or")}.`);
  if (!field && !names.includes(subject))
    throw new ValueFault(
      `the model has no observation "${subject}"`,
      names.length > 0 ? suggestion(subject, names) : 'Add it under "observations".',
    );
  const dimension = field ? FIELD_DIMENSIONS[field] : setup.observations[names.indexOf(subject)].dimension;
  const side = above === undefined ? "below" : "above";
  const level = soundNumber(reader, [...path, side], written, { dimension });
  const name = entry.name ?? `${subject} ${side} ${brief(level)}`;
  return { name, kind: field ? "field" : "observation", subject, side, level, dimension };
}

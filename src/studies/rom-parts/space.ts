// What every .rom file holds of its trial space.
import * as z from "zod";
import type { TrialSpace } from "../../../rom/trial-space.js";
import { type ArrayReader, type Arrays, index, rowsOf, vector } from "./arrays.js";

export const fieldsEntry = z.array(z.object({ name: z.string(), modes: index, lifting: index }));
type Entry = z.infer<typeof fieldsEntry>;

/** Adds to `arrays`, and returns the manifest's entry. */
export function writeSpace(
  fields: readonly { readonly name: string }[],
  space: TrialSpace,
  singularValues: readonly Float64Array[],
  arrays: Arrays,
): Entry {
  arrays.offset = vector(space.offset);
  return fields.map(({ name }, field) => {
    const { modes, lifting } = space.fields[field];
    arrays[`${name}_modes`] = rowsOf(modes);
    arrays[`${name}_lifting`] = rowsOf(lifting);
    arrays[`${name}_singular_values`] = vector(singularValues[field]);
    return { name, modes: modes.columns, lifting: lifting.columns };
  });
}

export function readSpace(
  entry: Entry,
  fields: readonly { readonly name: string; readonly size: number }[],
  read: ArrayReader,
): { space: TrialSpace; singularValues: Float64Array[] } {
  const unknowns = fields.reduce((sum, { size }) => sum + size, 0);
  const space: TrialSpace = {
    offset: read("offset", unknowns),
    fields: fields.map(({ name, size: rows }) => {
      const counts = entry.find((field) => field.name === name);
      if (!counts) throw new Error(`it holds no basis for ${name}`);
      const [modes, lifting] = (["modes", "lifting"] as const).map((part) => ({
        rows,
        columns: counts[part],
        values: read(`${name}_${part}`, counts[part], rows),
      }));
      return { modes, lifting };
    }),
  };
  return { space, singularValues: fields.map(({ name }) => read(`${name}_singular_values`, undefined)) };
}

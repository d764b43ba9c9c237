// What a .rom file holds of a neural surrogate, beside its trial space: numbers alone, and no graph or code.
import * as z from "zod";
import { TIME_INPUTS } from "../../../rom/neural/inputs.js";
import { type NeuralReduction, outputsOf } from "../../../rom/neural/reduction.js";
import type { TrialSpace } from "../../../rom/trial-space.js";
import { type ArrayReader, type Arrays, index, rowsOf } from "./arrays.js";

const MOST_PARTS = 100;
const size = z.number().min(0);

export const neuralEntry = z.object({
  kind: z.literal("neural"),
  networks: index.min(1).max(MOST_PARTS),
  /** The units of each hidden layer. */
  hidden: z.array(index).max(MOST_PARTS),
  clock: z
    .object({ start: z.number(), firstStep: size, span: size })
    .refine(({ firstStep, span }) => firstStep > 0 || span === 0),
  misfits: z.array(size),
});
type Entry = z.infer<typeof neuralEntry>;

/** Adds to `arrays`, and returns the manifest's entry. */
export function writeNeural({ networks, clock, misfits }: NeuralReduction, arrays: Arrays): Entry {
  for (const [i, network] of networks.entries())
    for (const [j, layer] of network.entries()) arrays[`network${i}_layer${j}`] = rowsOf(layer);
  const hidden = networks[0].slice(0, -1).map(({ columns }) => columns);
  return { kind: "neural", networks: networks.length, hidden, clock, misfits: [...misfits] };
}

export function readNeural(entry: Entry, parameters: number, space: TrialSpace, read: ArrayReader): NeuralReduction {
  const { clock, misfits } = entry;
  if (misfits.length !== space.fields.length) throw new Error("manifest.json does not fit its model");
  const widths = [parameters + TIME_INPUTS, ...entry.hidden, outputsOf(space).length];
  const networks = Array.from({ length: entry.networks }, (_, i) =>
    widths.slice(1).map((columns, j) => {
      const rows = widths[j] + 1;
      return { rows, columns, values: read(`network${i}_layer${j}`, columns, rows) };
    }),
  );
  return { kind: "neural", space, networks, clock, misfits };
}

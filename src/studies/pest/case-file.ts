// forward.json: all that a run for PEST needs beside the surrogate and the values of the parameters.
import * as z from "zod";
import { InputError } from "../../errors.js";
import { readText } from "../../formats/files.js";
import { definitionEntry } from "../../model/definition-entry.js";

export const FILES = {
  case: "forward.json",
  script: "forward.mjs",
  surrogate: "surrogate.rom",
  template: "parameters.tpl",
  input: "parameters.txt",
  instructions: "simulated.ins",
  output: "simulated.txt",
} as const;

const caseSchema = z.object({
  format: z.literal(1),
  /** `name` is the model's, and `pest` the control file's. */
  parameters: z.array(z.object({ pest: z.string(), name: z.string(), range: z.tuple([z.number(), z.number()]) })),
  /** The model's values of the parameters that the surrogate can vary and PEST does not. */
  held: z.record(z.string(), z.number()),
  measurements: z.array(
    z.object({ pest: z.string(), observation: z.string(), time: z.number(), value: z.number(), weight: z.number() }),
  ),
  estimates: z.array(z.string()),
  /** In the place of a surrogate, with its files in base64. */
  model: definitionEntry.extend({ contents: z.array(z.base64()) }).optional(),
});
export type PestCase = z.infer<typeof caseSchema>;

export function damagedCase(file: string, cause: string): InputError {
  return new InputError([{ file, cause, remedy: 'Write the folder again with "halocline pest MODEL --out DIR".' }]);
}

export async function readCase(file: string): Promise<PestCase> {
  const text = await readText(file);
  try {
    return caseSchema.parse(JSON.parse(text));
  } catch (error) {
    const place = error instanceof z.ZodError ? `: see "${error.issues[0].path.join(".")}"` : "";
    throw damagedCase(file, `this is not a ${FILES.case} that this Halocline wrote${place}`);
  }
}

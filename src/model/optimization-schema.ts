import * as z from "zod";
import { count, list, scalar, section, text } from "./schema-parts.js";

const constraint = z.union(
  [
    text,
    section({
      require: text,
      name: text.optional(),
      reliability: scalar.optional(),
      from: scalar.optional(),
      until: scalar.optional(),
    }),
  ],
  "a comparison, such as h1 >= -6",
);

export const optimizationSchema = section({
  vary: list(text).min(1, "at least one parameter").optional(),
  maximize: text.optional(),
  minimize: text.optional(),
  when: z.enum(["end", "mean", "worst"]).optional(),
  constraints: list(constraint).optional(),
  reliability: scalar.optional(),
  samples: count.optional(),
  confirmations: count.optional(),
});

export type ConstraintEntry = z.infer<typeof constraint>;

// All that a study and its workers say to each other. It is data, and each side checks what it is sent.
import { createHash } from "node:crypto";
import * as z from "zod";
import type { Definition } from "../../model/definition.js";
import { definitionEntry, definitionOf, entryOf } from "../../model/definition-entry.js";
import { VERSION } from "../../version.js";
import { hashOf } from "../run-store.js";
import type { ScenarioResult } from "../scenario-run.js";
import type { Task } from "../tasks.js";
import type { Address } from "./address.js";
import type { Parcel } from "./parcels.js";

export const PREFIX = "halocline";
/** A queue per version, so that no worker ever takes a run that it might compute differently. */
export const QUEUE_NAME: string = `runs-${VERSION}`;
const ID_DIGITS = 32;

export const keys = {
  model: (model: string): string => `${PREFIX}:model:${model}`,
  result: (run: string): string => `${PREFIX}:result:${run}`,
  /** The runs that finished studies of a model have left for the last of them to remove. */
  spent: (model: string): string => `${PREFIX}:spent:${model}`,
};

/**
 * A subscription ends with its process, however that dies, so subscribers also tell who is there. Channels are common
 * to all of a server's databases.
 */
export const channels = {
  workers: ({ server }: Address, version: string): string => `${PREFIX}:${server.db}:workers:${version}`,
  studies: ({ server }: Address, model: string): string => `${PREFIX}:${server.db}:studies:${model}`,
};

const values = z.record(z.string(), z.number());
const index = z.int().nonnegative();

export const jobSchema = z.strictObject({
  model: z.string().regex(/^[\da-f]+$/),
  task: z.union([
    z.strictObject({ values, steps: z.array(index).min(1), isWatched: z.boolean().optional() }),
    z.strictObject({ values, input: index }),
  ]),
});
export interface JobData {
  readonly model: string;
  readonly task: Task;
}

/** A worker's word that a run's result is there, or why it is not. */
export const newsSchema = z.object({
  run: z.string(),
  error: z.string().optional(),
  /** The faults of a model, or of values, that the worker refuses. */
  diagnostics: z
    .array(
      z
        .object({ file: z.string(), line: z.int(), column: z.int(), setting: z.string(), remedy: z.string() })
        .partial()
        .extend({ cause: z.string() }),
    )
    .optional(),
});

export function modelId(definition: Definition): string {
  return hashOf(definition).update(VERSION).digest("hex").slice(0, ID_DIGITS);
}

/** Of all that determines the result, so that a study which starts again asks for the jobs that are already there. */
export function runId({ model, task }: JobData): string {
  const sorted = (_: string, value: unknown): unknown =>
    typeof value === "object" && value && !Array.isArray(value)
      ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
      : value;
  // BullMQ keeps ids that are numbers for itself.
  return `run-${createHash("sha256").update(model).update(JSON.stringify(task, sorted)).digest("hex").slice(0, ID_DIGITS)}`;
}

export function packModel(definition: Definition): Parcel {
  return { head: entryOf(definition), parts: [...definition.files.values()] };
}

export function unpackModel({ head, parts }: Parcel, id: string): Definition {
  const entry = definitionEntry.safeParse(head).data;
  const definition = entry?.files.length === parts.length && definitionOf(entry, (place) => parts[place]);
  if (definition && modelId(definition) === id) return definition;
  throw new Error("the model in Redis is not the one that the job names");
}

const resultSchema = z.object({
  observed: index,
  seconds: z.number(),
  failure: z
    .object({
      time: z.number(),
      failure: z.looseObject({ reason: z.enum(["singular", "not finite", "diverged", "too slow"]), unknown: z.int() }),
    })
    .optional(),
  warnings: z.array(z.string()).optional(),
  rate: z.number().optional(),
});

/** Numbers travel as their eight bytes, so they arrive exactly, NaN included. */
export function packResult({ observations, states, ...rest }: ScenarioResult): Parcel {
  return {
    head: { observed: observations.length, ...rest },
    parts: [...observations, ...states].map(
      (array) => new Uint8Array(array.buffer, array.byteOffset, array.byteLength),
    ),
  };
}

export function unpackResult({ head, parts }: Parcel): ScenarioResult {
  const { observed, ...rest } = resultSchema.parse(head);
  const arrays = parts.map((bytes) => new Float64Array(bytes.buffer, bytes.byteOffset, bytes.length / 8));
  return { ...rest, observations: arrays.slice(0, observed), states: arrays.slice(observed) };
}

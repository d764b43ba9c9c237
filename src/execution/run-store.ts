import { createHash, type Hash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmdirSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { prepareFolder, writeAtomically } from "../formats/files.js";
import { decodeNpy, encodeNpy } from "../formats/npy.js";
import type { Definition } from "../model/definition.js";
import type { Values } from "../model/scenario.js";
import type { Executor } from "./executor.js";
import type { ScenarioResult } from "./scenario-run.js";

const RUN_FILE = /^run-[\da-f]{32}\.npy$/;

/** Of a model with all its inputs. Halocline's version is no part of it, so that stored work outlives an update. */
export function hashOf({ text, overrides, seed, files }: Definition): Hash {
  const hash = createHash("sha256").update(JSON.stringify([text, overrides, seed]));
  for (const [path, bytes] of files) hash.update(path).update(bytes);
  return hash;
}

/**
 * Keeps each finished run in a folder, under a hash of all that determines it. Training asks for the same runs in the
 * same order every time, so after an interruption it passes quickly over those that are there.
 */
export function storing(executor: Executor, folder: string, definition: Definition): Executor {
  const model = hashOf(definition);
  return {
    ...executor,
    async run(values: Values, steps: readonly number[], signal?: AbortSignal): Promise<ScenarioResult> {
      const path = join(
        folder,
        `run-${model
          .copy()
          .update(JSON.stringify([values, steps]))
          .digest("hex")
          .slice(0, 32)}.npy`,
      );
      const stored = existsSync(path) ? decodeNpy(readFileSync(path)) : undefined;
      if (stored) {
        executor.forget?.({ values, steps });
        return unpacked(stored.values, steps);
      }
      await prepareFolder(folder);
      const result = await executor.run(values, steps, signal);
      if (result.failure) return result;
      const joined = packed(result);
      writeAtomically(path, [encodeNpy({ shape: [joined.length], values: joined })]);
      return result;
    },
  };
}

/** The seconds that the run took and the number of its observations; then those, and its states, end to end. */
function packed({ seconds, observations, states }: ScenarioResult): Float64Array {
  const parts = [Float64Array.of(seconds, observations.length), ...observations, ...states];
  const joined = new Float64Array(parts.reduce((sum, { length }) => sum + length, 0));
  let at = 0;
  for (const part of parts) {
    joined.set(part, at);
    at += part.length;
  }
  return joined;
}

function unpacked(joined: Float64Array, steps: readonly number[]): ScenarioResult {
  const [seconds, observed] = joined;
  let at = 2;
  const take = (count: number, size: number): Float64Array[] =>
    Array.from({ length: count }, () => {
      at += size;
      return joined.subarray(at - size, at);
    });
  const observations = take(observed, steps[steps.length - 1] + 1);
  return { seconds, observations, states: take(steps.length + 1, (joined.length - at) / (steps.length + 1)) };
}

/** Removes the stored runs, and the folder if nothing else is in it. */
export function clearStore(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const file of readdirSync(folder)) if (RUN_FILE.test(file)) rmSync(join(folder, file));
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

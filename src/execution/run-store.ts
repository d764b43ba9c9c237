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
    close: () => executor.close(),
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
        // The states end to end, and then the seconds that they took.
        const size = (stored.values.length - 1) / (steps.length + 1);
        const states = Array.from({ length: steps.length + 1 }, (_, i) =>
          stored.values.subarray(i * size, (i + 1) * size),
        );
        return { states, seconds: stored.values[stored.values.length - 1] };
      }
      await prepareFolder(folder);
      const result = await executor.run(values, steps, signal);
      if (result.failure) return result;
      const joined = new Float64Array(result.states.length * result.states[0].length + 1).fill(result.seconds);
      for (const [i, state] of result.states.entries()) joined.set(state, i * state.length);
      writeAtomically(path, [encodeNpy({ shape: [joined.length], values: joined })]);
      return result;
    },
  };
}

/** Removes the stored runs, and the folder if nothing else is in it. */
export function clearStore(folder: string): void {
  if (!statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const file of readdirSync(folder)) if (RUN_FILE.test(file)) rmSync(join(folder, file));
  if (readdirSync(folder).length === 0) rmdirSync(folder);
}

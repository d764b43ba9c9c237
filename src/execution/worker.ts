// The entry point of a worker thread. It builds the model once, and then runs the scenarios that it is sent.
import { workerData } from "piscina";
import type { Definition } from "../model/definition.js";
import type { Values } from "../model/scenario.js";
import { buildSetup, type Setup } from "../model/setup.js";
import { runScenario, type ScenarioResult } from "./scenario-run.js";

const definition: Definition = workerData;
// Buffers arrive as plain byte arrays.
const files = new Map(Array.from(definition.files, ([path, bytes]) => [path, Buffer.from(bytes)]));
const setup: Setup = buildSetup({ ...definition, files });

export default function work({ values, steps }: { values: Values; steps: number[] }): Promise<ScenarioResult> {
  return runScenario(setup, values, steps, {});
}

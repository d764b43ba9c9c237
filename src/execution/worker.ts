// The entry point of a worker thread. It builds the model once, and then does the tasks that it is sent.
import { move, transferableSymbol, valueSymbol, workerData } from "piscina";
import { InputError } from "../errors.js";
import { buildSetup } from "../model/setup.js";
import { inTurns, type Performer, type Task } from "./tasks.js";
import type { ThreadReply } from "./threads.js";

let performer: Performer | undefined;

export default async function work(task: Task): Promise<ThreadReply | ReturnType<typeof move>> {
  try {
    performer ??= inTurns(buildSetup(workerData));
    const result = await performer.perform(task);
    // The states change hands, where a copy would hold up the thread that serves all the others.
    return move({ [transferableSymbol]: result.states.map(({ buffer }) => buffer), [valueSymbol]: result });
  } catch (error) {
    if (error instanceof InputError) return { diagnostics: error.diagnostics };
    throw error;
  }
}

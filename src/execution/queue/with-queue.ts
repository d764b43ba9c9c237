// The way into the queue for the rest of the package. BullMQ and ioredis load only from here, when one is named.
import type { Definition } from "../../model/definition.js";
import type { Control } from "../progress.js";
import type { ScenarioResult } from "../scenario-run.js";
import type { Performer, Task } from "../tasks.js";
import { parseAddress } from "./address.js";
import type { QueueClient } from "./client.js";

/** Workers come and go, so a study keeps this many runs on offer however few there are just now. */
const WIDTH = 256;

export interface QueueOptions extends Control {
  readonly queue?: string;
  /** The connection, once `withQueue` has made one. */
  readonly queueClient?: QueueClient;
}

async function connect(queue: string, { onProgress }: Control, warn?: (warning: string) => void): Promise<QueueClient> {
  const address = parseAddress(queue);
  const { QueueClient } = await import("./client.js");
  return QueueClient.connect(address, warn ?? ((stage) => onProgress?.({ stage, done: 0, total: 0 })));
}

/**
 * Lends `work` one connection for all its stages. That fails before any computing if the queue cannot be used, and it
 * keeps the results of early stages in Redis until the last has succeeded.
 */
export async function withQueue<Options extends QueueOptions, Result>(
  options: Options,
  work: (options: Options) => Promise<Result>,
  warn?: (warning: string) => void,
): Promise<Result> {
  if (options.queue === undefined || options.queueClient) return work(options);
  const queueClient = await connect(options.queue, options, warn);
  let hasSucceeded = false;
  try {
    const result = await work({ ...options, queueClient });
    hasSucceeded = true;
    return result;
  } finally {
    await queueClient.close(hasSucceeded);
  }
}

/** Outside `withQueue` it has a connection of its own, and takes it for success if none of its runs was let down. */
export async function onQueue(definition: Definition, queue: string, options: QueueOptions): Promise<Performer> {
  const client = options.queueClient ?? (await connect(queue, options));
  const model = client.modelOf(definition);
  const closing = new AbortController();
  const signals = new Map<AbortSignal | undefined, AbortSignal>([[undefined, closing.signal]]);
  let unfinished = 0;
  return {
    width: WIDTH,
    async perform(task: Task, signal?: AbortSignal): Promise<ScenarioResult> {
      if (signal && !signals.has(signal)) signals.set(signal, AbortSignal.any([signal, closing.signal]));
      unfinished++;
      const result = await client.perform(model, task, signals.get(signal) ?? closing.signal);
      unfinished--;
      return result;
    },
    forget: (task) => void model.note(task),
    async close(): Promise<void> {
      closing.abort(new Error("The executor is closed"));
      if (!options.queueClient) await client.close(unfinished === 0 && !options.signal?.aborted);
    },
  };
}

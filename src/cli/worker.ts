import { availableParallelism } from "node:os";
import { InputError } from "../errors.js";
import { ADDRESS_VARIABLE, parseAddress } from "../execution/queue/address.js";
import { serve } from "../execution/queue/serve.js";
import { counted } from "../wording.js";
import type { Flags, Reply } from "./flags.js";
import { inOneLine, print } from "./print.js";

/** Ctrl-C, and what a scheduler sends at the end of a job's time. A second one ends the process at once. */
const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

export async function workerCommand(flags: Flags): Promise<Reply> {
  const queue = flags.queue ?? (process.env[ADDRESS_VARIABLE] || undefined);
  if (queue === undefined) {
    const remedy = `Give --queue redis://HOST:PORT, or set ${ADDRESS_VARIABLE}.`;
    throw new InputError([{ cause: "a worker needs the address of a Redis server", remedy }]);
  }
  const address = parseAddress(queue);
  const stopping = new AbortController();
  const stop = (): void => stopping.abort();
  const log = (line: string): void => {
    if (!flags.quiet) print(process.stderr, `${new Date().toISOString()} ${inOneLine(line.replace(/\n */g, " "))}`);
  };
  for (const signal of STOP_SIGNALS) process.once(signal, stop);
  try {
    const { jobs = availableParallelism(), idle } = flags;
    const fullRuns = await serve(address, { jobs, idle, signal: stopping.signal, log });
    return { json: { fullRuns }, lines: [`This worker made ${counted(fullRuns, "full run")}.`] };
  } finally {
    for (const signal of STOP_SIGNALS) process.off(signal, stop);
  }
}

import { ADDRESS_VARIABLE } from "../execution/queue/address.js";
import { withQueue } from "../execution/queue/with-queue.js";
import type { RunOptions } from "../studies/results.js";
import type { Flags } from "./flags.js";
import { QUEUED_COMMANDS } from "./queue-options.js";

/** Lends `work` the queue that the user has named, if any. A flag beats the variable, so --jobs means this machine. */
export function withNamedQueue<Options extends RunOptions, Result>(
  name: string,
  { queue: given, jobs }: Flags,
  options: Options,
  warn: (warnings: readonly string[]) => void,
  work: (options: Options) => Promise<Result>,
): Promise<Result> {
  if (!QUEUED_COMMANDS.includes(name)) return work(options);
  if (given !== undefined && jobs !== undefined) warn(["With --queue, --jobs has no effect. Give it to each worker."]);
  const queue = given ?? ((jobs === undefined && process.env[ADDRESS_VARIABLE]) || undefined);
  return withQueue({ ...options, queue }, work, (warning) => warn([warning]));
}

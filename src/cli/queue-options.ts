import type { Command } from "commander";

export const QUEUED_COMMANDS: readonly string[] = "train run verify calibrate ensemble optimize pest worker".split(" ");

export function addQueueOptions(command: Command, wholeNumber: (least: number) => (text: string) => number): void {
  if (!QUEUED_COMMANDS.includes(command.name())) return;
  const isWorker = command.name() === "worker";
  const purpose = isWorker ? "the Redis server to take runs from" : "send full runs to the workers of a Redis server";
  command.option("--queue <redis://HOST:PORT>", `${purpose} (default: $HALOCLINE_QUEUE)`);
  if (!isWorker) return;
  command
    .option("--jobs <N>", "how many full runs go side by side (default: one per core)", wholeNumber(1))
    .option("--idle <SECONDS>", "stop after this long without work (default: never)", wholeNumber(1));
}

/** For messages that repeat what was typed, such as a flag that is misspelt. */
export function withoutPasswords(text: string): string {
  return text.replace(/(rediss?:\/*).*@/gi, "$1***@");
}

import { spawn } from "node:child_process";
import { fileURLToPath } from "node:url";
import { onTestFinished, vi } from "vitest";

const CLI = fileURLToPath(new URL("../../dist/cli.js", import.meta.url));

export const until = (isSo) => vi.waitUntil(isSo, { timeout: 100_000, interval: 5 });

/** It is ended with the test. */
export function startProgram(program, words, options = {}) {
  const child = spawn(program, words, options);
  const printed = { stdout: "", stderr: "" };
  for (const stream of Object.keys(printed)) child[stream].on("data", (text) => (printed[stream] += text));
  let hasEnded = false;
  const ended = new Promise((resolve) => child.on("close", (status) => resolve({ status, ...printed })));
  ended.then(() => (hasEnded = true));
  onTestFinished(() => child.kill("SIGKILL") && ended);
  const says = (pattern) =>
    until(() => {
      if (pattern.test(printed.stdout + printed.stderr)) return true;
      if (hasEnded) throw new Error(`${program} ended without ${pattern}:\n${printed.stdout}${printed.stderr}`);
      return false;
    });
  return { child, printed, ended, says };
}

/** The built command line. */
export const start = (words, options) => startProgram(process.execPath, [CLI, ...words], options);

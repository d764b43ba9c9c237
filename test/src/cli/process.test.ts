// What only a process of its own shows: flags and signals.
import { spawn } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { expect, onTestFinished, test, vi } from "vitest";
import { edited, folderWith, SECTION } from "../samples.js";

const CLI = fileURLToPath(new URL("../../../dist/cli.js", import.meta.url));

function start(...words) {
  const child = spawn(process.execPath, [CLI, ...words]);
  onTestFinished(() => child.kill("SIGKILL"));
  const printed = { stdout: "", stderr: "" };
  for (const stream of Object.keys(printed)) child[stream].on("data", (text) => (printed[stream] += text));
  return { child, ended: new Promise((resolve) => child.on("close", (status) => resolve({ status, ...printed }))) };
}

test.each([
  [["--outt", "x"], /unknown option '--outt'.*Did you mean --out/s],
  [["--set", "K"], /NAME=VALUE/],
  [["--seed", "1.5"], /whole number/],
  [["--out", ""], /Write a path/],
])("the flags %j exit with 2", async (flags, message) => {
  const { status, stdout, stderr } = await start("run", "m.yaml", ...flags, "--json").ended;
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
  expect(JSON.parse(stdout).error.message).toMatch(message);
});

test.skipIf(process.platform === "win32")("Ctrl-C exits with 130, and keeps the results so far", async () => {
  const path = folderWith({
    "m.yaml": `${edited(SECTION, { "end: 100 min": "end: 7000", "[8, 4]": "[16, 8]" })}output: { every: 1 }`,
  });
  const { child, ended } = start("simulate", path("m.yaml"), "--out", path("out"));
  await vi.waitUntil(() => existsSync(path("out/fields-0001.vtu")), { timeout: 100_000, interval: 10 });
  child.kill("SIGINT");
  expect(await ended).toEqual({
    status: 130,
    stdout: "",
    stderr: `error: Interrupted.\nThe results so far are in ${path("out")}.\nThe same command with "--resume" goes on from there.\n`,
  });
  expect(readFileSync(path("out/observations.csv"), "utf8").split("\n").length).toBeGreaterThan(144);
  expect(existsSync(path("out/report.html"))).toBe(true);
});

import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { prepareFile, readBytes, readOrdinaryFile, writeAtomically } from "../../../src/formats/files.js";
import { folderWith } from "../samples.js";

test("a write that fails halfway leaves the old file, and nothing else", () => {
  const path = folderWith({ "a.csv": "old" });
  function* chunks() {
    yield "half";
    throw Object.assign(new Error(), { code: "ENOSPC" });
  }
  expect(() => writeAtomically(path("a.csv"), chunks())).toThrow(/a.csv could not be written: the disk is full/);
  expect([readdirSync(path()), readFileSync(path("a.csv"), "utf8")]).toEqual([["a.csv"], "old"]);
});

test("a name without its ending gets a suggestion", async () => {
  await expect(readBytes(folderWith({ "henry.yaml": "" })("henry"))).rejects.toThrow(/Did you mean ".*henry.yaml"/);
});

test.skipIf(process.platform === "win32")("a pipe is neither waited for nor replaced", async () => {
  const pipe = folderWith()("pipe");
  execFileSync("mkfifo", [pipe]);
  await expect(prepareFile(pipe)).rejects.toThrow(/a pipe/);
  expect(() => readOrdinaryFile(pipe)).toThrow(/a pipe/);
});

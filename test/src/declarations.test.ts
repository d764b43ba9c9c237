import { spawnSync } from "node:child_process";
import { cpSync } from "node:fs";
import { expect, test } from "vitest";
import { folderWith } from "./samples.js";

const PROGRAM = `import { loadModel, simulate } from "halocline";
import { pod } from "halocline/rom";
const { summary } = await simulate(await loadModel("henry.yaml"));
export const sizes: number[] = [summary.nodes, pod([[1, 2]]).modes.length];
// @ts-expect-error
pod("text");
`;

test("a TypeScript program needs no other package's types to use both exports", () => {
  const path = folderWith({ "program.mts": PROGRAM });
  for (const part of ["package.json", "dist/types"])
    cpSync(part, path(`node_modules/halocline/${part}`), { recursive: true });
  const compiler = `${process.cwd()}/node_modules/typescript/bin/tsc`;
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  const options = { cwd: path(), encoding: "utf8" };
  expect(spawnSync(process.execPath, [compiler, ...flags, "program.mts"], options)).toMatchObject({
    stdout: "",
    status: 0,
  });
});

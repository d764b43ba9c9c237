import { truncateSync } from "node:fs";
import { afterEach, expect, test, vi } from "vitest";
import { InputError, loadModel } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { folderWith } from "../samples.js";

const model = ({ cells = "4, 1", conductivity = "1", time = "steady" } = {}) => `physics: flow
mesh: { box: { x: [0, 10], y: [0, 1], cells: [${cells}] } }
materials: [{ conductivity: ${conductivity}, thickness: 1 }]
boundaries: [{ where: left, head: 1 }]
time: ${time}
`;
const lines = (count, of) => Array.from({ length: count }, (_, i) => `  ${of(i + 1)}\n`).join("");
const withParameters = (first, count, of) => `${model()}parameters:\n  p0: ${first}\n${lines(count, of)}`;

afterEach(() => vi.unstubAllEnvs());

test.each([
  ["a long file", `${model()}#${"x".repeat(4e6)}`, /limit is 4000000/],
  ["deep lists", `${model()}description: ${"[".repeat(60)}${"]".repeat(60)}`, /limit of 50/],
  ["lists that are too deep to parse", `${model()}description: ${"[".repeat(2e4)}${"]".repeat(2e4)}`, /limit of 50/],
  ["many aliases", withParameters("&a 1", 1001, (i) => `p${i}: *a`), /aliases than the limit of 1000/],
  [
    "aliases of aliases",
    withParameters("&a0 [1]", 20, (i) => `p${i}: &a${i} [*a${i - 1}, *a${i - 1}]`),
    /limit of 1000/,
  ],
  ["parameters that double", withParameters("t", 60, (i) => `p${i}: p${i - 1} + p${i - 1}`), /limit of 5000/],
  ["parameters that wait", withParameters("p1", 150, (i) => `p${i}: ${i < 150 ? `p${i + 1}` : 1}`), /limit of 100\b/],
  ["a long formula", model({ conductivity: `1${" + 1".repeat(600)}` }), /longer than 2000/],
  ["many nodes", model({ cells: "3000, 3000" }), /limit is 2000000/],
  ["many steps", model({ time: "{ end: 1e9, step: 1 }" }), /more than 10000000 steps/],
  ["a mesh beyond the memory", model({ cells: "999, 999" }), /1000000 nodes need at least .* limit here is 0.01 GB/],
  ["series beyond the memory", model({ time: "{ end: 1e6, step: 1 }" }), /steps need at least .* limit here/],
])("%s is refused, and the limit named", async (_, text, message) => {
  vi.stubEnv("HALOCLINE_MEMORY_GB", "0.01");
  const error = await modelFrom(text).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toMatch(message);
});

test("hundreds of aliases, and a long chain of constants, are within the limits", async () => {
  expect((await modelFrom(withParameters("&a 7", 300, (i) => `p${i}: *a`))).parameters.p300).toBe(7);
  expect((await modelFrom(withParameters(1, 40, (i) => `p${i}: p${i - 1} + p${i - 1}`))).parameters.p40).toBe(2 ** 40);
});

test("a huge table is refused unread", async () => {
  const path = folderWith({ "m.yaml": model({ conductivity: "{ file: k.csv }" }), "k.csv": "" });
  truncateSync(path("k.csv"), 501e6);
  await expect(loadModel(path("m.yaml"))).rejects.toThrow(/limit of 500 MB/);
});

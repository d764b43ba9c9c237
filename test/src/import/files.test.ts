import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { InputError } from "../../../src/index.js";
import { start } from "../../support/processes.js";
import { randomNumbers } from "../../support/random.js";
import { deckOf } from "./decks.js";
import { folderOf, imported } from "./support.js";

const conditions = { sources: (x) => x === 0 && "0.005 0.01", pressures: (x, y) => x === 10 && `${1e4 * (1 - y)} 0` };
const DECK = deckOf({ conditions });
const LINES = DECK["block.inp"].trimEnd().split("\n");
const withMain = (lines) => ({ ...DECK, "block.inp": `${lines.join("\n")}\n` });
const lineOf = (opening) => LINES.findIndex((line) => line.startsWith(opening));
const textsOf = async (deck) => (await imported(deck)).files.map((file) => readFileSync(file, "utf8"));

async function command(deck, ...flags) {
  const cwd = folderOf(deck);
  return { cwd, ...(await start(["import", "SUTRA.FIL", ...flags], { cwd }).ended) };
}

it("reads inserted files, comments, commas, Fortran's exponents and Windows's line ends like a clean deck", async () => {
  const [from, to] = [lineOf("'NODE'"), lineOf("'ELEMENT'")];
  const nodes = LINES.slice(from, to).map((line) => line.replaceAll(" ", ", ").replace("0.25", "2.5D-1"));
  const lines = ["# A comment", ...LINES.slice(0, from), "@INSERT 60 'mesh/nodes.dat'", ...LINES.slice(to)];
  const deck = { ...DECK, "block.inp": lines.join("\r\n"), "mesh/nodes.dat": nodes.join("\r\n") };
  expect(await textsOf(deck)).toEqual(await textsOf(DECK));
});

it("writes a model that runs, with SUTRA's quantities in final.csv", async () => {
  const { cwd, status } = await command(DECK);
  expect(status).toBe(0);
  expect((await start(["simulate", "imported/model.yaml", "--out", "run"], { cwd }).ended).status).toBe(0);
  const [heading] = readFileSync(join(cwd, "run/final.csv"), "utf8").split("\n");
  expect(heading.split(",")).toEqual(expect.arrayContaining(["pressure", "concentration"]));
});

it("keeps a model that has been edited since", async () => {
  const { cwd } = await command(DECK);
  writeFileSync(join(cwd, "imported/model.yaml"), "mine");
  expect((await start(["import", "SUTRA.FIL"], { cwd }).ended).status).toBe(2);
  expect(readFileSync(join(cwd, "imported/model.yaml"), "utf8")).toBe("mine");
});

it.each([
  ["a word for a number", lineOf("'NODE'") + 3, "3 1 2 0 1 many", "14B"],
  ["a corner that is no node", LINES.length - 1, "10 10 11 99 21", "22"],
  ["a negative viscosity", lineOf("0 1 1e-9"), "0 1 1e-9 1000 0 0 -1", "9"],
])("%s exits with 2, names its dataset and line, and writes nothing", async (_, index, line, dataset) => {
  const { cwd, status, stderr } = await command(withMain(LINES.with(index, line)));
  expect(status).toBe(2);
  expect(stderr).toContain(`block.inp:${index + 1}`);
  expect(stderr).toContain(`dataset ${dataset}`);
  expect(existsSync(join(cwd, "imported/model.yaml"))).toBe(false);
});

const FREEZING = { version: 4, transport: "FREEZING", fluid: "0 4182 0.6 1000 20 0 1 0 2108 2.1 920", conditions };
const OWN_SOIL = { version: 4, modes: "'UNSATURATED' 'TRANSIENT' 'TRANSIENT'", conditions };
it.each([
  ["BCTIME", "dataset 17", withMain(LINES.with(lineOf("1 0.005"), "-1"))],
  ["lakes", "SUTRA.FIL:5", { ...DECK, "SUTRA.FIL": `${DECK["SUTRA.FIL"]}'LKIN' 55 'block.lkin'\n` }],
  ["freezing", "dataset 2A", deckOf({ ...FREEZING, region: ["'ARITHM'", "'NONE'", "'NONE'", "'NONE'", "0 3e5"] })],
  ["UDEF", "dataset 11B", deckOf({ ...OWN_SOIL, region: ["'NONE'", "'UDEF' 0", "'VGEN' 2 0"] })],
])("what %s leaves out is named, in the message and in the model", async (what, place, deck) => {
  const { cwd, status, stderr } = await command(deck);
  expect(status).toBe(1);
  for (const text of [stderr, readFileSync(join(cwd, "imported/model.yaml"), "utf8")]) {
    expect(text).toContain(what);
    expect(text).toContain(place);
  }
});

it("refuses a file that inserts itself", async () => {
  const deck = { ...withMain(LINES.toSpliced(4, 0, "@INSERT 60 'loop.dat'")), "loop.dat": "@INSERT 61 'loop.dat'\n" };
  await expect(imported(deck)).rejects.toThrow(InputError);
});

it("gives a model or a located error for a deck with one word changed, or one line lost", async () => {
  const random = randomNumbers(8);
  const pick = (items) => random.below(items.length);
  const WORDS = ["0", "-1", "1e300", "999999999", "'X'", "", "NaN", "1.5"];
  const outcomes = new Set();
  for (let trial = 0; trial < 200; trial++) {
    const index = pick(LINES);
    const words = LINES[index].split(" ");
    const changed = trial % 5 === 0 ? [] : [words.with(pick(words), WORDS[pick(WORDS)]).join(" ")];
    try {
      expect((await textsOf(withMain(LINES.toSpliced(index, 1, ...changed)))).slice(1).join()).not.toMatch(
        /NaN|Infinity/,
      );
      outcomes.add("model");
    } catch (error) {
      expect(error, `${index}: ${changed}`).toBeInstanceOf(InputError);
      expect(error.diagnostics[0].line, `${index}: ${changed}`).toBeGreaterThan(0);
      outcomes.add("error");
    }
  }
  expect(outcomes.size).toBe(2);
});

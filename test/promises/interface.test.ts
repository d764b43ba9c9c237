// Programs rely on these names. A line may be added to a list, with `npx vitest run test/promises -u`, and none removed.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { deckOf } from "../src/import/decks.js";
import { command, edited, folderWith, PLAN, SECTION } from "../src/samples.js";
import { start } from "../support/processes.js";

const asList = (lines: Iterable<string>) => `${[...new Set(lines)].sort().join("\n")}\n`;
const helpOf = async (...words) => (await start([...words, "--help"]).ended).stdout;

function keysOf(value, path: string): string[] {
  if (Array.isArray(value)) return [path, ...value.flatMap((item) => keysOf(item, `${path}[]`))];
  if (typeof value !== "object" || value === null) return [path];
  return Object.entries(value).flatMap(([key, inner]) => keysOf(inner, `${path}.${key}`));
}

test("the exports", async () => {
  const entries = Object.entries(JSON.parse(readFileSync("package.json", "utf8")).exports);
  const names = entries.flatMap(([entry, { types }]) => {
    const text = types ? readFileSync(types, "utf8") : "";
    const listed = Array.from(text.matchAll(/^export (?:type )?\{([^}]*)\}/gm), ([, list]) => list.split(","));
    const declared = Array.from(text.matchAll(/^export (?:declare )?\w+ (\w+)/gm), ([, name]) => name);
    return ["", ...listed.flat(), ...declared].map((name) => `${entry} ${name.replace(/^\s*type /, "").trim()}`.trim());
  });
  await expect(asList(names)).toMatchFileSnapshot("exports.txt");
});

test("the commands and their flags", async () => {
  const commands = Array.from((await helpOf()).matchAll(/^ {2}([a-z-]+) \[options\]/gm), ([, name]) => name);
  const flags: string[] = [];
  for (const name of commands)
    for (const [, flag] of (await helpOf(name)).matchAll(/^ {2}(--\S+(?: <\S+>)?)/gm)) flags.push(`${name} ${flag}`);
  await expect(asList(flags)).toMatchFileSnapshot("flags.txt");
});

test("the keys of the JSON", async () => {
  const ranged = edited(PLAN, {
    "Q: 500 m3/d": "Q: { value: 500, range: [100, 900] }\n  K: { value: 20, range: [10, 40] }",
    "conductivity: 20": "conductivity: K",
  });
  const path = folderWith({
    ...deckOf({ conditions: { pressures: (x) => x === 10 && "0 0" } }),
    "section.yaml": SECTION,
    "plan.yaml": `${ranged}
calibration: { vary: [K], data: [{ file: levels.csv, observation: level }] }
ensemble: { members: 20, thresholds: [{ observation: level, below: -3 }] }
optimization: { vary: [Q], maximize: Q, constraints: [level >= -3] }`,
    "levels.csv": "time,level\n1,-3\n4,-3.5\n10,-3.6\n",
    "rows.csv": "Q\n200\n",
    "points.csv": `x,y,k\n${Array.from({ length: 30 }, (_, i) => `${i % 6},${Math.floor(i / 6)},${Math.sin(i / 4)}`).join("\n")}`,
  });
  const out = path("out");
  const keys: string[] = [];
  for (const [name, input, flags] of [
    ["check", "section.yaml"],
    ["check", "missing.yaml"],
    ["run", "section.yaml", { out }],
    ["simulate", "section.yaml", { out }],
    ["adapt", "section.yaml", { out, verify: true }],
    ["train", "plan.yaml", { out: path("plan.rom") }],
    ["predict", "plan.rom", { fallback: true }],
    ["predict", "plan.rom", { scenarios: path("rows.csv") }],
    ["verify", "plan.rom"],
    ["verify", "plan.rom", { samples: 2 }],
    ["explore", "plan.rom", { out: path("plan.html") }],
    ...["calibrate", "ensemble", "optimize", "pest"].map((study) => [study, "plan.yaml", { out: path(study) }]),
    ["field", "points.csv"],
    ["import", "SUTRA.FIL", { out: path("imported") }],
  ]) {
    const { status, stdout, stderr } = await command(name, path(input), { ...flags, json: true, jobs: 1 });
    expect(status, stderr).toBe(input === "missing.yaml" ? 2 : 0);
    keys.push(...keysOf(JSON.parse(stdout), name));
  }
  await expect(asList(keys)).toMatchFileSnapshot("json-keys.txt");
});

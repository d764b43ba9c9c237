import { readdirSync, readFileSync } from "node:fs";
import { Ajv2020 } from "ajv/dist/2020.js";
import { expect, test } from "vitest";
import { keysPage, sectionsOfModel } from "../../scripts/model-reference.js";
import { dataset } from "../support/flows.js";

test("the list of keys is current; `npx vitest run test/promises -u` renews it", async () => {
  await expect(keysPage()).toMatchFileSnapshot("../../docs/keys.md");
});

test("the manual explains every key", () => {
  const pages = readdirSync("docs").filter((name) => name.endsWith(".md") && name !== "keys.md");
  const words = new Set(pages.flatMap((name) => readFileSync(`docs/${name}`, "utf8").split(/\W+/)));
  const keys = [...sectionsOfModel().keys()].flatMap((list) => Array.from(list.matchAll(/`(\w+)`/g), ([, key]) => key));
  expect(keys.filter((key) => !words.has(key))).toEqual([]);
});

test("the JSON Schema takes every example, and no misspelt key", () => {
  const fits = new Ajv2020({ strict: false }).compile(JSON.parse(readFileSync("dist/model.schema.json", "utf8")));
  const names = readdirSync("datasets").flatMap((file) => /^(.*)\.yaml$/.exec(file)?.[1] ?? []);
  expect(names.filter((name) => !fits(dataset(name)))).toEqual([]);
  expect(fits({ ...dataset("henry"), materials: [{ conductivty: 1 }] })).toBe(false);
});

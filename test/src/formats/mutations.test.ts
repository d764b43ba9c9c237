// Archives whose checksums hold, and whose contents have been changed.
import { readFileSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { decodeNpy, encodeNpy } from "../../../src/formats/npy.js";
import { readParameterFile } from "../../../src/formats/pest/model-files.js";
import { packZip, unpackZip } from "../../../src/formats/zip.js";
import { adapt, InputError, loadModel, loadSurrogate, predict, SolveError, simulate } from "../../../src/index.js";
import { type Random, randomNumbers } from "../../support/random.js";
import { folderWith } from "../samples.js";
import { expectNoCrash } from "./mesh-samples.js";

const stored = (name: string) => `test/promises/format-1/${name}`;
const VALUES = [0, -1, 0.5, 1e9, 1e300, "", "x", null, [], {}, undefined];
const NUMBERS = [Number.NaN, Infinity, -1, 0.5, 1e9, 1e300];

function changeJson(value, random: Random) {
  const keys = Object.keys(value);
  const key = keys[random.below(keys.length)];
  const inner = value[key];
  if (typeof inner === "object" && inner && Object.keys(inner).length > 0 && random.below(5) > 0)
    return `${key}.${changeJson(inner, random)}`;
  value[key] = VALUES[random.below(VALUES.length)];
  return `${key} = ${JSON.stringify(value[key])}`;
}

/** Changes one value of a JSON member or of an array, or an array's length. */
function mutant(bytes: Buffer, random: Random) {
  const files = Object.fromEntries(unpackZip(bytes));
  const ending = random.below(2) ? ".json" : ".npy";
  const names = Object.keys(files).filter(
    (name) => name.endsWith(ending) && (ending === ".json" || decodeNpy(files[name])),
  );
  const name = names[random.below(names.length)];
  let change: string;
  if (ending === ".json") {
    const json = JSON.parse(Buffer.from(files[name]).toString());
    change = changeJson(json, random);
    files[name] = Buffer.from(JSON.stringify(json));
  } else {
    const { shape, values } = decodeNpy(files[name]);
    const number = NUMBERS[random.below(NUMBERS.length + 1)];
    change = String(number);
    const changed =
      number === undefined ? values.slice(1) : values.map((old, i) => (i === values.length >> 1 ? number : old));
    files[name] = encodeNpy({ shape: number === undefined ? [changed.length] : shape, values: changed });
  }
  return { bytes: packZip(files), change: `${name}: ${change}` };
}

async function surprisesOf(name: string, trials: number, run) {
  const random = randomNumbers(trials);
  const path = folderWith();
  const surprises: string[] = [];
  for (let trial = 0; trial < trials; trial++) {
    const { bytes, change } = mutant(readFileSync(stored(name)), random);
    writeFileSync(path("checkpoint.zip"), bytes);
    try {
      const { fields, observations } = await run(path);
      if (![fields.head, fields.concentration, observations.wedge].every((values) => values.every(Number.isFinite)))
        surprises.push(`${change}: not finite`);
    } catch (error) {
      if (!(error instanceof SolveError || error instanceof InputError)) surprises.push(`${change}: ${error}`);
    }
  }
  return surprises;
}

test.each(["galerkin.rom", "neural.rom"])("a changed %s gives finite results or an error of ours", async (name) => {
  expect(await surprisesOf(name, 150, async (path) => predict(await loadSurrogate(path("checkpoint.zip"))))).toEqual(
    [],
  );
});

test.each([
  ["simulate", simulate],
  ["adapt", adapt],
])("so does a changed checkpoint of %s", async (name, command) => {
  const model = await loadModel(stored("model.yaml"));
  expect(
    await surprisesOf(`${name}-checkpoint.zip`, 40, (path) => command(model, { out: path(), resume: true })),
  ).toEqual([]);
});

test("any array comes back from its .npy bit for bit", () => {
  const roundTrip = (values: Float64Array) => {
    expect(decodeNpy(encodeNpy({ shape: [values.length], values }))).toEqual({ shape: [values.length], values });
  };
  fc.assert(fc.property(fc.float64Array(), roundTrip), { seed: 1964 });
});

test("a damaged file of PEST's parameters gives finite values or a located error", () => {
  expectNoCrash(Buffer.from("single point\nk 1.25D+01 1.0 0.0\nss 3e-5\n"), (bytes) =>
    expect(readParameterFile("a.par", bytes.toString(), ["k", "ss"]).every(Number.isFinite)).toBe(true),
  );
});

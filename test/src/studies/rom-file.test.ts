import { readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import { decodeNpy, encodeNpy } from "../../../src/formats/npy.js";
import { packZip, unpackZip } from "../../../src/formats/zip.js";
import { InputError, loadSurrogate, predict, saveSurrogate, train } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { diagnosticsOf, edited, folderWith, PLAN } from "../samples.js";

const RATES = "time,Q\n0,100\n4,700\n";
const text = edited(PLAN, { "pumping: Q": "pumping: { file: data/rates.csv }" });
const { surrogate } = await train(await modelFrom(text, { "data/rates.csv": RATES }));
const levels = (await predict(surrogate)).observations;

async function saved() {
  const path = folderWith();
  await saveSurrogate(surrogate, path("a.rom"));
  const load = (bytes) => {
    writeFileSync(path("b.rom"), bytes);
    return loadSurrogate(path("b.rom"));
  };
  return { bytes: readFileSync(path("a.rom")), load };
}

function withManifest(bytes, change) {
  const files = Object.fromEntries(unpackZip(bytes));
  const manifest = JSON.parse(Buffer.from(files["manifest.json"]).toString());
  change(manifest);
  return packZip({ ...files, "manifest.json": Buffer.from(JSON.stringify(manifest)) });
}

test("a .rom file works alone, once its model and tables are gone", async () => {
  const { bytes, load } = await saved();
  expect((await predict(await load(bytes))).observations).toEqual(levels);
});

test("a truncated one is refused", async () => {
  const { bytes, load } = await saved();
  for (const length of [0, 3, bytes.length >> 1, bytes.length - 1])
    expect(await diagnosticsOf(load(bytes.subarray(0, length)))).toMatchObject([
      { file: expect.stringMatching(/b.rom$/), cause: expect.stringContaining("truncated") },
    ]);
});

test("a flipped bit is refused, or changes nothing", async () => {
  const { bytes, load } = await saved();
  const spread = Array.from({ length: 60 }, (_, i) => Math.floor((i * bytes.length) / 60));
  const directory = Array.from({ length: 90 }, (_, i) => bytes.length - 1 - i);
  for (const place of [...spread, ...directory]) {
    const damaged = Buffer.from(bytes);
    damaged[place] ^= 1 << (place % 8);
    const loaded = await load(damaged).catch((error) => expect(error).toBeInstanceOf(InputError) && undefined);
    if (loaded) expect((await predict(loaded)).observations).toEqual(levels);
  }
});

test("its model cannot read a file from the disk", async () => {
  const { bytes, load } = await saved();
  const outside = folderWith({ "rates.csv": RATES })("rates.csv");
  const altered = withManifest(bytes, ({ model }) => {
    model.text = edited(model.text, { "data/rates.csv": outside });
  });
  expect(await diagnosticsOf(load(altered))).toMatchObject([{ cause: `${outside} is not among the model's files` }]);
});

test("a newer format asks for an update", async () => {
  const { bytes, load } = await saved();
  const newer = withManifest(bytes, (manifest) => manifest.format++);
  expect(await diagnosticsOf(load(newer))).toMatchObject([{ remedy: "Update Halocline." }]);
});

test("an array has the layout of NumPy's format 1.0", () => {
  const array = { shape: [2], values: Float64Array.of(1, -2) };
  const bytes = Buffer.from(encodeNpy(array));
  const dictionary = "{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }";
  expect(bytes.toString("latin1", 0, 128)).toBe(`\x93NUMPY\x01\x00\x76\x00${dictionary.padEnd(117)}\n`);
  expect(bytes.toString("hex", 128)).toBe("000000000000f03f00000000000000c0");
  expect([decodeNpy(bytes), decodeNpy(bytes.subarray(0, -1))]).toEqual([array, undefined]);
});

import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { fieldCommand } from "../../src/cli/field.js";
import { DIMENSIONS } from "../../src/model/units.js";
import { readTargets } from "../../src/studies/field-targets.js";
import { hasReferenceData, read, referenceFile } from "../model/data/context.js";

const folder = mkdtempSync(join(tmpdir(), "halocline-field-"));
afterAll(() => rmSync(folder, { recursive: true }));
const saved = (name, text) => {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
};
const data = saved("k.csv", "x (m),y (m),K (ft/d)\n0,0,10\n100,0,20\n0,100,40\n100,100,5\n50,25,100");
const GIVEN = { log: true, partialSill: 1, range: 80 };
const readBack = (path) => read({}, readFileSync(path), { expectation: { dimension: DIMENSIONS.velocity } });

test.skipIf(!hasReferenceData)(
  "Meuse gives gstat's variogram and fit, and the known cross-validation error",
  async () => {
    const { json } = await fieldCommand(referenceFile("kriging/meuse.csv"), { column: "zinc", log: true });
    expect(json.bins).toHaveLength(15);
    expect([0, 1, 14].map((bin) => [json.bins[bin].pairs, json.bins[bin].semivariance])).toEqual([
      [57, expect.closeTo(0.1234479, 6)],
      [299, expect.closeTo(0.2162185, 6)],
      [415, expect.closeTo(0.5748227, 6)],
    ]);
    expect(json.variogram.nugget).toBeCloseTo(0.05066, 4);
    expect(json.variogram.partialSill).toBeCloseTo(0.59061, 4);
    expect(json.variogram.range).toBeCloseTo(897.0, 0);
    expect(json.crossValidation.rmse).toBeCloseTo(0.3918, 4);
  },
);

test("a grid and its realisations read back as a material value, in their unit", async () => {
  const out = join(folder, "grid");
  await fieldCommand(data, { ...GIVEN, out, cell: [25], realisations: 3 });
  await fieldCommand(data, { ...GIVEN, out, cell: [25], realisations: 2 });
  expect(readdirSync(out)).toEqual(["kriged.csv", "realisation-001.csv", "realisation-002.csv", "variogram.csv"]);
  const fields = readdirSync(out)
    .slice(0, 3)
    .map((name) => readBack(join(out, name)));
  for (const { at } of fields) expect(at(50, 25, 0)).toBeCloseTo(30.48, 10);
  expect(new Set(fields.map(({ at }) => at(25, 75, 0))).size).toBe(3);
});

test("points in another unit are converted", async () => {
  const out = join(folder, "points");
  await fieldCommand(data, { ...GIVEN, out, at: saved("at.csv", "name,X (km),Y (km)\nA,0.1,0") });
  const [, row] = readFileSync(join(out, "kriged.csv"), "utf8").split("\n");
  expect(row.split(",").map(Number)).toEqual([100, 0, expect.closeTo(20, 10), 0]);
});

test("messages name the command's own options", async () => {
  await expect(fieldCommand(saved("two.csv", "x,y,a,b\n0,0,1,2"), {})).rejects.toThrow("--column a");
  await expect(fieldCommand(data, { cell: [10] })).rejects.toThrow("--out");
  await expect(fieldCommand(data, { ...GIVEN, range: -1 })).rejects.toThrow("range cannot be -1");
  await expect(fieldCommand(data, { ...GIVEN, out: folder, cell: [1e-3] })).rejects.toThrow("larger cell");
});

test("a mesh's places are its cells' centres, and data in plan serve a volume", async () => {
  const cells = { starts: Int32Array.of(0, 4), indices: Int32Array.of(0, 1, 2, 3) };
  const mesh = { geometry: "volume", x: [0, 4, 0, 0], y: [0, 0, 8, 0], z: [0, 0, 0, 12], cells };
  const { points, columns } = await readTargets({ data: {} }, { axes: ["x", "y"] }, "m", mesh);
  expect(points).toEqual([[1, 2, 0]]);
  expect(columns.at(-1)).toEqual({ name: "z (m)", values: [3] });
});

// Decks that come with SUTRA's results, in the folder "sutra" of the reference data.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { importSutra, loadModel, simulate } from "../../../src/index.js";
import { figure, sum } from "../../support/measures.js";
import { folderOf } from "./support.js";

const DATA = process.env.HALOCLINE_REFERENCE_DATA;

/** The pressure and the carried field at the last time of a .nod file. */
function lastResults(file: string) {
  const lines = readFileSync(file, "utf8").trimEnd().split(/\r?\n/);
  const heading = lines.findLastIndex((line) => line.startsWith("##"));
  const column = lines[heading].split(/\s+/).indexOf("Pressure") - 1;
  const rows = lines.slice(heading + 1).map((line) => line.trim().split(/\s+/).map(Number));
  return [column, column + 1].map((index) => rows.map((row) => row[index]));
}

function rmseOverRange(ours: Float64Array, theirs: number[]) {
  const rmse = Math.sqrt(sum(theirs.map((value, node) => (ours[node] - value) ** 2)) / theirs.length);
  return rmse / (Math.max(...theirs) - Math.min(...theirs) || 1);
}

it.skipIf(!DATA).each([
  ["henry", "henry/Henry2D", 0.01],
  ["henry-v22", "henry/Henry2D", 0.01],
  ["island2d", "island2d/Island2D", 0.02],
  ["rocky", "rocky/Rocky2D_irregular", 0.01],
  ["rebuilt-theis", "rebuilt-theis/theis", 0.01],
  ["rebuilt-radial-solute", "rebuilt-radial-solute/radial-solute", 0.01],
  ["rebuilt-radial-energy", "rebuilt-radial-energy/radial-energy", 0.01],
  // Its temperatures carry the error of SUTRA's steps without iteration: see docs/sutra.md.
  ["rebuilt-ates", "rebuilt-ates/ates", 0.02, ["pressure"]],
])("%s gives SUTRA's last results", async (deck, results, limit, compared = ["pressure", "carried"]) => {
  const { file, omissions } = await importSutra(join(DATA, "sutra", deck), { out: folderOf() });
  const { fields } = await simulate(await loadModel(file));
  const [pressure, carried] = lastResults(join(DATA, "sutra", `${results}.nod`));
  const errors = {
    pressure: figure(`${deck} pressure`, rmseOverRange(fields.pressure, pressure)),
    carried: figure(`${deck} carried`, rmseOverRange(fields.concentration ?? fields.temperature, carried)),
  };
  expect(omissions).toEqual([]);
  for (const field of compared) expect(errors[field], field).toBeLessThan(limit);
});

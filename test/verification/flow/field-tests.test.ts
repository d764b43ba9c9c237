// Pumping tests of Kruseman and de Ridder, against the fits that TTim publishes.
import { describe, expect, it } from "vitest";
import { calibrate } from "../../../src/index.js";
import { hasReferenceData, referenceFile } from "../../model/data/context.js";
import { figure } from "../../support/measures.js";
import { flowModel, piezometers, rectangle, relative } from "./support.js";

const logarithmic = (value, low, high) => ({ value, range: [low, high], scale: "log" });
const AQUIFER = { K: logarithmic(20, 5, 300), Ss: logarithmic(1e-4, 5e-6, 1e-3) };

async function fitted({ thickness, pumping, end, files, timeUnit, parameters = AQUIFER, leaks = [] }) {
  const distances = Object.keys(files);
  const model = await flowModel({
    mesh: {
      polygon: { outline: rectangle(-8000, 8000, -8000, 8000), size: 1000, refine: [{ around: "pump", size: 2 }] },
    },
    parameters,
    materials: [{ conductivity: "K", specificStorage: "Ss", thickness }],
    boundaries: [{ where: "outline", head: 0 }, ...leaks],
    wells: [{ name: "pump", at: [0, 0], radius: 0.2, pumping }],
    initial: { head: 0 },
    time: { end, step: "0.5 s", growth: 1.05 },
    observations: piezometers(Object.fromEntries(distances.map((r) => [`p${r}`, [Number(r), 0]]))),
    calibration: {
      data: distances.map((r) => ({ observation: `p${r}`, file: referenceFile(`pumping/${files[r]}.txt`), timeUnit })),
    },
  });
  return calibrate(model);
}

describe.skipIf(!hasReferenceData)("calibration finds the published aquifer", () => {
  it("at Oude Korendijk", async () => {
    const files = { 30: "piezometer_h30", 90: "piezometer_h90" };
    const { parameters, rmse, fullRuns } = await fitted({
      thickness: 7,
      pumping: 788,
      end: "850 min",
      files,
      timeUnit: "min",
    });
    figure("Oude Korendijk full runs", fullRuns);
    expect(relative(figure("Oude Korendijk K", parameters.K), 66.086)).toBeLessThan(0.02);
    expect(relative(figure("Oude Korendijk Ss", parameters.Ss), 2.541e-5)).toBeLessThan(0.06);
    expect(figure("Oude Korendijk RMSE", rmse)).toBeLessThan(0.052);
  });

  it("at Dalem, under an aquitard", async () => {
    const { parameters, rmse, fullRuns } = await fitted({
      thickness: 37,
      pumping: 761,
      end: 0.34,
      files: Object.fromEntries([30, 60, 90, 120].map((r) => [r, `dalem_p${r}`])),
      timeUnit: "d",
      parameters: { ...AQUIFER, c: logarithmic(1000, 50, 5000) },
      leaks: [{ generalHead: { head: 0, resistance: "c" } }],
    });
    figure("Dalem full runs", fullRuns);
    expect(relative(figure("Dalem K", parameters.K), 45.332)).toBeLessThan(0.03);
    expect(relative(figure("Dalem Ss", parameters.Ss), 4.762e-5)).toBeLessThan(0.06);
    expect(relative(figure("Dalem resistance", parameters.c), 331.1)).toBeLessThan(0.15);
    expect(relative(figure("Dalem RMSE", rmse), 0.005917)).toBeLessThan(0.03);
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { loadSurrogate, predict, saveSurrogate, train, verify } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { folderWith } from "../samples.js";

/** Narrow pulses that travel far, fed by an inlet whose fixed value moves. */
const column = (scheme, reduction) => ({
  physics: "transport",
  mesh: { box: { x: [0, 400], z: [0, 1], cells: [800, 1], element: "quadrilateral" } },
  velocity: [1, 0],
  materials: [{ porosity: 0.3, diffusion: 0.0005 }],
  boundaries: [{ name: "inlet", where: "left", fixedConcentration: "0.2 * (1 - exp(-t / 50))" }],
  initial: { concentration: "exp(-((x - 15) / 1.2) ^ 2)" },
  time: { end: 360, step: 0.25, scheme },
  observations: [{ name: "far", at: [370, 0.5], field: "concentration" }],
  reduction: { snapshots: { every: 0.5 }, ...reduction },
});

describe.each(["crank-nicolson", "bdf2"])("a front that travels far, under %s", async (scheme) => {
  const tolerance = 1e-4;
  const { surrogate } = await train(await modelFrom(column(scheme, { tolerance })));

  test("meets with local bases a tolerance that the largest single basis misses", async () => {
    const single = await train(await modelFrom(column(scheme, { tolerance, modes: 120 })));
    expect(single.summary.toleranceMet).toBe(false);
    const { summary, full, reduced } = await verify(surrogate);
    const { nrmse } = summary.errors.concentration;
    expect(nrmse).toBeLessThan(tolerance);
    expect(summary.modes.concentration).toBeLessThan(100);
    expect(summary.estimate.concentration).toBeGreaterThan(0.5 * nrmse);
    expect(summary.estimate.concentration).toBeLessThan(10 * nrmse);
    expect(Math.max(...full.observations.far)).toBeGreaterThan(0.05);
    for (const [step, value] of full.observations.far.entries())
      expect(Math.abs(reduced.observations.far[step] - value)).toBeLessThan(20 * tolerance);
  });

  test("comes back from its file, and says in its report that the run is split", async () => {
    const path = folderWith();
    await saveSurrogate(surrogate, path("m.rom"));
    const [before, after] = [
      await predict(surrogate),
      await predict(await loadSurrogate(path("m.rom")), { out: path("out") }),
    ];
    expect([after.fields, after.summary.estimate]).toEqual([before.fields, before.summary.estimate]);
    expect(readFileSync(path("out/report.html"), "utf8").includes("parts with a basis each")).toBe(true);
  });
});

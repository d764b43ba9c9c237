import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, it, onTestFinished } from "vitest";
import { parse } from "yaml";
import { run, train, verify } from "../../../src/index.js";
import { figure } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { DISCRETIZATIONS, relative, solved } from "./support.js";

const dataset = (name) => readFileSync(new URL(`../../../datasets/${name}`, import.meta.url), "utf8");
const withSize = (entries, size) => ({ ...entries, mesh: { polygon: { ...entries.mesh.polygon, size } } });

describe("the pumping test", () => {
  const entries = parse(dataset("pumping-test.yaml"));

  // By 15 days the slowest mode has decayed by e⁻¹⁴, so a few growing steps reach the same state.
  it.each(DISCRETIZATIONS.flatMap((each) => [35, 70, 140].map((size) => [each, size])))(
    "draws the well down by 6.211 m: %s, %d m",
    async (discretization, size) => {
      const { last } = await solved({ ...withSize(entries, size), discretization, time: { end: 15, step: 0.75 } });
      expect(relative(figure(`drawdown, ${discretization}, ${size} m`, -last.inWell), 6.211)).toBeLessThan(0.01);
      figure("its error", relative(-last.inWell, 6.211));
    },
  );

  it("has a surrogate within 4.2e-5 m", async () => {
    const { summary } = await run(await modelFrom(entries));
    expect(figure("surrogate's largest error", summary.errors?.head.maxAbsolute ?? NaN)).toBeLessThanOrEqual(4.2e-5);
  });
});

it.each(DISCRETIZATIONS)("predicts the well field under pumping it never saw: %s", async (discretization) => {
  const folder = mkdtempSync(join(tmpdir(), "halocline-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const schedule = join(folder, "rates.csv");
  writeFileSync(schedule, "time,rate\n0,0\n10.25,18000\n40,2000\n70,12000\n");

  const entries = { ...withSize(parse(dataset("well-field.yaml")), 200), discretization };
  const files = { "well-field-conductivity.csv": dataset("well-field-conductivity.csv") };
  const { surrogate } = await train(await modelFrom(entries, files));
  for (const [label, parameters] of Object.entries({
    rates: { Q1: 20000, Q2: 0, Q3: 1000 },
    schedules: { Q1: "8000 * (1 + sin(t / 3))", Q2: schedule, Q3: 0 },
  })) {
    const { summary } = await verify(surrogate, { parameters });
    const error = figure(`well field, ${label}, ${discretization}`, summary.errors?.head.nrmse ?? NaN);
    expect(error).toBeLessThanOrEqual(entries.reduction.tolerance);
  }
});

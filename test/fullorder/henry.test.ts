import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { transect } from "../../fullorder/mesh/transect.js";
import { isochlorObservation } from "../../fullorder/observations/isochlor.js";
import { Unknowns } from "../../fullorder/unknowns.js";
import { outputReader } from "../../numerics/terms/outputs.js";
import { henry, rectangle, simulate } from "../support/aquifers.js";
import { distance, figure, largest } from "../support/measures.js";

const REFERENCE = process.env.HALOCLINE_REFERENCE_DATA;

/** Where the 25, 50 and 75% isochlors of a spectral solution cross each of 21 heights. */
function referenceIsochlors(name: string) {
  const text = readFileSync(join(REFERENCE ?? "", "benchmarks", "henry_recomputed_isochlors.csv"), "utf8");
  const [header, ...rows] = text.split(/\r?\n/).map((line) => line.split(","));
  return rows
    .filter(([first]) => first === name)
    .flatMap((row) =>
      [25, 50, 75].map((percent) => ({
        level: 0.35 * percent,
        x: Number(row[header.indexOf(`x${percent}`)]),
        z: Number(row[header.indexOf("z")]),
      })),
    );
}

// Pinder's case is given as a = Q/(K·d·Δρ/ρ) = 0.263 and b = θ·D/Q = 0.035.
const PINDER_INFLOW = 0.263 * 864 * 0.025;

const uniform = rectangle(2, 1, 80, 40);
// Columns narrow from 37 mm inland to 13 mm at the sea.
const graded = { ...uniform, x: uniform.x.map((x) => x + (x * (2 - x)) / 4) };

describe.skipIf(!REFERENCE).each([
  ["uniform", uniform],
  ["graded", graded],
])("the steady Henry problem on 80 × 40 %s cells", (spacing, mesh) => {
  it.each([
    ["standard_dim_uniform", 5.702, 1.62925],
    ["pinder", PINDER_INFLOW, (0.035 * PINDER_INFLOW) / 0.35],
    ["modified_dim_uniform", 2.851, 1.62925],
  ])("has its isochlors within 0.01 m of the reference: %s", (name, inflow, diffusion) => {
    const subject = henry(mesh, { inflow, diffusion });
    const { state } = simulate(subject);
    const points = referenceIsochlors(name);
    const outputs = points.map(({ z, level }) =>
      isochlorObservation("", subject.grid, new Unknowns(subject), transect(mesh, "x", [0, 0, z]), level),
    );
    const found = new Float64Array(outputs.length);
    outputReader(outputs)(state, found);
    expect(found).toHaveLength(63);
    const misses = points.map(({ x }, i) => found[i] - x);
    if (name === "pinder" && mesh === uniform) {
      // At the top, c falls to 25% within 5 mm of the sea, which a cell of 25 mm cannot show. The graded mesh can.
      const [outlet] = misses.splice(
        points.findIndex(({ z, level }) => z === 1 && level < 10),
        1,
      );
      figure("Henry pinder, uniform, the 25% isochlor at the top", outlet);
    }
    expect(figure(`Henry ${name}, ${spacing}`, largest(misses))).toBeLessThan(0.01);
  });
});

it.each([true, false])("finds the steady state that a long run ends in (sea fixed: %s)", (seaIsFixed) => {
  const mesh = rectangle(2, 1, 20, 10);
  const times = Array.from({ length: 25 }, (_, step) => 1e-3 * 1.6 ** step);
  const transient = simulate(henry(mesh, { seaIsFixed, duration: times[24] }), times);
  expect(distance(simulate(henry(mesh, { seaIsFixed })).state, transient.state)).toBeLessThan(1e-7);
});

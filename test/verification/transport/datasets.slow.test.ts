import { readFileSync } from "node:fs";
import { expect, it } from "vitest";
import { parse } from "yaml";
import { loadModel, run, simulate } from "../../../src/index.js";
import { figure, largest, sum } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { benchmark, REFERENCE } from "./support.js";

const dataset = (name: string) => parse(readFileSync(`datasets/${name}.yaml`, "utf8"));

it.each([
  ["henry", 25, "finalRmse", 0.06],
  ["elder", 20, "finalRelative", 1e-3],
] as const)("the surrogate of %s, with %i modes, has a %s of at most %d", async (name, modes, measure, bound) => {
  const { summary } = await run(await loadModel(`datasets/${name}.yaml`));
  expect(summary.modes?.concentration).toBe(modes);
  expect(figure(`${name} ${measure}`, summary.errors?.concentration[measure] ?? Number.NaN)).toBeLessThanOrEqual(bound);
});

it("stabilisation removes the undershoot of Elder's problem on a coarse mesh", async () => {
  const elder = dataset("elder");
  elder.mesh.box.cells = [44, 25];
  elder.materials[0].diffusion = 0.308;
  elder.time.step = 25;
  const solve = async (stabilization: string) =>
    (await simulate(await modelFrom({ ...elder, solver: { stabilization } }))).summary;
  const [plain, stabilised] = [await solve("none"), await solve("upwind")];
  expect(figure("Elder undershoot", plain.undershoot ?? 0)).toBeGreaterThan(0.01);
  expect(
    figure("Elder undershoot, stabilised", largest([stabilised.undershoot ?? 1, stabilised.overshoot ?? 1])),
  ).toBeLessThan(1e-8);
});

it.skipIf(!REFERENCE)("HYDROCOIN's contours lie near those of SEAWAT and MOCDENSE", async () => {
  const published = benchmark("hydrocoin_seawat_mocdense_contours");
  const stations = [0.05, 0.1, 0.2, 0.3].flatMap((c) =>
    [400, 450, 500, 550, 600, 650, 700, 750, 800, 850].map((x) => ({ c, x })),
  );
  /** The height of a code's contour, between its nearest points on either side. */
  const heights = (code: string) =>
    stations.map(({ c, x }) => {
      const line = published
        .filter((row) => row.code === code && Number(row.c) === c)
        .map((row) => [Number(row.x), Number(row.z)])
        .sort(([a], [b]) => a - b);
      const next = line.findIndex(([at]) => at > x);
      const [[left, from], [right, to]] = [line[next - 1], line[next]];
      return from + ((to - from) * (x - left)) / (right - left);
    });
  const observations = stations.map(({ c, x }, i) => ({ name: `p${i}`, isochlor: 280 * c, along: { x } }));
  const { summary } = await simulate(await modelFrom({ ...dataset("hydrocoin"), observations }));
  const ours = observations.map(({ name }) => summary.observations?.[name] ?? Number.NaN);
  const apart = (label: string, first: number[], second: number[]) => {
    const gaps = first.map((height, i) => Math.abs(height - second[i]));
    return { mean: figure(`${label}, mean`, sum(gaps) / gaps.length), most: figure(`${label}, most`, largest(gaps)) };
  };
  apart("SEAWAT from MOCDENSE", heights("SEAWAT"), heights("MOCDENSE"));
  for (const code of ["SEAWAT", "MOCDENSE"]) {
    // Those codes hold the salt in a tight layer under the base, which lets less in. A tenth of the depth is allowed.
    expect(apart(`HYDROCOIN from ${code}`, ours, heights(code)).mean).toBeLessThan(30);
  }
  expect(summary.budget?.solute).toBeLessThan(1e-6);
});

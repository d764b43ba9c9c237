import { expect, it } from "vitest";
import { dataset } from "../../support/flows.js";
import { distance, figure, largest } from "../../support/measures.js";
import { relative } from "../flow/support.js";
import { solved } from "./support.js";

const DELTA = 0.025;
const coastal = (x: number[], cells: number, changes) => ({
  physics: "sharp-interface",
  fluid: { density: 1000, seaDensity: 1025 },
  mesh: { box: { x, y: [0, 10], cells: [cells, 1], element: "quadrilateral" } },
  ...changes,
});

it("Keulegan's interface rotates with its toe at √(D·K·δ·t/θ)", async () => {
  const { at } = await solved({ ...dataset("keulegan"), observations: [{ name: "toe", toe: { y: 5 } }] });
  const errors = [1, 10, 20].map((day) => relative(at("toe", day), Math.sqrt(400 + 32.52 * day)));
  figure("Keulegan toe, m", at("toe", 20));
  expect(figure("Keulegan toe", largest(errors))).toBeLessThan(0.02);
});

it("rain on an island keeps up Ghyben and Herzberg's lens", async () => {
  const { coordinates, fields } = await solved(
    coastal([-1000, 1000], 100, {
      materials: [{ conductivity: 20, porosity: 0.3, top: 10, bottom: -100, unconfined: true }],
      boundaries: [{ where: "left", seaLevel: 0 }, { where: "right", seaLevel: 0 }, { recharge: 1e-3 }],
      time: "steady",
    }),
  );
  const heads = coordinates.x.map((x) => Math.sqrt((1e-3 * (1e6 - x * x)) / (20 * (1 + 1 / DELTA))));
  const depths = heads.map((head) => -head / DELTA);
  expect(figure("island head", distance(fields.head, heads) / largest(heads))).toBeLessThan(0.01);
  expect(figure("island interface", distance(fields.interface, depths) / largest(depths))).toBeLessThan(0.01);
});

it("a confined wedge reaches K·δ·b²/(2q) inland", async () => {
  const { last } = await solved(
    coastal([0, 1000], 100, {
      materials: [{ conductivity: 50, porosity: 0.3, top: 0, bottom: -20 }],
      boundaries: [
        { where: "left", seaLevel: 0 },
        { where: "right", inflow: 4.1 },
      ],
      time: "steady",
      observations: [{ name: "toe", toe: "front" }],
    }),
  );
  expect(figure("confined toe", relative(last.toe, (50 * DELTA * 400) / 0.82))).toBeLessThan(0.02);
});

it("a well draws the toe inland as Strack's potential says", async () => {
  const [K, q, Q, well, width] = [25, 1, 700, 900, 2000];
  const { last } = await solved({
    ...coastal([], 0, {}),
    mesh: { box: { x: [0, 1200, 4000], y: [0, width], cells: [[48, 14], 40] } },
    materials: [{ conductivity: K, porosity: 0.25, top: 20, bottom: -30, unconfined: true }],
    boundaries: [
      { where: "left", seaLevel: 0 },
      { where: "right", inflow: q * width },
    ],
    wells: [{ name: "well", at: [well, width / 2], radius: 0.2, pumping: Q }],
    time: "steady",
    observations: [{ name: "toe", toe: { y: width / 2 } }],
  });
  // The closed sides mirror the well into a row, and the coast mirrors that row.
  const row = (x: number) => Math.log(Math.abs(Math.sinh((Math.PI * x) / width)));
  const potential = (x: number) => (q * x) / K + (Q / (2 * Math.PI * K)) * (row(x - well) - row(x + well));
  let toe = 0;
  while (potential(toe) < (DELTA * (1 + DELTA) * 900) / 2 && toe < well) toe += 0.1;
  expect(figure("Strack's toe", relative(last.toe, toe))).toBeLessThan(0.02);
});

it.each([0, 0.2])("a small wave on the interface dies away, with a transition %d wide", async (transitionWidth) => {
  const { last } = await solved(
    coastal([0, 100], 50, {
      fluid: { density: 1000, seaDensity: 1025, transitionWidth },
      materials: [{ conductivity: 10, porosity: 0.25, top: 0, bottom: -10 }],
      initial: { head: 0, interface: "-5 + 0.01 * cos(pi * x / 100)" },
      time: { end: 200, step: 4, scheme: "bdf2" },
      observations: [{ name: "crest", at: [0, 0], field: "interface" }],
    }),
  );
  const diffusivity = (10 * DELTA * 10) / (4 * 0.25) + 10 * transitionWidth;
  expect(relative(last.crest + 5, 0.01 * Math.exp(-diffusivity * (Math.PI / 100) ** 2 * 200))).toBeLessThan(2e-3);
});

it.each([
  [[-4, -1], 0],
  [[-7, -1], (2 * (1 + DELTA)) / (4 + 2 * (1 + DELTA))],
  [[-9, -6], 1],
])("a screen over %j takes salt water by its wetted length", async (screen, share) => {
  const { last } = await solved(
    coastal([0, 100], 10, {
      materials: [{ conductivity: 10, porosity: 0.25, top: 0, bottom: -10 }],
      boundaries: [{ where: "left", head: 1, interface: -5 }],
      wells: [{ name: "well", at: [50, 0], radius: 0.1, pumping: 1e-4, screen }],
      initial: { head: 1, interface: -5 },
      time: { end: 1, step: 1 },
      observations: [{ name: "salt", well: "well", field: "saltShare" }],
    }),
  );
  expect(last.salt).toBeCloseTo(share, 3);
});

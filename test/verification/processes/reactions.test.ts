import { describe, expect, it } from "vitest";
import { distance, figure, largest } from "../../support/measures.js";
import { relative } from "../flow/support.js";
import { crossing, erfc, netInflows, solved, strip } from "./support.js";

const closedCell = (material, initial) => ({
  physics: "transport",
  mesh: strip(1, 1),
  velocity: [0, 0],
  materials: [{ porosity: 0.2, diffusion: 1, bulkDensity: 1.5, ...material }],
  initial,
  time: { end: 2, step: 0.005, scheme: "crank-nicolson" },
});

/** Pore water moves at a speed of 1, from an inlet that is held at 1. */
const column = (material, end: number, cells = 200) => ({
  physics: "transport",
  mesh: strip(1, cells),
  velocity: [1, 0],
  materials: [{ porosity: 0.25, solidDensity: 2, dispersivity: { longitudinal: 0.01 }, ...material }],
  boundaries: [{ name: "inlet", where: "left", fixedConcentration: 1 }],
  time: { end, step: end / cells, scheme: "bdf2" },
});

it("in a closed cell of dual porosity, the mass decays at λ and the difference at λ + ζ·(1/a + 1/b)", async () => {
  const [a, b, decay, exchangeRate] = [0.2 + 1.5 * 0.1, 0.3 + 1.5 * 0.4, 0.3, 0.25];
  const { fields, model } = await solved(
    closedCell(
      {
        decay,
        sorption: { isotherm: "linear", distribution: 0.1 },
        immobile: { porosity: 0.3, exchangeRate, distribution: 0.4 },
      },
      { concentration: 1, immobile: 0.2 },
    ),
  );
  const [c, immobile, mass] = [fields.concentration[0], fields.immobile[0], a + 0.2 * b];
  const errors = [
    relative(a * c + b * immobile, mass * Math.exp(-2 * decay)),
    relative(c - immobile, 0.8 * Math.exp(-2 * (decay + exchangeRate * (1 / a + 1 / b)))),
  ];
  expect(figure("closed cell", largest(errors))).toBeLessThan(1e-4);
  const { solute } = netInflows(model);
  expect(relative(solute.decay, mass * Math.expm1(-2 * decay))).toBeLessThan(1e-4);
  expect(relative(solute["immobile storage"], b * (0.2 - immobile))).toBeLessThan(1e-9);
  expect(relative(solute["sorbed storage"], 0.15 * (1 - c))).toBeLessThan(1e-9);
});

it("a breakthrough with dual porosity has the mean and variance of its Laplace transform", async () => {
  const model = column({ immobile: { porosity: 0.15, exchangeRate: 0.6 } }, 6, 150);
  const { times, observations } = await solved({
    ...model,
    time: { ...model.time, step: 0.005 },
    observations: [{ name: "c", at: [0.5, 0] }],
  });
  // The moments of dc/dt, from those of 1 − c.
  const [mean, second] = [0, 1].map((power) =>
    observations.c.reduce((sum, c, i) => sum + 0.005 * (1 - c) * (2 * times[i]) ** power, power ? 0 : 0.0025),
  );
  const [R, lag] = [1 + 0.15 / 0.25, 0.15 / 0.6];
  const errors = [relative(mean, 0.5 * R), relative(second - mean ** 2, 2 * 0.5 * (0.01 * R * R + (R - 1) * lag))];
  expect(figure("breakthrough moments", largest(errors))).toBeLessThan(2e-3);
});

it("production and decay in the water and on the solid each act on their own phase", async () => {
  const material = {
    production: 2,
    solidProduction: 0.1,
    decay: 0.5,
    sorbedDecay: -0.1,
    sorption: { isotherm: "linear", distribution: 0.2 },
  };
  const { fields, model } = await solved(closedCell(material, { concentration: 1 }));
  const [capacity, gain, loss] = [0.2 + 0.3, 0.2 * 2 + 1.5 * 0.1, 0.2 * 0.5 - 0.3 * 0.1];
  const exact = gain / loss + (1 - gain / loss) * Math.exp((-2 * loss) / capacity);
  expect(figure("production and decay", relative(fields.concentration[0], exact))).toBeLessThan(1e-5);
  expect(relative(netInflows(model).solute.production, 2 * gain)).toBeLessThan(1e-9);
});

it("a retarded and decaying front has its closed form", async () => {
  const { coordinates, fields } = await solved(
    column({ decay: 0.6, sorption: { isotherm: "linear", distribution: 0.25 } }, 1.2),
  );
  const [v, D] = [1 / 2.5, 0.01 / 2.5];
  const u = Math.sqrt(v * v + 4 * 0.6 * D);
  const wave = (x: number, speed: number) =>
    Math.exp((x * (v - speed)) / (2 * D)) * erfc((x - 1.2 * speed) / Math.sqrt(4.8 * D));
  const exact = coordinates.x.map((x) => (wave(x, u) + wave(x, -u)) / 2);
  expect(figure("retarded front", distance(fields.concentration, exact))).toBeLessThan(2e-3);
});

describe.each([
  ["Freundlich", { isotherm: "freundlich", coefficient: 0.25, exponent: 0.5 }, (c: number) => Math.sqrt(c)],
  ["Langmuir", { isotherm: "langmuir", capacity: 0.3, affinity: 5 }, (c: number) => (6 * c) / (1 + 5 * c)],
])("%s sorption", (name, sorption, share) => {
  it("sharpens a front into the travelling wave of its isotherm", async () => {
    const fronts: number[][] = [];
    for (const end of [1.5, 2]) {
      const { coordinates, fields } = await solved(column({ sorption }, end, 400));
      fronts.push([0.8, 0.5, 0.2].map((level) => crossing(coordinates.x, fields.concentration, level)));
    }
    // ρb·s(1)/θ = 1.5, so the wave moves at 1/2.5, and α·dc/dx = (1.5/2.5)·(c − s(c)/s(1)).
    expect(figure(`${name} speed`, relative((fronts[1][1] - fronts[0][1]) / 0.5, 0.4))).toBeLessThan(0.01);
    let width = 0;
    for (let c = 0.2005; c < 0.8; c += 0.001) width += (0.001 * 0.01) / (0.6 * (share(c) - c));
    expect(figure(`${name} width`, relative(fronts[1][2] - fronts[1][0], width))).toBeLessThan(0.03);
  });
});

describe("dispersivities by axis", () => {
  it.each([
    [0, 0],
    [90, 0],
    [30, 0],
    [20, 50],
  ])("spread a plume that moves at %d° as SUTRA's ellipses do, with axes turned by %d°", async (heading, angle) => {
    const [along, across] = [(heading * Math.PI) / 180, ((heading + 90) * Math.PI) / 180].map((turn) => [
      Math.cos(turn),
      Math.sin(turn),
    ]);
    const {
      coordinates: { x, y },
      fields,
    } = await solved({
      physics: "transport",
      mesh: { box: { x: [-6, 7], y: [-6, 7], cells: [26, 26], element: "quadrilateral" } },
      velocity: along,
      materials: [
        {
          porosity: 0.3,
          thickness: 1,
          dispersivity: { longitudinal: { x: 0.4, y: 0.2 }, transverse: { x: 0.15, y: 0.05 }, angle },
        },
      ],
      initial: { concentration: "exp(-(x^2 + y^2) / 1.2)" },
      time: { end: 0.5, step: 0.025, scheme: "crank-nicolson" },
    });
    const moment = ([a, b]: number[], power: number) =>
      fields.concentration.reduce((sum, c, i) => sum + c * (a * x[i] + b * y[i]) ** power, 0);
    // The variance grows from 0.6 by 2·α·v·t.
    const found = [along, across].map(
      (axis) => moment(axis, 2) / moment(axis, 0) - (moment(axis, 1) / moment(axis, 0)) ** 2 - 0.6,
    );
    const cos2 = Math.cos(((heading - angle) * Math.PI) / 180) ** 2;
    const exact = [1 / (cos2 / 0.4 + (1 - cos2) / 0.2), 1 / ((1 - cos2) / 0.15 + cos2 / 0.05)];
    expect(
      figure("directional dispersivities", largest(found.map((value, i) => relative(value, exact[i])))),
    ).toBeLessThan(0.01);
  });
});

it("solute that enters without water leaves through a general concentration", async () => {
  const { coordinates, fields } = await solved({
    ...closedCell({}, {}),
    mesh: strip(2, 4),
    boundaries: [
      { where: "left", soluteFlux: 0.3 },
      { where: "right", generalConcentration: { concentration: 1, conductance: 0.6 } },
    ],
    time: "steady",
  });
  expect(
    distance(
      fields.concentration,
      coordinates.x.map((x) => 1.5 + 1.5 * (2 - x)),
    ),
  ).toBeLessThan(1e-9);
});

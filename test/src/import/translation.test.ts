// Imported decks against exact solutions. The block has K = 1e-4 m/s and a porosity of 0.25.
import { describe, expect, it } from "vitest";
import { distance, largest } from "../../support/measures.js";
import { deckOf, withChanges } from "./decks.js";
import { importedRun } from "./support.js";

const STEADY = "'SATURATED' 'STEADY' 'STEADY'";
const LEVEL = [0, 0];
const ends = (left, right) => (x) => (x === 0 ? left : x === 10 ? right : undefined);
const mapped = ({ x }, of) => Array.from(x, of);

describe.each([2, 2.1, 2.2, 3, 4])("version %d", (version) => {
  it.each([[[10, 1]], [[10, 1, 1]]])("has Darcy's pressures under gravity on %j cells", async (cells) => {
    const height = (y, z) => (cells.length === 3 ? z : y);
    const { coordinates, fields, omissions } = await importedRun(
      deckOf({
        version,
        cells,
        conditions: {
          sources: ends(`${0.01 / 2 ** (cells.length - 1)} 0`),
          pressures: (x, y, z) => x === 10 && `${1e4 * (1 - height(y, z))} 0`,
        },
      }),
    );
    // 0.01 kg/s through 1 m² needs a gradient of μ·q/k = 1000 Pa/m.
    const exact = mapped(coordinates, (x, node) => 1000 * (10 - x) + 1e4 * (1 - coordinates.z[node]));
    expect(distance(fields.pressure, exact)).toBeLessThan(1e-3);
    expect(Array.from(coordinates.x.slice(0, 12))).toEqual([0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]);
    expect(omissions).toEqual([]);
  });

  it("conducts heat through water and solid", async () => {
    const { coordinates, fields } = await importedRun(
      deckOf({
        version,
        transport: "ENERGY",
        modes: STEADY,
        gravity: LEVEL,
        fluid: "0 4182 0.6 1000 20 0 1",
        region: [version === 4 ? "'ARITHM'" : "'NONE'"],
        conditions: { loads: ends("1"), pressures: ends(undefined, "0 20"), fixed: ends(undefined, "20") },
        initial: () => [0, 20],
      }),
    );
    const exact = mapped(coordinates, (x) => 20 + (2 * (10 - x)) / (0.25 * 0.6 + 0.75 * 3.5));
    expect(distance(fields.temperature, exact)).toBeLessThan(1e-6);
  });
});

// With c = ρ·U, each gives the mass sorbed per mass of solid.
it.each([
  ["'LINEAR' 1e-4 0", (c) => 1e-4 * c],
  ["'FREUNDLICH' 1e-4 2", (c) => 1e-4 * Math.sqrt(c)],
  ["'LANGMUIR' 1e-4 0.5", (c) => (1e-4 * c) / (1 + 0.5 * c)],
])("a closed block shares what is produced between water and solid by %s", async (isotherm, sorbed) => {
  const { fields } = await importedRun(
    deckOf({
      gravity: LEVEL,
      region: [isotherm],
      production: "1e-6 0 0 0",
      conditions: { pressures: ends("0 0") },
      initial: () => [0, 1e-3],
    }),
  );
  const held = (U) => 0.25 * 1000 * U + 0.75 * 2650 * sorbed(1000 * U);
  const gains = fields.concentration.map((U) => held(U) - held(1e-3) - 0.25 * 1000 * 1e-6 * 1e4);
  expect(largest(gains)).toBeLessThan(1e-6);
});

it("takes first-order production for decay", async () => {
  const deck = { gravity: LEVEL, production: "0 0 -1e-4 0", conditions: { pressures: ends("0 0") } };
  const { fields } = await importedRun(deckOf({ ...deck, initial: () => [0, 1] }));
  expect(largest(fields.concentration.map((U) => U - 1.1 ** -10))).toBeLessThan(1e-9);
});

it.each([
  ["on its line", "0 0.01 20000 0 'N' 'N'", 10000],
  ["where its flow is capped", "50000 0.002 60000 0 'Q' 'N'", 4000],
  ["where its pressure is capped", "-2000 0.1 3000 0.05 'N' 'P'", 3000],
])("a generalized flow balances the block %s", async (_, line, pressure) => {
  const conditions = { flows: ends(`${line} 0 'REL' 0`), pressures: ends(undefined, "0 0") };
  const { fields } = await importedRun(deckOf({ modes: STEADY, gravity: LEVEL, conditions }));
  // Each of the two nodes passes 5e-7 kg/s per pascal into the block.
  expect(fields.pressure[0]).toBeCloseTo(pressure, 1);
});

it("a generalized transport balances diffusion", async () => {
  const conditions = {
    transports: ends("0 5e-8 1 0"),
    pressures: ends(undefined, "0 0"),
    fixed: ends(undefined, "0"),
  };
  const { fields } = await importedRun(deckOf({ modes: STEADY, gravity: LEVEL, conditions }));
  // Each node passes ρ·θ·D·(0.5 m²)/(10 m) = 1.25e-8 kg/s per unit of U.
  expect(fields.concentration[0]).toBeCloseTo(0.8, 8);
});

it("follows a .bcs file that changes a source, and switches it off", async () => {
  const deck = deckOf({
    gravity: LEVEL,
    schedules: ["'CHANGES' 'STEP LIST' 2 4 8"],
    conditions: { sources: ends("0.005 0"), pressures: ends(undefined, "0 0") },
    observed: ["'inlet' 0 0.5"],
  });
  const block = (lines) => ["'change' 2 0 0 0 0 0", ...lines, "0"];
  const changes = ["'CHANGES'", ...block(["1 0.01 0", "12 0.01 0"]), ...block(["-1", "-12"])];
  const { observations } = await importedRun(withChanges(deck, changes));
  const exact = [1, 1, 1, 2, 2, 2, 2, 0, 0, 0].map((share) => 1e4 * share);
  expect(distance(observations["inlet pressure"].slice(-10), exact)).toBeLessThan(1e-3);
});

it("turns a mesh whose gravity is tilted, and keeps its water at rest", async () => {
  const hydrostatic = (x, y) => 2e5 - 6000 * x - 8000 * y;
  const conditions = { pressures: (x, y) => x === 0 && y === 0 && "2e5 0" };
  const { fields, notes } = await importedRun(deckOf({ gravity: [-6, -8], conditions }));
  const exact = Array.from({ length: 22 }, (_, node) => hydrostatic(node % 11, Math.floor(node / 11)));
  expect(distance(fields.pressure, exact)).toBeLessThan(1e-3);
  expect(notes.map(({ cause }) => cause).join()).toContain("the mesh is turned");
});

it.each([
  ["'VGEN' 0.3 2e-4 2", "'VGEN' 2 0", 0.3 + 0.7 / Math.sqrt(5)],
  ["'BCOR' 0.2 -5000 2", "'BCOR' 2 0", 0.4],
  ["'PLIN' 0.1 -5000 -15000", "'PLIN' 0.1 0.01", 0.55],
])("a soil at rest 1 m above its water table has the saturation of %s", async (retention, permeability, exact) => {
  const { fields } = await importedRun(
    deckOf({
      version: 4,
      modes: "'UNSATURATED' 'TRANSIENT' 'TRANSIENT'",
      region: ["'NONE'", retention, permeability],
      conditions: { pressures: (_x, y) => y === 0 && "0 0" },
      initial: (_x, y) => [-1e4 * y, 0],
    }),
  );
  expect(fields.saturation.at(-1)).toBeCloseTo(exact, 8);
});

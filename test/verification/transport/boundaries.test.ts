import { describe, expect, it } from "vitest";
import { asMeshFile, CELL_KINDS, isSolid, shakenBox } from "../../support/cell-kinds.js";
import { BOUNDARY_KINDS, everyFeature, named, tidalBox, wall, wellKinds } from "../../support/features.js";
import { distance, figure, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { withBudget } from "./support.js";

const SALTY = { head: 1.2, concentration: 1 };

function expectUniform({ concentration, closures }: ReturnType<typeof withBudget>) {
  expect(figure("departure from uniform", largest(concentration.map((value) => value - 1)))).toBeLessThan(1e-8);
  expect(largest(closures)).toBeLessThan(1e-6);
}

function expectClosed({ closures }: ReturnType<typeof withBudget>) {
  expect(figure("closure with salt", largest(closures))).toBeLessThan(1e-6);
}

describe.each([
  ["section", { x: [0, 2], z: [0, 1], cells: [8, 4] }],
  ["volume", { x: [0, 2], y: [0, 1], z: [0, 1], cells: [5, 2, 3] }],
])("in a %s", (geometry, box) => {
  const isVolume = geometry === "volume";
  const base = { ...tidalBox(true), mesh: { box } };
  const solve = async (changes: object) => withBudget(await modelFrom({ ...base, ...changes }));
  const features: [string, (concentration: number) => object][] = [
    ...Object.entries(BOUNDARY_KINDS).map(([name, entry]): (typeof features)[number] => [
      name,
      (concentration) => ({ boundaries: [...base.boundaries, ...named({ [name]: entry }, concentration)] }),
    ]),
    ...Object.entries(wellKinds(isVolume)).map(([name, entry]): (typeof features)[number] => [
      name,
      (concentration) => ({ wells: named({ [name]: entry }, concentration) }),
    ]),
    ["wall", () => ({ boundaries: [...base.boundaries, wall(isVolume)] })],
  ];

  it.each(features)("uniform concentration stays uniform: %s", async (name, feature) => {
    const result = await solve({ ...feature(1), initial: SALTY });
    const { totalIn, totalOut } = result.line(name === "idle" ? "sea" : name, "head");
    expect(totalIn + totalOut).toBeGreaterThan(1e-3);
    expectUniform(result);
  });

  it.each(features)("budgets close while a tide reverses or switches it: %s", async (_name, feature) =>
    expectClosed(await solve(feature(0.3))),
  );

  describe("seawater at rest, 1.2 deep", () => {
    const top = { side: "top", x: [0, 1] };
    const still = {
      initial: { head: "1.2 + 0.1 * (1.2 - z)", concentration: 1 },
      boundaries: [{ name: "sea", where: "right", seaLevel: 1.2, concentration: 1 }],
    };
    const bed = (entry: object, concentration = 1) => ({
      ...still,
      boundaries: [...still.boundaries, { name: "bed", concentration, ...entry }],
    });
    const beds = (level: number) => ({
      "sea bed": bed({ where: "top", generalHead: { seaLevel: level, resistance: 2 } }),
      "sea face": bed({ where: "left", generalHead: { seaLevel: level, resistance: 2 } }),
      "general head": bed({ where: "left", generalHead: { head: level, elevation: level, resistance: 2 } }),
      drain: bed({ where: "left", drain: { elevation: level, conductance: 1 } }),
      river: bed({ where: top, river: { stage: level, bottom: 1.05, conductance: 1 } }),
    });

    it.each(Object.keys(beds(0)) as (keyof ReturnType<typeof beds>)[])(
      "does not cross a %s at its own level, and does cross a lower one",
      async (name) => {
        const { flux, line } = await solve(beds(1.2)[name]);
        const { totalIn, totalOut } = line("bed", "head");
        expect(figure("flow at a bed at rest", largest([...flux, totalIn, totalOut]))).toBeLessThan(1e-11);
        expect((await solve(beds(1.19)[name])).line("bed", "head").totalOut).toBeGreaterThan(1e-3);
      },
    );

    it.each([
      ["a drain at the water level", { drain: { elevation: 1.2, conductance: 100 } }],
      ["a river whose stage is its bottom", { river: { stage: 1.2, bottom: 1.2, conductance: 100 } }],
      ["a river that dries", { river: { stage: "1.3 - 0.2 * t", bottom: 1.2, conductance: 100 } }],
      ["evaporation from the surface", { evapotranspiration: { rate: 0.1, surface: 1.2, depth: 0.1 } }],
      ["evaporation from its last depth", { evapotranspiration: { rate: 0.1, surface: 1.3, depth: 0.1 } }],
    ])("closes its budgets from the very switching point of %s", async (_name, entry) => {
      const model = bed({ where: top, ...entry }, 0);
      expectClosed(await solve(model));
      expectClosed(await solve({ ...model, initial: { ...model.initial, concentration: "1 - 0.5 * z" } }));
    });

    it("stays at rest around an idle well and a wall", async () => {
      const wells = named({ idle: wellKinds(isVolume).idle }, 0);
      const result = await solve({ ...still, boundaries: [...still.boundaries, wall(isVolume)], wells });
      expect(figure("flow around an idle well", largest(result.flux))).toBeLessThan(1e-11);
      expectUniform(result);
    });
  });
});

describe.each(CELL_KINDS)("with every feature at once on distorted %s", (kind) => {
  const { section, files } = asMeshFile(shakenBox(kind, [2, 1, 1], [5, 2, 3], [0.15, 0.15, 0.15]));
  const solve = async (model: object) => withBudget(await modelFrom({ ...model, mesh: section }, files));

  it("uniform concentration stays uniform", async () =>
    expectUniform(await solve({ ...everyFeature(isSolid(kind), true, 1), initial: SALTY })));

  it("budgets close", async () => expectClosed(await solve(everyFeature(isSolid(kind), true))));
});

it("leaves the salt of evaporated water behind", async () => {
  const { concentration, line } = withBudget(
    await modelFrom({
      ...tidalBox(false),
      mesh: { box: { x: [0, 2], z: [0, 1], cells: [8, 4] } },
      boundaries: [
        { name: "sea", where: "bottom", head: 2, concentration: 1 },
        { name: "sun", evapotranspiration: { rate: 0.01, surface: 1, depth: 0.5 } },
      ],
      initial: { head: 2, concentration: 1 },
    }),
  );
  expect(distance([line("sun", "head").totalOut, line("sun", "concentration").totalOut], [0.02, 0])).toBeLessThan(
    1e-10,
  );
  expect(largest(concentration)).toBeGreaterThan(1.02);
});

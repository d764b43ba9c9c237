// A model follows the parameter P through its range without being built again. Built with a plain number, it must agree.
import { describe, expect, test } from "vitest";
import { simulate, train } from "../../../src/index.js";
import { modelOf } from "../../../src/model/model.js";
import { inScenario } from "../../../src/model/setup.js";
import { distance, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { directResidual } from "../../support/problems.js";
import { randomNumbers } from "../../support/random.js";
import { faultsOf } from "../samples.js";

const RANGED = { value: 1, range: [0.5, 2] };
const OTHER = 1.7;
const COMMON = { units: { length: "m", time: "d", mass: "kg" }, solver: { tolerance: 1e-12 } };

/** `material` and `boundary` amend the first of their lists, and `zone` and `extra` join them. */
const family =
  (base) =>
  ({ material, zone, boundary, extra, well, ...sections } = {}) => {
    const { materials, boundaries, wells, ...rest } = { ...COMMON, ...base, ...sections };
    return {
      ...rest,
      materials: [{ ...materials[0], ...material }, ...(zone ? [{ where: { x: [1, 2] }, ...zone }] : [])],
      boundaries: [{ ...boundaries[0], ...boundary }, ...boundaries.slice(1), ...(extra ? [extra] : [])],
      wells: well ? [{ name: "pump", radius: 0.01, pumping: 0.2, ...well }] : [],
    };
  };

const PLAN = {
  physics: "flow",
  mesh: { box: { x: [0, 2], y: [0, 1], cells: [4, 3], element: "triangle" } },
  materials: [{ conductivity: 1, specificStorage: 0.05, thickness: 2 }],
  boundaries: [
    { where: "left", head: 1 },
    { where: "right", inflow: 0.3 },
  ],
  initial: { head: 1.2 },
  time: { end: 0.2, step: 0.05 },
};
const SECTION = {
  physics: "variable-density",
  mesh: { box: { x: [0, 2], z: [0, 1], cells: [4, 3] } },
  fluid: { density: 1000, densitySlope: 0.7 },
  materials: [{ conductivity: 20, porosity: 0.3, diffusion: 0.5, specificStorage: 0.01 }],
  boundaries: [
    { where: "right", seaLevel: 1, concentration: 35 },
    { where: "left", inflow: 0.1, concentration: 0 },
  ],
  initial: { head: 1, concentration: 5 },
  time: { end: 0.4, step: 0.1 },
};
const plan = family(PLAN);
const volumes = family({ ...PLAN, discretization: "finite-volume" });
const unconfined = family({ ...PLAN, materials: [{ conductivity: 1, specificYield: 0.1, top: 3, bottom: 0 }] });
const section = family(SECTION);
const block = family({ ...SECTION, mesh: { box: { x: [0, 2], y: [0, 1], z: [0, 1], cells: [4, 2, 2] } } });
const column = family({
  ...SECTION,
  physics: "transport",
  fluid: undefined,
  velocity: [1, 0.2],
  materials: [{ porosity: 0.3, diffusion: 0.5 }],
  boundaries: [{ where: "left", fixedConcentration: 1 }],
  initial: { concentration: 0.1 },
});

const POLYGON = [
  [0, 0],
  [2, 0],
  [2, 1],
  [0, 1],
];
const skewed = family({ ...SECTION, mesh: { polygon: { outline: POLYGON, axes: ["x", "z"], size: 0.4 } } });
const at = [0.9, 0.4];
const upwind = { solver: { ...COMMON.solver, stabilization: "upwind" } };
const top = (condition) => ({ extra: { where: "back", ...condition } });
const spread = (changes) => ({ dispersivity: { longitudinal: 0.3, transverse: 0.1, ...changes } });

const FOLLOWED = {
  inflow: plan(top({ inflow: "0.2 * P" })),
  "an inflow that is no multiple of it": plan(top({ flux: "0.1 * P^2 + 0.05 * x * P + 0.1" })),
  "a rate in time": plan(top({ inflow: "t < 0.1 * P ? P : 0" })),
  recharge: plan({ extra: { recharge: "0.1 * P" } }),
  "a fixed head": plan({ boundary: { head: "1 + 0.2 * P * y" } }),
  "a tide": plan({ boundary: { head: "1 + 0.2 * sin(9 * P * t)" } }),
  "a general head": plan(top({ generalHead: { head: "P", conductance: 2 } })),
  "a conductance": plan(top({ generalHead: { head: 2, conductance: "P" } })),
  "a river": plan(top({ river: { stage: "1 + P", bottom: "0.7 * P", resistance: "P" } })),
  "a drain": plan(top({ drain: { elevation: "0.6 * P", conductance: "P" } })),
  evapotranspiration: plan({ extra: { evapotranspiration: { rate: "0.2 * P", surface: "1 + P / 4", depth: "P" } } }),
  pumping: plan({ well: { at, pumping: "0.2 * P" } }),
  "a sea level": section({ boundary: { seaLevel: "1 + 0.02 * P" } }),
  "the sea's concentration": section({ boundary: { concentration: "20 * P" } }),
  "a fixed concentration": section({ boundary: { concentration: undefined, fixedConcentration: "20 * P" } }),
  "a salty inflow": section({ extra: { where: "top", inflow: "0.1 * (P - 1.2)", concentration: "9 * P" } }),
  "a leaky sea bed": section({
    extra: { where: "top", generalHead: { seaLevel: "1 + 0.02 * P", conductance: "P" }, concentration: "9 * P" },
  }),
  injection: block({ well: { at, pumping: "-0.1 * P", concentration: "9 * P" } }),
  "pumping that turns to injection": block({ well: { at, pumping: "1.3 - P", concentration: 20 } }),
  production: section({ zone: { production: "9 * P" } }),
  "a velocity": column({ velocity: ["P", 0.2] }),
  "a velocity with dispersion": column({ velocity: ["P", "0.3 * (1.2 - P)"], material: spread() }),
  "a velocity with upwinding": column({ velocity: ["4 * P", "1.2 - P"], ...upwind }),
  conductivity: section({ material: { conductivity: "20 * P" } }),
  "conductivity in a zone": section({ zone: { conductivity: "9 / P" } }),
  "conductivity around a zone": section({ material: { conductivity: "20 * P" }, zone: { conductivity: 4 } }),
  "conductivity by formula": section({ material: { conductivity: "9 * exp(P * x / 2)" } }),
  "conductivity in skewed cells": skewed({ zone: { conductivity: "9 * P" } }),
  "conductivity by formula in skewed cells": skewed({ material: { conductivity: "9 + 9 * P * z" } }),
  "conductivity with dispersion": section({ material: spread(), zone: { conductivity: "9 * P" } }),
  "conductivity with viscosity": section({
    fluid: { ...SECTION.fluid, viscosity: 1, viscositySlope: 0.01 },
    zone: { conductivity: "9 * P" },
  }),
  "conductivity with upwinding": section({ zone: { conductivity: "200 * P" }, ...upwind }),
  "conductivity at a well": plan({ material: { conductivity: "P" }, well: { at } }),
  "conductivity across a screen": block({ zone: { where: { z: [0, 0.5] }, conductivity: "9 * P" }, well: { at } }),
  "conductivity by formula at a well": plan({ material: { conductivity: "1 + P * x" }, well: { at } }),
  "conductivity in finite volumes": volumes({ material: { conductivity: "P" }, well: { at } }),
  "conductivity under a water table": unconfined({ zone: { conductivity: "P" }, well: { at: [1.4, 0.4] } }),
  "a formula for conductivity under a water table": unconfined({ zone: { conductivity: "1 + P * x" } }),
  "conductivity at a sealed wall": plan({
    material: { conductivity: "P" },
    extra: { where: { x: 1, y: [0, 0.7] }, barrier: "sealed" },
  }),
  "conductivity in a steady state": plan({ material: { conductivity: "P" }, time: "steady" }),
  "conductivity under a given anisotropy": section({ material: { conductivity: "20 * P", anisotropy: 3 } }),
  "a horizontal component": section({ material: { conductivity: { x: "20 * P", z: 5 } } }),
  "a component in a plan": plan({ zone: { conductivity: { x: "P", y: 0.5 } } }),
  "a vertical component at a well": block({ material: { conductivity: { x: 20, y: 20, z: "5 * P" } }, well: { at } }),
  anisotropy: section({ material: { anisotropy: "3 * P" } }),
  "anisotropy and conductivity": block({ material: { anisotropy: "3 * P" }, zone: { conductivity: "9 * P" } }),
  porosity: section({ zone: { porosity: "0.2 * P" } }),
  "porosity with dispersion": section({ material: { porosity: "0.2 * P", ...spread() } }),
  "porosity with production": section({ material: { porosity: "0.2 * P", production: 9 } }),
  "porosity and diffusion": section({ material: { porosity: "0.2 * P" }, zone: { diffusion: "0.4 * P" } }),
  diffusion: section({ zone: { diffusion: "0.5 * P" } }),
  "diffusion in a given flow": column({ material: { diffusion: "0.5 * P" } }),
  storage: plan({ zone: { specificStorage: "0.05 * P" } }),
  "storage with solute": section({ material: { specificStorage: "0.1 * P" } }),
  "storage under a water table": unconfined({ material: { specificStorage: "0.05 * P" } }),
  "specific yield": unconfined({ zone: { specificYield: "0.1 * P" } }),
  "longitudinal dispersivity": section({ material: spread({ longitudinal: "0.3 * P" }) }),
  "transverse dispersivity": block({ material: spread({ transverse: "0.1 * P" }) }),
  "transverse beside vertical dispersivity": block({
    material: spread({ transverse: "0.1 * P" }),
    zone: spread({ transverse: "0.2 * P", vertical: 0.05 }),
  }),
  "vertical dispersivity": block({ material: spread({ vertical: "0.1 * P" }) }),
  "dispersivity by formula": section({ material: spread({ longitudinal: "0.1 + 0.2 * P * x" }) }),
  "dispersivity in a given flow": column({ material: spread({ longitudinal: "0.3 * P" }) }),
  "an initial head": plan({ initial: { head: "1 + 0.2 * P * x" }, well: { at } }),
  "an initial water table": unconfined({ initial: { head: "P" } }),
  "an initial head with solute": section({ initial: { head: "P", concentration: 5 } }),
  "an initial concentration": section({ initial: { head: 1, concentration: "9 * exp(-P * x)" } }),
  "a parameter made of it": plan({ parameters: { K: "2 * P" }, material: { conductivity: "K" } }),
};

const FROZEN = {
  "conductivity at a leaky wall": plan({
    material: { conductivity: "P" },
    extra: { where: { x: 1 }, barrier: { conductivity: 0.1, thickness: 0.1 } },
  }),
  "a tilted conductivity": plan({ material: { conductivity: { x: "2 * P", y: 1, angle: 30 } } }),
  "a zone of finite volumes": volumes({ zone: { conductivity: "P" } }),
  "anisotropy in skewed cells": skewed({ material: { anisotropy: "3 * P" } }),
  "a horizontal component at a well": plan({ material: { conductivity: { x: "P", y: 1 } }, well: { at } }),
  "porosity in a given flow": column({ material: { porosity: "0.2 * P" } }),
  "diffusion with upwinding": section({ material: { diffusion: "0.5 * P" }, ...upwind }),
  "a property that is stated as 0": section({ material: { specificStorage: "(P - 1)^2" } }),
  "a head without storage": plan({ material: { specificStorage: 0 }, initial: { head: "P" } }),
  thickness: plan({ material: { thickness: "P" } }),
  "a rate and a radius": plan({ well: { at, pumping: "P", radius: "0.01 * P" } }),
};

const withP = (model, P) => modelFrom({ ...model, parameters: { ...model.parameters, P } });

describe("a range can drive", () => {
  test.each(Object.entries(FOLLOWED))("%s", async (_name, entries) => {
    const { setup } = await withP(entries, RANGED);
    expect(setup.varied).toMatchObject([{ name: "P" }]);
    const { terms, initial } = setup.model.problem;
    const polynomials = terms.filter(({ degree }) => degree !== "general");
    const state = randomNumbers(1).vector(initial.length);
    const whatTensorsHold = () =>
      polynomials.map((term) => directResidual([Object.create(term, { factor: {} })], state, 0, 1, 1));

    const stated = await simulate(modelOf(setup));
    const held = whatTensorsHold();
    const followed = await simulate(modelOf(inScenario(setup, { P: OTHER })));
    expect(whatTensorsHold()).toEqual(held);
    const rebuilt = await simulate(await withP(entries, OTHER));
    const gap = ({ fields }) =>
      largest(Object.entries(rebuilt.fields).map(([name, values]) => distance(fields[name], values) / largest(values)));
    expect(gap(stated)).toBeGreaterThan(1e-5);
    expect(gap(followed)).toBeLessThan(1e-9);
    expect(largest(Object.values(followed.summary.budget))).toBeLessThan(1e-8);
    expect((await simulate(modelOf(setup))).fields).toEqual(stated.fields);
  });
});

describe("training warns that it cannot vary", () => {
  test.each(Object.entries(FROZEN))("%s", async (_name, entries) => {
    const { summary } = await train(await withP({ ...entries, reduction: { modes: 1 } }, RANGED));
    expect(summary.warnings).toContainEqual(expect.stringContaining("the value of P, not the range"));
  });
});

test("a range that takes a setting beyond its limits is an error", async () => {
  const entries = { ...section({ material: { porosity: "0.6 * P" } }), parameters: { P: RANGED } };
  expect(await faultsOf(entries)).toMatchObject([{ setting: "materials[0].porosity", remedy: "Narrow the range." }]);
});

test.each([[[1]], ["wide"], [-1]])("a river's faulty width, %j, is reported once", async (width) => {
  const entries = plan({
    extra: { where: { line: POLYGON.slice(0, 2) }, river: { stage: 1, bottom: 0, resistance: 1, width } },
  });
  expect(await faultsOf(entries)).toMatchObject([{ setting: "boundaries[2].river.width" }]);
});

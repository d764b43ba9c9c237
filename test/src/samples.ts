// Small models, and the means to run the command line on them within the test's own process.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished, vi } from "vitest";
import { execute } from "../../src/cli/execute.js";
import { InputError } from "../../src/index.js";
import { modelFrom } from "../support/models.js";

export const SECTION = `name: Wedge
units: { length: m, time: d, mass: kg }
physics: variable-density
mesh:
  box: { x: [0, 2], z: [0, 1], cells: [8, 4] }
parameters:
  K: 864 m/d
fluid: { density: 1000, densitySlope: 25 / 35 }
materials:
  - { name: sand, conductivity: K, porosity: 0.35, diffusion: 6 }
boundaries:
  - { name: inland, where: left, inflow: 2.851, fixedConcentration: 0 }
  - { name: sea, where: right, seaLevel: 1, fixedConcentration: 35 }
initial: { head: 1, concentration: 0 }
time: { end: 100 min, step: 10 min }
observations:
  - { name: toe, isochlor: 17.5, along: bottom }
  - { name: wedge, at: [1.5, 0.25], field: concentration }
reduction: { tolerance: 1e-3 }
`;

export const PLAN = `name: Well by a lake
units: { length: m, time: d }
physics: flow
mesh:
  box: { x: [0, 400], y: [0, 400], cells: [8, 8] }
parameters:
  Q: 500 m3/d
materials:
  - { conductivity: 20, specificStorage: 1e-3, thickness: 10 }
boundaries:
  - { name: lake, where: left, head: 0 }
wells:
  - { name: pump, at: [200, 200], radius: 0.1, pumping: Q }
initial: { head: 0 }
time: { end: 10, step: 1 }
observations:
  - { name: level, well: pump }
`;

/** Replaces each key by its value, and fails if the text does not hold it. */
export function edited(text, changes) {
  return Object.entries(changes).reduce((result, [from, to]) => {
    if (!result.includes(from)) throw new Error(`The model holds no "${from}"`);
    return result.replace(from, () => to);
  }, text);
}

/** A folder that lasts as long as the test. The result gives the path of a file in it. */
export function folderWith(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "halocline-"));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const path = (name = "") => join(folder, name);
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), contents);
  }
  return path;
}

export async function diagnosticsOf(work) {
  const error = await work.catch((thrown) => thrown);
  if (error instanceof InputError) return error.diagnostics;
  throw error instanceof Error ? error : new Error("The input was accepted");
}

export function faultsOf(...model) {
  return diagnosticsOf(modelFrom(...model));
}

export async function command(name, input, flags = {}) {
  const printed = { stdout: "", stderr: "" };
  const spies = Object.keys(printed).map((stream) =>
    vi.spyOn(process[stream], "write").mockImplementation((text) => {
      printed[stream] += text;
      return true;
    }),
  );
  try {
    const status = await execute(name, input, flags);
    return { status, ...printed };
  } finally {
    for (const spy of spies) spy.mockRestore();
  }
}

export const RANGED_HENRY = `name: Dispersive wedge
units: { length: m, time: d, mass: kg }
physics: variable-density
mesh:
  box: { x: [0, 2], z: [0, 1], cells: [16, 8], element: triangle }
parameters:
  K: { value: 864, range: [600, 1300], scale: log }
  Q: { value: 5.702, range: [4, 8] }
fluid: { density: 1000, densitySlope: 25 / 35 }
materials:
  - { conductivity: K, porosity: 0.35, diffusion: 1, dispersivity: { longitudinal: 0.1, transverse: 0.01 } }
boundaries:
  - { name: inland, where: left, inflow: Q, concentration: 0 }
  - { name: sea, where: right, seaLevel: 1, concentration: 35 }
initial: { head: 1, concentration: 0 }
time: { end: 200 min, step: 10 min }
observations:
  - { name: toe, isochlor: 10, along: bottom }
reduction: { tolerance: 5e-3 }
`;

export const RANGED_WATER_TABLE = `name: Water table by a lake
units: { length: m, time: d }
physics: flow
mesh:
  box: { x: [0, 400], y: [0, 400], cells: [8, 8] }
parameters:
  K: { value: 20 m/d, range: [10, 40], scale: log }
  Q: { value: 300, range: [100, 500] }
materials:
  - { conductivity: K, specificYield: 0.1, top: 20, bottom: 0 }
boundaries:
  - { name: lake, where: left, head: 10 }
wells:
  - { name: pump, at: [200, 200], radius: 0.5, pumping: Q }
initial: { head: 10 }
time: { end: 60, step: 5 }
observations:
  - { name: level, well: pump }
reduction: { tolerance: 1e-3 }
`;

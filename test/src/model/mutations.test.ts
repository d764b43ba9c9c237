import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { InputError, SolveError, simulate } from "../../../src/index.js";
import { modelFrom } from "../../support/models.js";
import { edited, PLAN, SECTION } from "../samples.js";

const SETTINGS = { seed: 20, numRuns: 200 };
// Larger models are valid, and only take long.
const MOST_WORK = 20_000;

const CATCHMENT = edited(PLAN, {
  "box: { x: [0, 400], y: [0, 400], cells: [8, 8] }":
    "polygon: { outline: [[0, 0], [400, 0], [400, 400], [0, 400]], size: 100 }",
  "conductivity: 20, specificStorage: 1e-3, thickness: 10":
    "conductivity: { x: 20, y: 5, angle: 30 }, specificYield: 0.2, top: 5, bottom: -30",
  "wells:": `  - { recharge: { series: [[0, 1 mm/d], [2, 0]] } }
  - { where: { line: [[300, 0], [300, 400]] }, river: { stage: 1, bottom: -1, resistance: 5, width: 3 } }
  - { where: { x: [0, 200] }, drain: { elevation: 0.5, conductance: 10 } }
  - { where: { x: 100, y: [0, 200] }, barrier: { conductivity: 0.1, thickness: 1 } }
wells:`,
  "end: 10, step: 1": "end: 4, step: 1, growth: 1.5, scheme: bdf2",
});
const COLUMN = `physics: transport
mesh: { box: { x: [0, 1], y: [0, 1], z: [0, 1], cells: [3, 2, 2], periodic: [y] } }
velocity: [1, 0.1 * sin(t), 0]
materials: [{ porosity: 0.3, dispersivity: { longitudinal: 0.5, transverse: 0.1 }, production: x }]
boundaries: [{ where: { side: left, z: [0, 0.5] }, fixedConcentration: 1 }]
time: { end: 1, step: 0.5 }
solver: { stabilization: upwind, maxIterations: 20 }
observations: [{ name: middle, at: [0.5, 0.5, 0.5] }]
`;
const MODELS = [SECTION, CATCHMENT, COLUMN];

// None of these is a mesh size that is valid and yet very fine.
const NUMBERS = [0, -1, 1e-9, 13, 40, 1e-300, 1e300, -1e300];
const TEXTS = ["", "x", "1 / t", "sqrt(-1)", "3 kg", "K", "left", "steady", "flow", "transport", "__proto__"];
const SHAPES = [null, true, [], {}, [1], [0, 0], [[0, 0]], [null], { file: "absent.csv" }, { x: 1 }, { series: [] }];

function pathsOf(value, path = []) {
  const entries = typeof value === "object" && value !== null ? Object.entries(value) : [];
  return entries.flatMap(([key, inner]) => [[...path, key], ...pathsOf(inner, [...path, key])]);
}

/** A value of undefined removes the setting. */
function withValues(text, changes) {
  const model = parse(text);
  for (const [choice, value] of changes) {
    const paths = pathsOf(model);
    const path = paths[choice % paths.length];
    const parent = path.slice(0, -1).reduce((inner, key) => inner[key], model);
    if (value === undefined && Array.isArray(parent)) parent.splice(Number(path.at(-1)), 1);
    else parent[path.at(-1)] = structuredClone(value);
  }
  return JSON.stringify(model);
}

function withTyping(text, [choice, removed, typed]) {
  const place = choice % text.length;
  return text.slice(0, place) + typed + text.slice(place + removed);
}

async function expectAnAnswer(text) {
  try {
    const model = await modelFrom(text);
    if (model.nodes * model.steps > MOST_WORK) return;
    const { fields, summary } = await simulate(model);
    const numbers = [...Object.values(fields).flatMap((field) => [...field]), ...Object.values(summary.budget)];
    expect(numbers.every(Number.isFinite)).toBe(true);
  } catch (error) {
    if (!(error instanceof InputError || error instanceof SolveError)) throw error;
    if (!text.includes("Infinity")) expect(error.message).not.toMatch(/undefined(?!,)|\[object|= NaN/);
    for (const fault of error.diagnostics ?? [])
      expect(fault, error.message).toMatchObject({ line: expect.any(Number), remedy: expect.any(String) });
  }
}

const choice = fc.noBias(fc.nat(100_000));

test.each([...MODELS.keys()])("model %i runs as it stands", async (index) => {
  const { summary } = await simulate(await modelFrom(MODELS[index]));
  expect(Math.max(...Object.values(summary.budget))).toBeLessThan(1e-6);
});

test("a model with other values gives finite results or a located error", async () => {
  const value = fc.constantFrom(undefined, ...NUMBERS, ...NUMBERS, ...TEXTS, ...SHAPES);
  const changes = fc.array(fc.tuple(choice, value), { minLength: 1, maxLength: 2 });
  const texts = fc.tuple(fc.constantFrom(...MODELS), changes).map((drawn) => withValues(...drawn));
  await fc.assert(fc.asyncProperty(texts, expectAnAnswer), SETTINGS);
});

test("so does a model with a slip of the keyboard", async () => {
  const slip = fc.tuple(choice, fc.nat(3), fc.constantFrom("", ..."-:,{}[]#&*!|>'\"%@?\t\n 0e."));
  const texts = fc.tuple(fc.constantFrom(...MODELS), slip).map((drawn) => withTyping(...drawn));
  await fc.assert(fc.asyncProperty(texts, expectAnAnswer), SETTINGS);
});

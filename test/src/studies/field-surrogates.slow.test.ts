import { expect, it, vi } from "vitest";
import { loadSurrogate, predict, simulate, train } from "../../../src/index.js";
import { valuesAt } from "../../../src/model/scenario.js";
import { distance } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { randomNumbers } from "../../support/random.js";
import { edited, folderWith, PLAN } from "../samples.js";

const SIDE = 30;
const TOLERANCE = 1e-2;

it.each(["pilotPoints: { spacing: [130, 200], value: 20, range: [10, 40] }", "karhunenLoeve: { terms: 6, mean: 20 }"])(
  "a saved surrogate of %s meets its tolerance on unseen scenarios, from its sampled cells alone",
  async (field) => {
    const model = await modelFrom(
      edited(`${PLAN}reduction: { tolerance: ${TOLERANCE} }`, {
        "[8, 8]": `[${SIDE}, ${SIDE}]`,
        "end: 10": "end: 4",
        "conductivity: 20": `conductivity: { ${field}, variogram: { model: exponential, partialSill: 0.2, range: 200 } }`,
      }),
    );
    const { varied } = model.setup;
    expect(varied).toHaveLength(6);
    const out = folderWith()("field.rom");
    await train(model, { out });
    const surrogate = await loadSurrogate(out);
    const random = randomNumbers(11);
    const scenario = () => ({ parameters: valuesAt(varied, [...random.vector(6).map((value) => (1 + value) / 2)]) });
    for (const options of [scenario(), scenario(), scenario()]) {
      const [{ head }, reduced] = [(await simulate(model, options)).fields, (await predict(surrogate, options)).fields];
      const rmse = Math.hypot(...head.map((value, i) => value - reduced.head[i])) / Math.sqrt(head.length);
      expect(rmse / (Math.max(...head) - Math.min(...head))).toBeLessThan(TOLERANCE);
      expect(distance(head, (await simulate(model)).fields.head)).toBeGreaterThan(5 * distance(head, reduced.head));
    }

    const { setup, reduction } = surrogate.trained;
    const follow = vi.spyOn(setup.model.aquifer.varying, "follow");
    // Each evaluation of the field, for any of a cell's three components, ends in one exponential.
    const exponential = vi.spyOn(Math, "exp");
    await predict(surrogate, scenario());
    const [cells, evaluations] = [new Set(follow.mock.calls.flat()).size, exponential.mock.calls.length];
    vi.restoreAllMocks();
    // A link lies between two triangles, and at most six meet at the well.
    const links = reduction.samples.flatMap((sample) => [...sample.cells]).length;
    expect(cells).toBeGreaterThan(0);
    expect(cells).toBeLessThanOrEqual(Math.min(2 * links + 6, SIDE ** 2 / 2));
    expect(evaluations).toBeLessThanOrEqual(3 * cells);
  },
);

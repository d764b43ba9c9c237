import { expect, it, vi } from "vitest";
import { loadSurrogate, predict, simulate, train } from "../../../src/index.js";
import { valuesAt } from "../../../src/model/scenario.js";
import { modelFrom } from "../../support/models.js";
import { randomNumbers } from "../../support/random.js";
import { edited, folderWith, PLAN } from "../samples.js";

const SIDE = 30;
const TOLERANCE = 3e-3;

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
    const stated = (await simulate(model)).fields.head;
    for (const options of [scenario(), scenario(), scenario()]) {
      const { head } = (await simulate(model, options)).fields;
      const nrmse = (other) =>
        Math.hypot(...head.map((value, i) => value - other[i])) /
        Math.sqrt(head.length) /
        (Math.max(...head) - Math.min(...head));
      expect(nrmse((await predict(surrogate, options)).fields.head)).toBeLessThan(TOLERANCE);
      // A surrogate that ignored the parameters would not pass.
      expect(nrmse(stated)).toBeGreaterThan(TOLERANCE);
    }

    const { setup, reduction } = surrogate.trained;
    const follow = vi.spyOn(setup.model.aquifer.varying, "follow");
    // Each evaluation of the field, for any of a cell's three components, ends in one exponential.
    const exponential = vi.spyOn(Math, "exp");
    await predict(surrogate, scenario());
    const [cells, evaluations] = [new Set(follow.mock.calls.flat()).size, exponential.mock.calls.length];
    vi.restoreAllMocks();
    // A link lies between two triangles, and at most six meet at the well.
    const links = new Set(reduction.samples.flatMap(({ cells, rough }) => [...cells, ...(rough?.cells ?? [])])).size;
    expect(cells).toBeGreaterThan(0);
    expect(cells).toBeLessThanOrEqual(Math.min(2 * links + 6, SIDE ** 2 / 2));
    expect(evaluations).toBeLessThanOrEqual(3 * cells);
  },
);

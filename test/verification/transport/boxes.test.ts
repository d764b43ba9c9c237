// The two box problems of Guo and Langevin (2002). The inner nodes lie at the centres of their layers.
import { describe, expect, it } from "vitest";
import { distance, figure, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { withBudget } from "./support.js";

const LAYERING = "z < 300 ? 35 : 0";
const hydrostatic = (level: number) => `${level} + 0.025 * max(0, 300 - z)`;

describe.each(["triangle", "quadrilateral"])("on a %s mesh", (element) => {
  async function expectLayered(label: string, boundaries: object[], velocity: number) {
    const model = await modelFrom({
      physics: "variable-density",
      mesh: { box: { x: [0, 2000], z: [0, 50, 1950, 2000], cells: [20, [1, 19, 1]], element } },
      fluid: { density: 1000, densitySlope: "25 / 35" },
      materials: [{ conductivity: 100, porosity: 0.01, dispersivity: { longitudinal: 100, transverse: 0 } }],
      boundaries,
      initial: { head: hydrostatic(0), concentration: LAYERING },
      time: { end: 50_000, step: 500 },
    });
    const { flux, concentration, closures } = withBudget(model);
    const errors = flux.map((value, entry) => value / 0.01 - (entry % 3 === 0 ? velocity : 0));
    const mixed = distance(concentration, model.setup.model.aquifer.initialConcentration);
    expect(figure(`${label}, ${element}, velocity`, largest(errors))).toBeLessThan(1e-8);
    expect(figure(`${label}, ${element}, mixing`, mixed)).toBeLessThan(1e-6);
    expect(largest(closures)).toBeLessThan(1e-6);
  }

  it("a closed box neither flows nor mixes", () => expectLayered("closed box", [], 0));

  it("an open box flows level at 5 m/d and keeps its interface", () =>
    expectLayered(
      "open box",
      ["left", "right"].map((where, side) => ({ where, head: hydrostatic(1 - side), concentration: LAYERING })),
      5,
    ));
});

import { describe, expect, it } from "vitest";
import { observationLimits } from "../../../src/model/constraints.js";
import { readOptimization } from "../../../src/model/optimization.js";
import { modelFrom } from "../../support/models.js";

const NAMES = ["h", "north head", "north head 2", "MW-1", "12"];

async function setupWith(optimization: object) {
  const model = await modelFrom({
    units: { length: "m", time: "d", mass: "kg" },
    physics: "flow",
    mesh: { box: { x: [0, 10], y: [0, 10], cells: [2, 2] } },
    parameters: { Q: { value: "5 m3/d", range: [0, 10] }, R: { value: 2, range: [0, 10] }, floor: "-300 cm" },
    materials: [{ conductivity: 1, specificStorage: 1e-3, thickness: 1 }],
    boundaries: [{ where: "left", head: 0 }],
    wells: [{ name: "w", at: [5, 5], radius: 0.1, pumping: "Q + R" }],
    initial: { head: 0 },
    time: { end: 4, step: 1 },
    observations: NAMES.map((name) => ({ name, at: [5, 5] })),
    optimization: { maximize: "Q", ...optimization },
  });
  return model.setup;
}

const planWith = async (optimization: object) => readOptimization(await setupWith(optimization));
// Observation k has the value 10·(k + 1) + step.
const OBSERVED = NAMES.map((_, k) => Float64Array.from([0, 1, 2, 3], (step) => 10 * (k + 1) + step));

describe("the optimization section", () => {
  it.each([
    ["north head + 2 * north head 2", 21 + 62],
    ["MW-1 - h-1", 41 - 11 - 1],
    ['"12" * 12', 51 * 12],
    ["'north head' * Q + floor * t", 21 * 5 - 3 * 2],
  ])("reads the formula %s", async (maximize, expected) => {
    const { objective } = await planWith({ maximize });
    expect(objective.formula.at(OBSERVED, 1)).toBe(expected);
  });

  it("gives the fixed limits of single observations, in model units, whichever way they are written", async () => {
    const constraints = [
      "north head >= -250 cm",
      "1 ≥ MW-1",
      "floor < h <= 2",
      "h <= Q",
      "h - MW-1 <= 1",
      "Q <= 3",
      { require: "h <= 0", from: 3 },
    ];
    expect(observationLimits(await setupWith({ constraints }))).toEqual([
      { name: "north head", bound: -2.5, side: "lower" },
      { name: "MW-1", bound: 1, side: "upper" },
      { name: "h", bound: -3, side: "lower" },
      { name: "h", bound: 2, side: "upper" },
    ]);
  });

  it("splits equalities and kinks into smooth inequalities", async () => {
    const { constraints } = await planWith({
      constraints: ["Q + R == 4", "min(h, MW-1) >= 1", "abs(h - MW-1) <= 1", "max(h, 1) - max(h, 2) <= 1"],
    });
    expect(
      constraints.map(({ branches }) => branches.map(({ lesser, greater }) => `${lesser.text}|${greater.text}`)),
    ).toEqual([
      ["Q + R|4"],
      ["4|Q + R"],
      ["1|h", "1|MW-1"],
      ["h - MW-1|1", "-(h - MW-1)|1"],
      ["max(h, 1) - max(h, 2)|1"],
    ]);
  });

  it("reads a constraint's name, times and reliability", async () => {
    const { constraints } = await planWith({
      vary: ["Q"],
      constraints: [{ require: "h >= 0", name: "wetland", from: "48 h", until: 3, reliability: "95%" }],
    });
    expect(constraints).toMatchObject([{ name: "wetland", steps: [1, 2], reliability: expect.closeTo(0.95) }]);
  });

  it.each([
    ["nort head >= 1", /constraints\[0\]: "nort head" is not a parameter or an observation\n.*"north head"/],
    ["flor <= h", /"flor" is not a parameter or an observation\n.*"floor"/],
    ['"MW-2" <= 1', /no observation "MW-2"\n.*"MW-1"/],
    ["north head <= 0.25 g/L", /"north head" is length, and "0.25 g\/L" is mass\/length³/],
    ["north head", /sets no limit/],
    ["h >=", /one side is empty/],
    ["h >= 1 and Q <= 2", /more than one comparison/],
    ["max(h", /bracket that is not matched/],
    ["north head - 2 m >= 0", /"north head - 2 m" has two terms/],
    ["h >= x", /cannot depend on x/],
    [{ require: "h >= 1", reliability: 95 }, /reliability: cannot be 95/],
    [{ require: "h >= 1", from: 5 }, /no step ends between/],
  ])("refuses %j", async (constraint, message) => {
    await expect(planWith({ constraints: [constraint] })).rejects.toThrow(message);
  });

  it("needs one objective, which the decisions can change", async () => {
    await expect(planWith({ minimize: "R" })).rejects.toThrow(/needs one objective/);
    await expect(planWith({ vary: ["R"] })).rejects.toThrow(/"Q" depends on nothing that may vary/);
  });
});

import { erf } from "mathjs";
import { describe, expect, it } from "vitest";
import { simulate } from "../../../src/index.js";
import { figure, largest } from "../../support/measures.js";
import { modelFrom } from "../../support/models.js";
import { misses } from "./support.js";

const TIME = { end: 1, step: 0.02, scheme: "crank-nicolson" };

/** Concentrations are shares of the source's, or of the final peak. */
async function expectWithinOnePercent(label: string, model: object, exact: Parameters<typeof misses>[1], peak = 1) {
  const result = await simulate(await modelFrom({ physics: "transport", time: TIME, ...model }));
  expect(figure(label, largest(misses(result, exact)) / peak)).toBeLessThan(0.01);
  expect(result.summary.budget?.solute).toBeLessThan(1e-6);
}

describe("Ogata and Banks's front, for v = 2 and D = 0.5", () => {
  const front = (x: number) => (1 - erf((x - 2) / Math.SQRT2) + Math.exp(4 * x) * erfcFar((x + 2) / Math.SQRT2)) / 2;
  // 1 − erf has no digits left here, so the continued fraction serves.
  const erfcFar = (u: number) =>
    Math.exp(-u * u) /
    Math.sqrt(Math.PI) /
    Array.from({ length: 60 }).reduce<number>((tail, _, k) => u + (60 - k) / 2 / tail, u);
  const dispersivity = { longitudinal: 0.25, transverse: 0.05 };
  const mixings = { diffusion: { diffusion: 0.5 }, dispersion: { dispersivity } };

  describe.each(["triangle", "quadrilateral", "tetrahedron", "prism", "hexahedron"])("on a %s mesh", (element) => {
    const isFlat = element === "triangle" || element === "quadrilateral";
    const box = {
      x: [0, 8],
      z: [0, 0.2],
      element,
      ...(isFlat ? { cells: [100, 2] } : { y: [0, 0.2], cells: [100, 2, 2] }),
    };

    it.each([
      ["diffusion", false],
      ["dispersion", false],
      ["dispersion", true],
    ] as const)("is met by %s (stabilised: %s)", (mixing, stabilization) =>
      expectWithinOnePercent(
        `Ogata-Banks, ${element}, ${mixing}, ${stabilization}`,
        {
          mesh: { box },
          velocity: isFlat ? [2, 0] : [2, 0, 0],
          materials: [{ porosity: 0.3, ...mixings[mixing] }],
          boundaries: [{ where: "left", fixedConcentration: 1 }],
          solver: { stabilization },
        },
        front,
      ),
    );
  });

  // With D = α·v(t), time enters only through the distance travelled, which is 2 here as well.
  it("is met when the velocity rises with time", () =>
    expectWithinOnePercent(
      "Ogata-Banks, rising velocity",
      {
        mesh: { box: { x: [0, 8], z: [0, 0.2], cells: [100, 2] } },
        velocity: ["1 + 2 * t", 0],
        materials: [{ porosity: 0.3, dispersivity }],
        boundaries: [{ where: "left", fixedConcentration: 1 }],
      },
      front,
    ));
});

it.each(["triangle", "quadrilateral"])("spreads an oblique plume by the full tensor: %s", (element) => {
  // A Gaussian's variance grows by 2·α·|v|·t, along the flow and across it.
  const [along, across] = [0.25 + 2 * 0.2, 0.25 + 2 * 0.04];
  const peak = 0.25 / Math.sqrt(along * across);
  return expectWithinOnePercent(
    `oblique plume, ${element}`,
    {
      mesh: { box: { x: [-2.5, 3.5], y: [-3.5, 2.5], cells: [80, 80], element } },
      velocity: [0.8, -0.6],
      materials: [{ porosity: 0.3, thickness: 7, dispersivity: { longitudinal: 0.2, transverse: 0.04 } }],
      initial: { concentration: "exp(-2 * (x^2 + y^2))" },
      time: { ...TIME, step: 0.05 },
    },
    (x, y) => peak * Math.exp(-((0.8 * x - 0.6 * y - 1) ** 2) / (2 * along) - (0.6 * x + 0.8 * y) ** 2 / (2 * across)),
    peak,
  );
});

describe("a wave in a periodic box", () => {
  const periodic = (velocity: unknown[], diffusion: number, concentration: string) => ({
    mesh: { box: { x: [0, "2 * pi"], y: [0, "2 * pi"], cells: [48, 48], periodic: ["x", "y"] } },
    velocity,
    materials: [{ porosity: 0.3, thickness: 1, diffusion }],
    initial: { concentration },
  });
  const fading = Math.exp(-2 * 0.1);

  it.each([
    ["a steady velocity", [1, -0.5], [1, -0.5]],
    ["a velocity that turns", ["2 * t", "cos(3 * t)"], [1, Math.sin(3) / 3]],
  ])("drifts through its sides with %s", (name, velocity, [right, back]) =>
    expectWithinOnePercent(
      `periodic, ${name}`,
      periodic(velocity, 0.1, "sin(x) * cos(y)"),
      (x, y) => fading * Math.sin(x - right) * Math.cos(y - back),
      fading,
    ),
  );

  it.each([
    ["separates", "2 * t * sin(y)", (y: number) => Math.sin(y)],
    ["does not separate", "sin(y + 2 * t)", (y: number) => (Math.cos(y) - Math.cos(y + 2)) / 2],
  ])("is sheared by a velocity that %s into place and time", (name, speed, shift) =>
    expectWithinOnePercent(`shear that ${name}`, periodic([speed, 0], 0, "sin(x)"), (x, y) => Math.sin(x - shift(y))),
  );
});

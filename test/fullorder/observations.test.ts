import { describe, expect, it } from "vitest";
import { linearElements } from "../../fullorder/mesh/elements.js";
import { createLocator } from "../../fullorder/mesh/locator.js";
import type { Point } from "../../fullorder/mesh/mesh.js";
import type { Line } from "../../fullorder/mesh/regions.js";
import { isochlorObservation } from "../../fullorder/observations/isochlor.js";
import { pointObservation } from "../../fullorder/observations/point.js";
import type { Output } from "../../numerics/problem.js";
import { atNodes, distorted, rectangle } from "../support/aquifers.js";
import { forAll } from "../support/random.js";

type Profile = (x: number, z: number) => number;

const mesh = distorted(2, 1, 9, 5);
const head: Profile = (x, z) => 5 - x + 2 * z;
const wedge: Profile = (x, z) => 10 * x - 4 * z;

function read(output: Output | undefined, concentration: Profile, on = mesh) {
  const state = [...atNodes(on, head), ...atNodes(on, concentration)];
  return output?.evaluate(Float64Array.from(output.unknowns, (unknown) => state[unknown]));
}

const isochlor = (line: Line, level: number, concentration: Profile, on = mesh) =>
  read(isochlorObservation("toe", on, line, level), concentration, on);

describe("a point observation", () => {
  const locate = createLocator(linearElements(mesh));

  it("is exact for linear fields, inside and on the outline", () => {
    forAll({}, (_shape, { next }) => {
      const points: Point[] = [
        [1 + next(), 0.5 + next() / 2],
        [1 + next(), 1],
        [2, 0],
      ];
      for (const point of points) {
        const location = locate(point);
        if (!location) throw new Error(`${point} was not found`);
        expect(Math.min(...location.weights)).toBeGreaterThan(-1e-12);
        expect(read(pointObservation("", mesh, "head", location), wedge)).toBeCloseTo(head(...point), 12);
        expect(read(pointObservation("", mesh, "concentration", location), wedge)).toBeCloseTo(wedge(...point), 12);
      }
    });
  });

  it("has no location outside the mesh", () => {
    expect(locate([2.000001, 0.5])).toBeUndefined();
  });

  it("is located in map coordinates", () => {
    const far = { ...mesh, x: mesh.x.map((x) => x + 1e6), z: mesh.z.map((z) => z + 1400) };
    const location = createLocator(linearElements(far))([1e6 + 2, 1400.3]);
    expect(read(location && pointObservation("", far, "head", location), wedge)).toBeCloseTo(head(2, 0.3), 8);
  });
});

describe("an isochlor observation", () => {
  it.each([0, 0.37, 1])("is exact for a linear wedge at z = %d", (at) => {
    expect(isochlor({ axis: "z", at }, 7, wedge)).toBeCloseTo((7 + 4 * at) / 10, 12);
  });

  it("gives a height along a vertical line", () => {
    expect(isochlor({ axis: "x", at: 0.9 }, 7, wedge)).toBeCloseTo(0.5, 12);
  });

  it("takes the crossing nearest the fresher end", () => {
    const [coarse, bottom] = [rectangle(4, 1, 4, 1), { axis: "z", at: 0 } as const];
    const zigzag = [0, 8, 2, 8, 10];
    expect(isochlor(bottom, 4, (x) => zigzag[x], coarse)).toBeCloseTo(0.5, 12);
    expect(isochlor(bottom, 4, (x) => zigzag[4 - x], coarse)).toBeCloseTo(3.5, 12);
  });

  it("is NaN where the level is not reached, and undefined off the mesh", () => {
    expect(isochlor({ axis: "z", at: 0 }, 21, wedge)).toBeNaN();
    expect(isochlor({ axis: "z", at: 1.5 }, 7, wedge)).toBeUndefined();
  });
});

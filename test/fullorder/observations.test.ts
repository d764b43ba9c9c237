import { describe, expect, it } from "vitest";
import { type Location, Locator } from "../../fullorder/mesh/locator.js";
import type { Point2 } from "../../fullorder/mesh/polygon-test.js";
import { transect } from "../../fullorder/mesh/transect.js";
import { isochlorObservation } from "../../fullorder/observations/isochlor.js";
import { pointObservation } from "../../fullorder/observations/point.js";
import { type FieldName, Unknowns } from "../../fullorder/unknowns.js";
import type { Output } from "../../numerics/problem.js";
import { aquifer, atNodes, distorted, rectangle } from "../support/aquifers.js";
import { forAll } from "../support/random.js";

type Profile = (x: number, z: number) => number;

const mesh = distorted(2, 1, 9, 5);
const head: Profile = (x, z) => 5 - x + 2 * z;
const wedge: Profile = (x, z) => 10 * x - 4 * z;

function read(output: Output | undefined, concentration: Profile, on = mesh) {
  const state = [...atNodes(on, head), ...atNodes(on, concentration)];
  return output?.evaluate(Float64Array.from(output.unknowns, (unknown) => state[unknown]));
}

function isochlor({ axis, at }: { axis: "x" | "z"; at: number }, level: number, concentration: Profile, on = mesh) {
  const subject = aquifer(on, {});
  const crossings = transect(on, axis === "x" ? "z" : "x", [at, 0, at]);
  return read(isochlorObservation("toe", subject.grid, new Unknowns(subject), crossings, level), concentration, on);
}

function probe(field: FieldName, location: Location, on = mesh) {
  const subject = aquifer(on, {});
  return pointObservation("", new Unknowns(subject), field, subject.grid.interpolation(location));
}

describe("a point observation", () => {
  const locate = ([x, z]: Point2, on = mesh) => new Locator(on).locate([x, 0, z]);

  it("is exact for linear fields, inside and on the outline", () => {
    forAll({}, (_shape, { next }) => {
      const points: Point2[] = [
        [1 + next(), 0.5 + next() / 2],
        [1 + next(), 1],
        [2, 0],
      ];
      for (const point of points) {
        const location = locate(point);
        if (!location) throw new Error(`${point} was not found`);
        expect(Math.min(...location.weights)).toBeGreaterThan(-1e-12);
        expect(read(probe("head", location), wedge)).toBeCloseTo(head(...point), 12);
        expect(read(probe("concentration", location), wedge)).toBeCloseTo(wedge(...point), 12);
      }
    });
  });

  it("has no location outside the mesh", () => {
    expect(locate([2.000001, 0.5])).toBeUndefined();
  });

  it("is located in map coordinates", () => {
    const far = { ...mesh, x: mesh.x.map((x) => x + 1e6), z: mesh.z.map((z) => z + 1400) };
    const location = locate([1e6 + 2, 1400.3], far);
    expect(read(location && probe("head", location, far), wedge)).toBeCloseTo(head(2, 0.3), 8);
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

  it("is NaN where the level is not reached, and has no line off the mesh", () => {
    expect(isochlor({ axis: "z", at: 0 }, 21, wedge)).toBeNaN();
    expect(transect(mesh, "x", [0, 0, 1.5])).toEqual([]);
  });
});

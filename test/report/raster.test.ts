import { expect, test } from "vitest";
import { sequentialScale } from "../../src/report/drawing/colour-scale.js";
import { Raster } from "../../src/report/drawing/raster.js";
import { createSurface } from "../../src/report/drawing/surface.js";

// The lower left half of a square, far from the origin.
const x = Float64Array.of(1e6, 1e6 + 4, 1e6);
const y = Float64Array.of(5e6, 5e6, 5e6 + 4);
const raster = new Raster(createSurface(x, y, Int32Array.of(0, 1, 2)), 4, 4);
const scale = sequentialScale([0, 1]);

function painted(values) {
  const rgba = new Uint8ClampedArray(4 * 16);
  raster.paint(Float64Array.from(values), scale, rgba);
  return rgba;
}

test("only pixels on the surface are painted, including those centred on its edge", () => {
  const opaque = [...painted([0, 0, 0]).filter((_, i) => i % 4 === 3)].map((alpha) => alpha / 255);
  expect(opaque.join("")).toBe("1000" + "1100" + "1110" + "1111");
});

test("a linear field is exact at pixel centres", () => {
  // x + 10 y from the corner, at (1.5, 0.5).
  expect(raster.interpolate(Float64Array.of(0, 4, 40), 13)).toBeCloseTo(6.5, 6);
});

test("values beyond the scale take its end colours, and missing ones none", () => {
  expect(painted([-5, -5, -5]).slice(0, 4)).toEqual(scale.colours.slice(0, 4));
  expect(painted([5, 5, 5]).slice(0, 4)).toEqual(scale.colours.slice(-4));
  expect(painted([0, 0, Number.NaN]).some(Boolean)).toBe(false);
});

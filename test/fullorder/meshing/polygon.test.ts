import { expect, it } from "vitest";
import { cellCount, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { outlineFaces } from "../../../fullorder/mesh/outline.js";
import { MeshingFault } from "../../../fullorder/meshing/faults.js";
import { distanceToSegment, type Point2 } from "../../../fullorder/meshing/plane.js";
import { polygonMesh } from "../../../fullorder/meshing/polygon-mesh.js";
import { forAll, sizes } from "../../support/random.js";
import { angles, edgeLengths, expectPatchTest, measureOf, smallestAngle, sum, unpacked } from "./checks.js";

const path = (...values: number[]) => values.flatMap((x, i): Point2[] => (i % 2 ? [] : [[x, values[i + 1]]]));
const square = (low: number, high: number) => path(low, low, high, low, high, high, low, high);
const star = (count: number, radius: (angle: number) => number, [x, y] = [0, 0]) =>
  Array.from({ length: count }, (_, corner): Point2 => {
    const angle = (2 * Math.PI * corner) / count;
    const reach = radius(angle);
    return [x + reach * Math.cos(angle), y + reach * Math.sin(angle)];
  });
const sides = (ring: Point2[]) => ring.map((a, i) => [a, ring[(i + 1) % ring.length]]);
const shoelace = (ring: Point2[]) => Math.abs(sum(sides(ring).map(([a, b]) => ((a[0] - b[0]) * (a[1] + b[1])) / 2)));
const perimeter = (ring: Point2[]) => sum(sides(ring).map(([a, b]) => Math.hypot(a[0] - b[0], a[1] - b[1])));
const nodeAt = ({ x, y }: Mesh, point: Point2) => x.findIndex((_, i) => x[i] === point[0] && y[i] === point[1]);

it("fills a square with near-equilateral triangles, the same each time", () => {
  const plan = { outline: [square(0, 3200)], points: path(1600, 1600), size: 70 };
  const { mesh } = polygonMesh(plan);
  expect(cellCount(mesh)).toBeGreaterThan(5000);
  expect(cellCount(mesh)).toBeLessThan(5500);
  expect(smallestAngle(mesh)).toBeGreaterThan(30);
  expect(sum(angles(mesh).map((three) => Math.min(...three))) / cellCount(mesh)).toBeGreaterThan(52);
  expect(mesh.cells.indices.filter((node) => node === nodeAt(mesh, [1600, 1600]))).toHaveLength(6);
  expect(polygonMesh(plan).mesh.x).toEqual(mesh.x);
  expectPatchTest(mesh);
});

it("grades from a refined point at the stated rate", () => {
  const refinements = [{ shapes: [path(0, 0)], size: 2, growth: 1.25 }];
  const { mesh } = polygonMesh({ outline: [square(-8000, 8000)], points: path(0, 0), size: 1000, refinements });
  const ratios = unpacked(mesh.cells).map(([a, b]) => {
    const radius = Math.hypot(mesh.x[a] + mesh.x[b], mesh.y[a] + mesh.y[b]) / 2;
    return Math.hypot(mesh.x[a] - mesh.x[b], mesh.y[a] - mesh.y[b]) / Math.min(1000, 2 + 0.25 * radius);
  });
  expect(Math.min(...ratios)).toBeGreaterThan(0.5);
  expect(Math.max(...ratios)).toBeLessThan(1.5);
  expect(smallestAngle(mesh)).toBeGreaterThan(30);
});

it("meshes any star with a hole, crossing lines and points, far from the origin", () => {
  forAll({ corners: sizes(5, 40), size: sizes(8, 60), lineCount: sizes(0, 4) }, (shape, random) => {
    const centre: [number, number] = [2.5e6, 1.4e6];
    const near = (reach: number): Point2 => [centre[0] + reach * random.next(), centre[1] + reach * random.next()];
    const outline = star(shape.corners, () => 100 + 40 * random.next(), centre);
    const hole = star(5, () => 10 + 3 * random.next(), centre);
    const lines = Array.from({ length: shape.lineCount }, () => [[near(200), near(30), near(200)]]);
    const points = star(3, () => 30 + 10 * random.next(), centre);
    const ring = random.next() > 0 ? outline : outline.toReversed();
    const plan = { outline: [ring], holes: [[hole]], lines, points, size: shape.size, tolerance: 0 };
    const { mesh, traces } = polygonMesh(plan);
    expect(measureOf(mesh) / (shoelace(outline) - shoelace(hole))).toBeCloseTo(1, 5);
    expect(sum(edgeLengths(mesh, outlineFaces(mesh)))).toBeCloseTo(perimeter(outline) + perimeter(hole), 3);
    expect(sum(edgeLengths(mesh, traces[1].faces))).toBeCloseTo(perimeter(hole), 3);
    for (const point of points) expect(nodeAt(mesh, point)).toBeGreaterThanOrEqual(0);
    expectPatchTest(mesh);
  });
});

it("keeps angles above 25° where no corner is sharp", () => {
  forAll({ corners: sizes(5, 60), size: sizes(10, 300) }, ({ corners, size }, random) => {
    const outline = star(corners, () => 100 + (150 / corners) * random.next());
    const points = Array.from({ length: 6 }, (): Point2 => [35 * random.next(), 35 * random.next()]);
    expect(smallestAngle(polygonMesh({ outline: [outline], points, size }).mesh)).toBeGreaterThan(25);
  });
});

it("copes with lines that overlap, touch and cross on a lattice", () => {
  forAll({ lineCount: sizes(1, 8) }, ({ lineCount }, random) => {
    const spot = (): Point2 => [0.1 * random.below(7), 0.1 * random.below(7)];
    const lines = Array.from({ length: lineCount }, () => [[spot(), spot()]]);
    const { mesh, traces } = polygonMesh({ outline: [square(0, 0.6)], lines, points: [spot(), spot()], size: 0.09 });
    expect(measureOf(mesh)).toBeCloseTo(0.36, 10);
    for (const [index, [line]] of lines.entries())
      expect(sum(edgeLengths(mesh, traces[index + 1].faces))).toBeCloseTo(perimeter(line) / 2, 8);
    expect(smallestAngle(mesh)).toBeGreaterThan(0);
  });
});

it("stops at a needle-sharp corner", () => {
  const { mesh } = polygonMesh({ outline: [path(0, 0, 100, 0, 93, 0.3)], size: 5 });
  expect(measureOf(mesh)).toBeCloseTo(15, 9);
  expect(mesh.x.length).toBeLessThan(3000);
});

it("joins parts that share an edge, and keeps separate ones", () => {
  const { mesh } = polygonMesh({ outline: [square(0, 2), path(2, 0, 4, 0, 4, 1, 2, 1), square(6, 7)], size: 0.4 });
  expect(measureOf(mesh)).toBeCloseTo(7, 12);
  expect(sum(edgeLengths(mesh, outlineFaces(mesh)))).toBeCloseTo(16, 12);
});

it("simplifies a detailed outline within the tolerance only", () => {
  const outline = star(2000, (angle) => 1000 + 3 * Math.sin(150 * angle));
  const [exact, loose] = [0, 8].map((tolerance) => polygonMesh({ outline: [outline], size: 200, tolerance }).mesh);
  expect(measureOf(exact) / shoelace(outline)).toBeCloseTo(1, 10);
  expect(loose.x.length).toBeLessThan(exact.x.length / 10);
  const edges = unpacked(outlineFaces(loose)).map((ends) => ends.map((i): Point2 => [loose.x[i], loose.y[i]]));
  const offsets = outline.map((point) => Math.min(...edges.map(([a, b]) => distanceToSegment(point, a, b))));
  expect(Math.max(...offsets)).toBeLessThanOrEqual(8);
});

it("keeps a point inside that simplifying would cut off", () => {
  const point: Point2 = [999 * Math.cos(0.3), 999 * Math.sin(0.3)];
  const { mesh } = polygonMesh({ outline: [star(1000, () => 1000)], points: [point], size: 300, tolerance: 30 });
  expect(nodeAt(mesh, point)).toBeGreaterThanOrEqual(0);
});

it("gives a mesh or a fault for any ring on a lattice", () => {
  const attempt = ({ corners }: { corners: number }, { below }: { below(count: number): number }) => {
    const outline = Array.from({ length: corners }, (): Point2 => [below(4), below(4)]);
    try {
      expect(smallestAngle(polygonMesh({ outline: [outline], size: 1 }).mesh)).toBeGreaterThan(0);
    } catch (error) {
      expect(error).toBeInstanceOf(MeshingFault);
    }
  };
  forAll({ corners: sizes(3, 7) }, attempt, 400);
});

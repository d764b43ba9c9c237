import { describe, expect, it } from "vitest";
import { boundingBox, cellCount, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { cellFinder } from "../../../fullorder/mesh/outline.js";
import { folderReader } from "../../../src/model/disk.js";
import { InputFiles } from "../../../src/model/input-files.js";
import { readMesh } from "../../../src/model/mesh/read-mesh.js";
import { meshSchema } from "../../../src/model/mesh/schema.js";
import { Parameters } from "../../../src/model/parameters.js";
import { ValueReader } from "../../../src/model/reader.js";
import { ModelSource } from "../../../src/model/source.js";
import {
  edgeLengths,
  expectPatchTest,
  measureOf,
  smallestAngle,
  sum,
  unpacked,
} from "../../fullorder/meshing/checks.js";
import { GMSH_2, shapefile } from "../formats/mesh-samples.js";

const REFERENCE = process.env.HALOCLINE_REFERENCE_DATA;
const SQUARE = "outline: [[0, 0], [100, 0], [100, 100], [0, 100]], size: 20";
const PLAN = "box: { x: [0, 10], y: [0, 4], cells: [5, 2] }";
const WELLS = [{ name: "pump", path: ["wells", 0], at: [30, "0.04 km"], radius: 0.1 }];

const ring = (low: number, high: number) => [low, low, low, high, high, high, high, low, low, low].map((v) => 1e6 + v);
const zones = shapefile([[ring(0, 100), ring(40, 60)], [ring(200, 210)]], [" valley", " island"]);
const FILES = new Map([
  ["site.msh", Buffer.from(GMSH_2)],
  ["top.msh", Buffer.from(GMSH_2.replace("Küste west", "top"))],
  ["zones.shp", zones.shp],
  ["zones.dbf", zones.dbf],
  ["small.geojson", Buffer.from('{ "type": "Polygon", "coordinates": [[[4, 52], [5, 52], [5, 53], [4, 52]]] }')],
]);

function read(settings: string) {
  const source = new ModelSource("model.yaml", `mesh: { ${settings} }`);
  const files = new InputFiles(FILES, REFERENCE ? folderReader(REFERENCE) : undefined);
  const scope = new Parameters({}, { length: "m" }, {}, (values) => new ValueReader(source, files, values, 1));
  const reader = new ValueReader(source, files, scope, 1);
  const mesh = readMesh(reader, meshSchema.parse((source.data as { mesh: unknown }).mesh), WELLS) as Mesh;
  source.throwIfFaulty();
  return { mesh, axes: reader.axes.join(""), warnings: source.warnings };
}

const group = (mesh: Mesh, name: string) => mesh.groups.get(name) ?? expect.fail(`no group ${name}`);

it("reads a graded axisymmetric box", () => {
  const box = "box: { x: [0, 7, 0.027 km], z: [0, 1], cells: [[3, 2], 1], growth: { x: [2, 1] } }";
  const { mesh, axes } = read(`${box}, axisymmetric: true`);
  expect([mesh.geometry, axes]).toEqual(["axisymmetric", "xz"]);
  expect([...mesh.x.slice(0, 6)]).toEqual([0, 1, 3, 7, 17, 27].map((x) => expect.closeTo(x, 12)));
});

it("reads a Gmsh file as a section in feet", () => {
  const { mesh, axes } = read("file: site.msh, unit: ft, axes: [x, z]");
  expect([axes, boundingBox(mesh)]).toEqual(["xz", { x: [0, 0.6096], y: [0, 0], z: [0, 0.3048] }]);
});

it("reads a polygon with named holes and lines, refined at a well", () => {
  const { mesh } = read(`polygon: { ${SQUARE},
    holes: [{ name: lake, points: [[60, 60], [80, 60], [80, 80], [60, 80], [60, 60]] }],
    lines: [{ name: river, points: [[-50, 10], [150, 10]] }],
    refine: [{ around: pump, size: 1 }, { line: river, size: 4 }] }`);
  expect(measureOf(mesh)).toBeCloseTo(9600, 8);
  expect(sum(edgeLengths(mesh, group(mesh, "lake").faces))).toBeCloseTo(80, 10);
  const river = edgeLengths(mesh, group(mesh, "river").faces);
  expect(sum(river)).toBeCloseTo(100, 10);
  expect(Math.max(...river)).toBeLessThan(4.001);
  expect(mesh.x.filter((x, node) => Math.hypot(x - 30, mesh.y[node] - 40) < 1.01)).toHaveLength(7);
});

it("reads a polygon as a section", () => {
  const { mesh, axes } = read(`polygon: { ${SQUARE}, axes: [x, z] }`);
  expect([axes, boundingBox(mesh).z]).toEqual(["xz", [0, 100]]);
  expectPatchTest(mesh);
});

it.each([
  ["{ file: zones.shp }, size: 20", 9700],
  ["{ file: zones.shp, select: { zone: Island } }, size: 20", 100],
  ["{ file: small.geojson, unit: km }, size: 200", 5e5],
])("meshes the outline %s", (outline, area) => {
  expect(measureOf(read(`polygon: { outline: ${outline} }`).mesh)).toBeCloseTo(area, 5);
});

it("stacks layers between surfaces", () => {
  const layers = "layers: [{ name: sand, bottom: -x / 5, cells: 2 }, { name: clay, thickness: 3 }]";
  const { mesh, axes } = read(`${PLAN}, top: 5 + y, ${layers}`);
  expect([axes, mesh.x.length, cellCount(mesh)]).toEqual(["xyz", 72, 60]);
  expect(measureOf(mesh)).toBeCloseTo(40 * (7 + 1 + 3), 9);
  expect([0, 18, 36, 54].map((node) => mesh.z[node] + 0)).toEqual([-3, 0, 2.5, 5]);
  expect(["sand", "clay"].map((name) => group(mesh, name).cells.length)).toEqual([40, 20]);
  expect([...group(mesh, "top").faces.indices].every((node) => mesh.z[node] === 5 + mesh.y[node])).toBe(true);
  expectPatchTest(mesh);
});

it("lets a layer pinch out", () => {
  const { mesh } = read(`${PLAN}, top: 4, layers: [{ bottom: x }], minimumThickness: 0.5`);
  expect([...mesh.z.slice(0, 6)]).toEqual([0, 2, 3.5, 3.5, 3.5, 3.5]);
});

it("extrudes the plan's groups", () => {
  const { mesh, warnings } = read("file: top.msh, top: 0, layers: [{ thickness: 6, cells: 3 }]");
  const faces = unpacked(group(mesh, "plan top").faces);
  expect(faces.map((nodes) => cellFinder(mesh)(nodes))).toEqual([1, 3, 5]);
  expect([...group(mesh, "clay").cells]).toEqual([1, 3, 5]);
  expect([...group(mesh, "well").nodes]).toEqual([2, 6, 10, 14]);
  expect(warnings.join()).toContain('becomes "plan top"');
});

it.each([
  ["", /mesh: has no box, polygon, file or nodes/],
  [`${PLAN}, file: site.msh`, /mesh: has box and file/],
  ["box: { x: [2, 0], z: [0, 1], cells: [2, 2], element: prism }", /lower end first[\s\S]*a prism does not fit/],
  ["box: { x: [0, 1, 2], z: [0, 1], cells: [2, 2] }", /cells: has 1 value for the 2 stretches of x/],
  ["box: { x: [0, 1], z: [0, 1], cells: [2000, 2000] }", /4004001 nodes, and the limit is 2000000/],
  ["box: { x: [-1, 1], z: [0, 1], cells: [2, 2] }, axisymmetric: true", /x is the radius/],
  ["file: site.msh, unit: kg", /mesh.unit: "kg" is not a unit of length/],
  ["polygon: { outline: [[0, 0], [2, 2], [2, 0], [0, 2]], size: 1 }", /outline: crosses itself at \(1, 1\)/],
  ["polygon: { outline: [[0, 0], [1, 1], [2, 2]], size: 1 }", /encloses no area/],
  ["polygon: { outline: { file: small.geojson }, size: 1 }", /longitude and latitude/],
  ["polygon: { outline: { file: zones.shp, select: { ZONE: valey } }, size: 9 }", /Did you mean "valley"/],
  ["polygon: { outline: { file: zones.shp }, size: 0.01 }", /size: makes .* the limit is 2000000/],
  [`polygon: { ${SQUARE}, refine: [{ line: [[0, 5], [99, 5]], size: 1e-4 }] }`, /the limit is 2000000/],
  [`polygon: { ${SQUARE}, holes: [[[90, 5], [110, 5], [90, 9]]] }`, /holes\[0\]: crosses the outline/],
  [`polygon: { ${SQUARE}, lines: [[[200, 0], [300, 0]]] }`, /lines\[0\]: lies outside/],
  [`polygon: { ${SQUARE}, refine: [{ around: pmp, size: 1 }] }`, /no well "pmp"\n.*"pump"/],
  [`${PLAN}, top: 4, layers: [{ bottom: x }]`, /layers\[0\].bottom: .* x = 10, y = 0 its top is 4 and its bottom 10/],
  [`${PLAN}, layers: [{ name: top }]`, /top: is missing[\s\S]*either a bottom[\s\S]*already names/],
  [`${PLAN}, top: 0, layers: [{ thickness: 1, cells: 200000 }]`, /the limit is 2000000/],
  ["file: site.msh, axes: [x, z], top: 0, layers: [{ thickness: 1 }]", /cannot be stacked on a section/],
])("locates the fault in { %s }", (settings, message) => {
  expect(() => read(settings)).toThrow(message);
});

describe.skipIf(!REFERENCE)("the Wood River valley", () => {
  it.each([200, 500, 2000])("keeps its area at a size of %d m", (size) => {
    const { mesh } = read(`polygon: { outline: { file: wood-river/alluvium.extent.shp }, size: ${size} }`);
    expect(Math.abs(measureOf(mesh) / 260.134e6 - 1)).toBeLessThan(1e-3);
    if (size <= 500) expect(smallestAngle(mesh)).toBeGreaterThan(25);
    expectPatchTest(mesh);
  });
});

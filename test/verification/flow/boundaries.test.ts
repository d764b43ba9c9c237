import { describe, expect, it } from "vitest";
import { figure } from "../../support/measures.js";
import { DISCRETIZATIONS, headError, inflows, rectangle, relative, solved } from "./support.js";

// Each is 100 m long, with K = 2 m/d and a cross-section of 10 m², so that it conducts 0.2 m²/d from end to end.
const planMesh = { box: { x: [0, 100], y: [0, 5], cells: [20, 2] } };
const plan = { mesh: planMesh, materials: [{ conductivity: 2, thickness: 2 }] };
const section = { mesh: { box: { x: [0, 100], z: [0, 10], cells: [20, 2] } }, materials: [{ conductivity: 2 }] };
const volume = (element) => ({
  mesh: { box: { ...planMesh.box, z: [0, 2], cells: [20, 2, 1], element } },
  materials: section.materials,
});
const STRIPS = [
  ["plan", plan, 5],
  ["plan, finite volumes", { ...plan, discretization: "finite-volume" }, 5],
  ["section", section, 1],
  ["section, finite volumes", { ...section, discretization: "finite-volume" }, 1],
  ["hexahedra", volume("hexahedron"), 5],
  ["prisms", volume("prism"), 5],
  ["tetrahedra", volume("tetrahedron"), 5],
] as const;
const LEFT = { name: "left", where: "left", head: 10 };

describe.each(STRIPS)("a strip: %s", (label, strip, width) => {
  const run = (...boundaries) => solved({ ...strip, boundaries });

  it.each([
    ["head", { head: 15 }, 15],
    ["inflow", { inflow: 1 }, 15],
    ["flux", { flux: -0.1 }, 5],
    ["a general head's conductance", { generalHead: { head: 20, conductance: 0.2 } }, 15],
    ["a general head's resistance", { generalHead: { head: 20, resistance: 50 } }, 15],
    ["a gaining river", { river: { stage: 6, bottom: 4, conductance: 0.2 } }, 8],
    ["a perched river", { river: { stage: 21, bottom: 20, conductance: 0.2 } }, 11],
    ["a river at its switch", { river: { stage: 14, bottom: 12, conductance: 0.2 } }, 12],
    ["a dry river at its switch", { river: { stage: 10, bottom: 10, conductance: 0.2 } }, 10],
    ["a flowing drain", { drain: { elevation: 6, resistance: 50 } }, 8],
    ["a dry drain", { drain: { elevation: 12, resistance: 50 } }, 10],
    ["a drain at its switch", { drain: { elevation: 10, resistance: 50 } }, 10],
  ])("has a straight profile to %s", async (_, condition, end) => {
    const result = await run(LEFT, { where: "right", ...condition });
    expect(headError(result, (x) => 10 + ((end - 10) * x) / 100)).toBeLessThan(1e-7);
  });

  // Rain enters at the top, so heads there stand a little above the mean over the depth. The flows are exact.
  it.each([
    ["everywhere", undefined, 100],
    ["on a side", "top", 100],
    ["in a range", { x: [11, 47] }, 36],
    ["in a polygon", { polygon: rectangle(11, 47, -1, 11) }, 36],
  ])("takes recharge %s", async (_, where, length) => {
    const { model } = await run(LEFT, { where, recharge: 1e-3 });
    expect(relative(-inflows(model).left, 1e-3 * length * width)).toBeLessThan(0.005);
  });

  it("mounds under recharge", async () => {
    const result = await run(LEFT, { recharge: 0.01 / width });
    expect(headError(result, (x) => 10 + (0.01 / 20) * x * (100 - x / 2)) / 2.5).toBeLessThan(0.01);
  });

  it.each([
    ["between its limits", 11, 2, 1, (x) => 9 + Math.cosh(1 - x / 100) / Math.cosh(1)],
    ["at its full rate", 5, 2, 1, (x) => 10 - 2e-4 * x * (100 - x / 2)],
    ["at extinction", 12, 2, 1, () => 10],
    ["from the surface", 10, 2, 2, (x) => 8 + (2 * Math.cosh(1 - x / 100)) / Math.cosh(1)],
  ])("loses evapotranspiration %s", async (_, surface, depth, scale, exact) => {
    const result = await run(LEFT, { evapotranspiration: { rate: 4e-3 / width, surface, depth } });
    expect(headError(result, exact) / scale).toBeLessThan(0.01);
  });

  it.each([
    ["drain", { elevation: 6, conductance: 0.2 }, -1000],
    ["drain", { elevation: 6, conductance: 0.2 }, 1000],
    ["river", { stage: 6, bottom: 5, conductance: 0.2 }, -1000],
  ])("is held by a %s alone, from a poor guess", async (kind, bed, head) => {
    const boundaries = [
      { where: "left", inflow: 1 },
      { where: "right", [kind]: bed },
    ];
    expect(headError(await solved({ ...strip, boundaries, initial: { head } }), (x) => 16 - x / 20)).toBeLessThan(1e-7);
  });

  const RIGHT = { where: "right", head: 0 };
  const across = [
    [50, -1],
    [50, 11],
  ];
  it.each([
    ["a coordinate", { x: 50 }],
    ["a line", { line: across }],
    ["a polygon", { polygon: rectangle(50, 200, -1, 11) }],
  ])("loses head across a wall at %s", async (_, where) => {
    const result = await run(LEFT, RIGHT, { name: "wall", where, barrier: { conductivity: 0.01, thickness: 0.5 } });
    const exact = (x) => (x === 50 ? undefined : (x < 50 ? 10 : 5) - x / 20);
    expect(headError(result, exact)).toBeLessThan(1e-7);
    expect(relative(Math.abs(inflows(result.model).wall), 1)).toBeLessThan(1e-7);
  });

  it("rests on both sides of a sealed wall", async () => {
    const line = [
      [42, -1],
      [57, 11],
    ];
    const result = await run(LEFT, RIGHT, { where: { line }, barrier: "sealed" });
    expect(headError(result, (x) => (x < 40 ? 10 : x > 60 ? 0 : undefined))).toBeLessThan(1e-7);
  });

  it("takes an inflow at points", async () => {
    const points = strip.mesh.box.cells.length === 3 ? [[50, 2.5, 0]] : [[50, label.startsWith("plan") ? 2.5 : 5]];
    const { model } = await run(LEFT, RIGHT, { where: { points }, inflow: 8 });
    expect(relative(inflows(model).left, -2)).toBeLessThan(0.01);
  });

  // Within the mesh, finite volumes hold a condition at the centroids beside it, so the cells there must be small.
  const { box } = strip.mesh;
  const graded = { ...box, x: [0, 50, 100], cells: [[10, 10], ...box.cells.slice(1)], growth: { x: [1 / 1.5, 1.5] } };
  // In 3D a line lies on the top. With little vertical resistance it acts on the whole depth.
  const materials = box.cells.length === 3 ? [{ conductivity: { x: 2, z: 200 } }] : strip.materials;
  const refined = (...boundaries) => solved({ ...strip, materials, mesh: { box: graded }, boundaries });

  it("takes a river along a line", async () => {
    // The bed conducts 0.8 m²/d, and each half of the strip 0.4 m²/d.
    const length = label.startsWith("section") ? 10 : 5;
    const river = { stage: 7, bottom: 0, resistance: length, width: 0.8 };
    const { model } = await refined(LEFT, RIGHT, { name: "river", where: { line: across }, river });
    expect(figure(`river on a line, ${label}`, relative(inflows(model).river, 0.8))).toBeLessThan(0.01);
  });

  it.each([
    ["a coordinate", { x: 50 }],
    ["a range", { x: [50, 100] }],
    ["a line", { line: across }],
    ["a polygon", { polygon: rectangle(50, 200, -1, 11) }],
  ])("holds a head at %s", async (_, where) => {
    const { model } = await refined(LEFT, { where, head: 0 });
    expect(relative(inflows(model).left, 4)).toBeLessThan(0.01);
  });
});

describe.each(DISCRETIZATIONS)("other shapes: %s", (discretization) => {
  const square = { outline: rectangle(0, 100, 0, 100), size: 8 };
  const { materials } = plan;

  it("takes a river and a wall on groups of edges", async () => {
    const lines = Object.entries({ wall: 30, stream: 60 }).map(([name, x]) => ({
      name,
      points: [
        [x, 0],
        [x, 100],
      ],
    }));
    const boundaries = [
      LEFT,
      { where: "wall", barrier: { conductivity: 0.025, thickness: 0.5 } },
      { where: "stream", river: { stage: 0, bottom: -1, conductance: 4 } },
    ];
    const { model } = await solved({
      discretization,
      mesh: { polygon: { ...square, lines, refine: [{ line: "stream", size: 2 }] } },
      materials,
      boundaries,
    });
    expect(relative(inflows(model).left, 20)).toBeLessThan(0.01);
  });

  it.each([1, -1])("seals a sharp enclosure, drawn in direction %d", async (direction) => {
    const ring = [
      [10, 40],
      [90, 50],
      [10, 60],
    ];
    const polygon = direction > 0 ? ring : ring.toReversed();
    const { last } = await solved({
      discretization,
      mesh: { polygon: { ...square, size: 4, lines: [{ points: [...ring, ring[0]] }] } },
      materials,
      boundaries: [LEFT, { where: { polygon }, barrier: "sealed" }, { where: { x: [18, 28], y: [46, 54] }, head: 0 }],
      observations: [
        { name: "inside", at: [40, 50] },
        { name: "outside", at: [95, 90] },
      ],
    });
    expect(Math.abs(last.inside) + Math.abs(last.outside - 10)).toBeLessThan(1e-7);
  });

  it("gives the faces of an axisymmetric mesh their true areas", async () => {
    const { model } = await solved({
      discretization,
      mesh: { axisymmetric: true, box: { x: [0, 100], z: [0, 10], cells: [5, 2] } },
      materials: section.materials,
      boundaries: [
        { where: "bottom", head: 0 },
        { name: "rain", where: { x: [0, 50] }, recharge: 1 },
        { name: "side", where: "right", flux: 1 },
      ],
    });
    const { rain, side } = inflows(model);
    expect(relative(rain, 2500 * Math.PI) + relative(side, 2000 * Math.PI)).toBeLessThan(1e-9);
  });
});

it("joins periodic sides", async () => {
  const result = await solved({
    ...plan,
    mesh: { box: { ...planMesh.box, cells: [40, 2], periodic: ["x"] } },
    boundaries: [{ generalHead: { head: "sin(2 * pi * x / 100)", resistance: 100 } }],
  });
  const k = (2 * Math.PI) / 100;
  const amplitude = 1 / (1 + 400 * k * k);
  const error = headError(result, (x) => amplitude * Math.sin(k * x)) / amplitude;
  expect(figure("periodic", error)).toBeLessThan(0.01);
});

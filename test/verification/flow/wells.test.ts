import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { hasReferenceData, referenceFile } from "../../model/data/context.js";
import { figure, largest, sum } from "../../support/measures.js";
import { drawdown, partialSkin } from "./exact.js";
import { circle, DISCRETIZATIONS, inflows, piezometers, relative, solved } from "./support.js";

const AQUIFER = { Q: 500, T: 200, S: 1e-3 };
const SAND = { conductivity: 20, specificStorage: 1e-4 };
const PUMP = { name: "pump", at: [0, 0], radius: 0.1, pumping: 500 };
const IN_WELL = { name: "well", well: "pump" };
const EDGE = { name: "edge", where: "outline", head: 0 };
const thiem = (r, T = 200, R = 500) => (-500 / (2 * Math.PI * T)) * Math.log(R / r);

const disc = (radius, size, finest, growth = 1.2) => ({
  polygon: {
    outline: circle(radius),
    lines: [{ name: "rim", points: [...circle(radius), [radius, 0]] }],
    size,
    refine: [{ around: "pump", size: finest, growth }],
  },
});
const rings = (from, to, z, cells, element = "quadrilateral") => ({
  axisymmetric: true,
  box: { x: [from, to], z, cells: [80, cells], growth: { x: from ? (to / from) ** (1 / 80) : 1.04 }, element },
});
const graded = (element) => {
  const growth = [1 / 1.25, 1.25];
  const [axis, cells] = [
    [-1200, 0, 1200],
    [20, 20],
  ];
  return { box: { x: axis, y: axis, z: [0, 10], cells: [cells, cells, 1], growth: { x: growth, y: growth }, element } };
};

describe("a pumped aquifer", () => {
  const plan = { mesh: disc(1500, 200, 3, 1.15), materials: [{ ...SAND, thickness: 10 }] };
  const volume = (mesh) => ({ mesh, materials: [SAND], observations: [IN_WELL, { name: "near", at: [30, 0, 5] }] });
  const radial = (from, element?, discretization?) => ({
    discretization,
    mesh: rings(from, 1500, [0, 10], 2, element),
    materials: [SAND],
    wells: [{ ...PUMP, at: from }],
    observations: [IN_WELL, { name: "near", at: [30, 5] }],
  });

  /** The largest relative error in the well and at 30 m, from 0.05 to 0.5 days. */
  async function curveError(entries, aquifer) {
    const { times, observations, summary } = await solved({
      wells: [PUMP],
      observations: [IN_WELL, { name: "near", at: [30, 0] }],
      initial: { head: 0 },
      time: { end: 0.5, step: 0.002, growth: 1.1, scheme: "bdf2" },
      ...entries,
    });
    expect(summary.warnings).toEqual([]);
    const errors = Object.entries({ well: 0.1, near: 30 }).map(([name, r]) =>
      largest(times.map((t, i) => (t < 0.05 ? 0 : relative(-observations[name][i], drawdown(aquifer, r, t))))),
    );
    return largest(errors);
  }

  it.each([
    ["in plan", plan],
    ["in plan, finite volumes", { ...plan, discretization: "finite-volume" }],
    ["on prisms", volume({ ...plan.mesh, top: 10, layers: [{ bottom: 0 }] })],
    ["on hexahedra", volume(graded("hexahedron"))],
    ["on tetrahedra", volume(graded("tetrahedron"))],
    ["about an axis, from the bore", radial(0.1)],
    ["about an axis, from the axis", radial(0)],
    ["about an axis, triangles from the bore", radial(0.1, "triangle")],
    ["about an axis, triangles from the axis", radial(0, "triangle")],
    ["about an axis, finite volumes from the bore", radial(0.1, "triangle", "finite-volume")],
    ["about an axis, finite volumes from the axis", radial(0, "triangle", "finite-volume")],
  ])("follows Theis %s", async (label, entries) => {
    expect(figure(`Theis ${label}`, await curveError(entries, AQUIFER))).toBeLessThan(0.01);
  });

  it.each(DISCRETIZATIONS)("follows Hantush and Jacob under an aquitard: %s", async (discretization) => {
    const boundaries = [{ generalHead: { head: 0, resistance: 200 } }];
    const error = await curveError({ ...plan, discretization, boundaries }, { ...AQUIFER, B: 200 });
    expect(figure(`Hantush-Jacob, ${discretization}`, error)).toBeLessThan(0.01);
  });

  it.skipIf(!hasReferenceData)("gives the published misfit at Oude Korendijk", async () => {
    const { times, observations } = await solved({
      units: { length: "m", time: "min" },
      mesh: rings(0.2, 10000, [0, 7], 1),
      materials: [{ conductivity: "66.086 m/d", specificStorage: 2.541e-5 }],
      wells: [{ ...PUMP, at: 0.2, radius: 0.2, pumping: "788 m3/d" }],
      observations: piezometers({ h30: [30, 3], h90: [90, 3] }),
      initial: { head: 0 },
      time: { end: 900, step: 0.002, growth: 1.05, scheme: "bdf2" },
    });
    const squares = Object.entries(observations).flatMap(([name, heads]) => {
      const rows = readFileSync(referenceFile(`pumping/piezometer_${name}.txt`), "utf8")
        .trim()
        .split("\n");
      return rows.slice(1).map((row) => {
        const [time, measured] = row.trim().split(/\s+/).map(Number);
        const next = times.findIndex((each) => each >= time);
        const share = (times[next] - time) / (times[next] - times[next - 1]);
        return (share * heads[next - 1] + (1 - share) * heads[next] - measured) ** 2;
      });
    });
    const rmse = figure("Oude Korendijk RMSE", Math.sqrt(sum(squares) / squares.length));
    expect(relative(rmse, 0.05006)).toBeLessThan(0.01);
  });
});

describe.each(DISCRETIZATIONS)("the steady head in a well: %s", (discretization) => {
  const inWell = async (entries) =>
    (await solved({ discretization, materials: [{ ...SAND, thickness: 10 }], observations: [IN_WELL], ...entries }))
      .last.well;

  it.each([5, -1])("takes a skin of %d", async (skin) => {
    const head = await inWell({ mesh: disc(500, 60, 20), boundaries: [EDGE], wells: [{ ...PUMP, skin }] });
    expect(figure(`skin ${skin}, ${discretization}`, relative(head, thiem(0.1 * Math.exp(-skin))))).toBeLessThan(0.01);
  });

  const elements = discretization === "finite-element" ? ["triangle", "quadrilateral"] : ["triangle"];
  const places = [
    [17, 6],
    [25, 25],
    [20, 0],
    [0.01, 0],
  ];
  it.each(elements)("needs no node in a box of %ss", async (element) => {
    const mesh = { box: { x: [-500, 500], y: [-500, 500], cells: [20, 20], element } };
    const errors = places.map(async (at) => {
      const head = `${-thiem(500 / Math.E)} * ln(sqrt((x - ${at[0]})^2 + (y - ${at[1]})^2) / 500)`;
      return relative(await inWell({ mesh, boundaries: [{ ...EDGE, head }], wells: [{ ...PUMP, at }] }), thiem(0.1));
    });
    expect(figure(`off-node, ${element}, ${discretization}`, largest(await Promise.all(errors)))).toBeLessThan(0.01);
  });

  it("takes anisotropy at an angle", async () => {
    // Scaled to isotropy, this outline is a circle of 500 m, and the bore an ellipse with half-axes r/√2 and r·√2.
    const [cos, sin] = [Math.cos(Math.PI / 6), Math.sin(Math.PI / 6)];
    const outline = circle(500)
      .map(([u, v]) => [u * Math.SQRT2, v / Math.SQRT2])
      .map(([u, v]) => [u * cos - v * sin, u * sin + v * cos]);
    const head = await inWell({
      mesh: { polygon: { outline, size: 50 } },
      materials: [{ conductivity: { x: 40, y: 10, angle: 30 }, thickness: 10 }],
      boundaries: [EDGE],
      wells: [PUMP],
    });
    const error = relative(head, thiem(0.05 * (Math.SQRT2 + Math.SQRT1_2)));
    expect(figure(`anisotropy, ${discretization}`, error)).toBeLessThan(0.01);
  });

  it("is that of a trench in a section, between the mesh's nodes too", async () => {
    const { last } = await solved({
      discretization,
      mesh: { box: { x: [0, 1000], z: [0, 10], cells: [200, 4] } },
      materials: [SAND],
      boundaries: ["left", "right"].map((where) => ({ where, head: 0 })),
      wells: [{ ...PUMP, at: 402, pumping: 1 }],
      observations: [IN_WELL, { name: "aside", at: [200, 5] }],
    });
    expect(relative(last.well, (-402 * 598) / 1000 / 200)).toBeLessThan(0.01);
    expect(relative(last.aside, (-200 * 598) / 1000 / 200)).toBeLessThan(0.01);
  });
});

describe("a well in layers", () => {
  const stack = {
    mesh: {
      ...disc(500, 80, 20),
      top: 25,
      layers: [
        { name: "upper", bottom: 15, cells: 2 },
        { name: "clay", bottom: 10 },
        { name: "lower", bottom: 0, cells: 2 },
      ],
    },
    materials: [{ conductivity: 1e-7 }, { where: "upper", conductivity: 5 }, { where: "lower", conductivity: 15 }],
    observations: [IN_WELL],
  };
  const rim = (name, z, head) => ({ name, where: { group: "rim", z }, head });

  it("divides its flow by transmissivity", async () => {
    const boundaries = [rim("above", [15, 25], 0), rim("below", [0, 10], 0)];
    const { last, model } = await solved({ ...stack, boundaries, wells: [PUMP] });
    const { above, below } = inflows(model);
    const errors = [relative(above, 125), relative(below, 375), relative(last.well, thiem(0.1))];
    expect(figure("layers", largest(errors))).toBeLessThan(0.01);
  });

  it("joins two aquifers while idle", async () => {
    const boundaries = [rim("above", [15, 25], 4), rim("below", [0, 10], 0)];
    const { last, model } = await solved({ ...stack, boundaries, wells: [{ ...PUMP, pumping: 0 }] });
    const flow = (2 * Math.PI * 150 * 1) / Math.log(500 / 0.1);
    const errors = [relative(last.well, 1), relative(inflows(model).above, flow)];
    expect(figure("idle well", largest(errors))).toBeLessThan(0.01);
  });

  const partial = () => thiem(0.1 * Math.exp(-partialSkin(10, [5, 10], 0.1)));
  it("adds the loss of a partial screen, about an axis", async () => {
    const mesh = rings(0.1, 500, [0, 5, 10], [24, 24]);
    Object.assign(mesh.box.growth, { z: [1 / 1.25, 1.25] });
    const wells = [{ ...PUMP, at: 0.1, screen: [5, 10] }];
    const boundaries = [{ where: "right", head: 0 }];
    const { last } = await solved({ mesh, materials: [SAND], boundaries, wells, observations: [IN_WELL] });
    expect(figure("partial screen, axisymmetric", relative(last.well, partial()))).toBeLessThan(0.01);
  });

  it("adds the loss of a partial screen, in 3D", async () => {
    // The inflow crowds at the end of the screen, so the layers thin towards it.
    const gaps = Array.from({ length: 7 }, (_, i) => 5 / 2 ** i);
    const bottoms = [...gaps.slice(1).map((gap) => 5 + gap), 5, ...gaps.toReversed().map((gap) => 5 - gap)];
    const layers = bottoms.map((bottom) => ({ bottom }));
    const { last } = await solved({
      mesh: { ...disc(500, 200, 3, 1.35), top: 10, layers },
      materials: [SAND],
      boundaries: [rim("edge", [0, 10], 0)],
      wells: [{ ...PUMP, screen: [5, 10] }],
      observations: [IN_WELL],
    });
    expect(figure("partial screen, 3D", relative(last.well, partial()))).toBeLessThan(0.01);
  });
});

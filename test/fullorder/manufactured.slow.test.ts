import { expect, it } from "vitest";
import type { Mesh } from "../../fullorder/mesh/mesh.js";
import { range } from "../../numerics/index-lists.js";
import { type AquiferSketch, aquifer, atNodes, distorted, inTime, simulate } from "../support/aquifers.js";
import { CELL_KINDS, isSolid, shakenBox } from "../support/cell-kinds.js";
import { figure, orders, sum } from "../support/measures.js";
import { evenTimes } from "../support/runs.js";

const [KX, KZ, POROSITY, DIFFUSION, STORAGE, BUOYANCY] = [2, 0.7, 0.3, 1.5, 0.2, 0.5];
const NUDGE = 1e-4;

/** A place is [x, y, z, time]. */
type Field = (at: number[]) => number;
type Scheme = "steady" | "crank-nicolson" | "bdf2";

function slope(field: Field, at: number[], axis: number) {
  const middle = at[axis];
  at[axis] = middle + NUDGE;
  const above = field(at);
  at[axis] = middle - NUDGE;
  const below = field(at);
  at[axis] = middle;
  return (above - below) / (2 * NUDGE);
}

/** The root mean square errors of head and concentration, when sources make two waves the exact solution. */
function errors(mesh: Mesh, scheme: Scheme, steps: number, changes: AquiferSketch = {}, tilt = 0) {
  const duration = scheme === "steady" ? 0 : 0.5;
  const { thickening = 0, dispersivities: [along, across, upward] = [0, 0, 0] } = changes;
  const axes = mesh.geometry === "volume" ? [0, 1, 2] : [0, 2];
  const isRing = mesh.geometry === "axisymmetric";
  const head: Field = (at) => Math.sin(2 * at[0] + at[1] + 1.5 * at[2] + 4 * duration * at[3] + 0.3) - tilt * at[0];
  const concentration: Field = (at) => Math.sin(-1.5 * at[0] + at[1] + 3 * at[2] + 6 * duration * at[3] + 1);
  const darcy = (at: number[], axis: number) =>
    -(axis === 2 ? KZ * (slope(head, at, 2) + BUOYANCY * concentration(at)) : KX * slope(head, at, axis)) /
    (1 + thickening * concentration(at));
  // Burnett and Frind's tensor, written out.
  const mixing = (at: number[], axis: number) => {
    const diffused = POROSITY * DIFFUSION * slope(concentration, at, axis);
    if (along === 0) return diffused;
    const [x, y, z] = [0, 1, 2].map((each) => (axes.includes(each) ? darcy(at, each) : 0));
    const tensor = [
      [along * x * x + across * y * y + upward * z * z, (along - across) * x * y, (along - upward) * x * z],
      [(along - across) * x * y, across * x * x + along * y * y + upward * z * z, (along - upward) * y * z],
      [(along - upward) * x * z, (along - upward) * y * z, upward * (x * x + y * y) + along * z * z],
    ];
    const dispersed = sum(axes.map((each) => tensor[axis][each] * slope(concentration, at, each)));
    return diffused + dispersed / Math.hypot(x, y, z);
  };
  const divergence = (vector: typeof darcy, at: number[]) =>
    axes.reduce(
      (total, axis) => total + slope((near) => vector(near, axis), at, axis),
      isRing ? vector(at, 0) / at[0] : 0,
    );
  const given = (field: Field) => {
    const known = new Map<number, number>();
    return inTime((x, z, time, y) => {
      const key = x + Math.PI * y + Math.E * z + Math.SQRT2 * time;
      const value = known.get(key) ?? field([x, y, z, time]);
      known.set(key, value);
      return value;
    });
  };
  const water = given((at) => STORAGE * slope(head, at, 3) + divergence(darcy, at));
  // The added water carries the concentration that is there, so it is no source in the advective form.
  const production = given((at) => {
    const advection = sum(axes.map((axis) => darcy(at, axis) * slope(concentration, at, axis)));
    return (POROSITY * slope(concentration, at, 3) + advection - divergence(mixing, at)) / POROSITY;
  });
  const base = aquifer(mesh, {
    conductivity: KX,
    conductivityZ: KZ,
    porosity: POROSITY,
    diffusion: DIFFUSION,
    specificStorage: STORAGE,
    buoyancy: BUOYANCY,
    production: () => production,
    boundaries: [
      { name: "rim", where: { name: "outline" }, head: given(head), fixedConcentration: given(concentration) },
    ],
    head: (x, z, y) => (duration ? head([x, y, z, 0]) : 0),
    concentration: (x, z, y) => (duration ? concentration([x, y, z, 0]) : 0),
    duration,
    ...changes,
  });
  const [sites, volumes] = [range(0, mesh.x.length), base.grid.lump(base.materials.thickness)];
  const supply = { sites, weights: volumes, rate: water };
  const source = { name: "source", sites, supply, concentration: given(concentration), fixesConcentration: false };
  const result = simulate({ ...base, boundaries: [...base.boundaries, source] }, evenTimes(duration, steps), {
    scheme,
  });
  // The rim is exact, and its share of a coarse mesh is large, so the mean is over the rest.
  const inner = sum(volumes) - sum(Array.from(base.boundaries[0].sites, (site) => volumes[site]));
  const error = (found: Float64Array, field: Field) => {
    const expected = atNodes(mesh, (x, z, y) => field([x, y, z, duration]));
    return Math.sqrt(sum(volumes.map((volume, node) => volume * (found[node] - expected[node]) ** 2)) / inner);
  };
  return { head: error(result.head, head), concentration: error(result.concentration, concentration) };
}

function expectSecondOrder(label: string, levels: ReturnType<typeof errors>[]) {
  for (const field of ["head", "concentration"] as const) {
    const order = sum(orders(levels.map((level) => level[field]))) / (levels.length - 1);
    expect.soft(Math.abs(figure(`manufactured order, ${label}, ${field}`, order) - 2)).toBeLessThan(0.15);
  }
}

it.each(["steady", "crank-nicolson", "bdf2"] as const)(
  "converges to a manufactured solution at second order on distorted meshes: %s",
  (scheme) => {
    const level = (cells: number) => errors(distorted(1, 1, cells, cells), scheme, scheme === "steady" ? 0 : cells / 2);
    expectSecondOrder(scheme, [16, 32, 64].map(level));
  },
);

it.each(CELL_KINDS)("keeps second order with dispersion, viscosity and stabilisation on distorted %s", (kind) => {
  const changes: AquiferSketch = { dispersivities: [0.2, 0.08, 0.03], thickening: 0.2, isStabilized: true };
  const levels = (isSolid(kind) ? [8, 16] : [16, 32]).map((cells) => {
    const mesh = shakenBox(kind, [1, 1, 1], [cells, cells, cells], [0.15, 0.15, 0.15]);
    // The waves are not smooth across the axis, nor is |q| where the flow stops: hence the shift and the tilt.
    return errors({ ...mesh, x: mesh.x.map((x) => x + 0.5) }, "steady", 0, changes, 3);
  });
  expectSecondOrder(kind, levels);
});

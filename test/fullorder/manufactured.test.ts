import { expect, it } from "vitest";
import { lumped } from "../../fullorder/mesh/elements.js";
import { range } from "../../numerics/index-lists.js";
import { aquifer, atNodes, distorted, inTime, simulate } from "../support/aquifers.js";
import { figure, orders, sum } from "../support/measures.js";
import { evenTimes } from "../support/runs.js";

const [KX, KZ, POROSITY, DIFFUSION, STORAGE, BUOYANCY] = [2, 0.7, 0.3, 1.5, 0.2, 0.5];

/** sin(a·x + b·z + ω·t + phase) and its derivatives. */
const wave = (a: number, b: number, omega: number, phase: number) => (x: number, z: number, time: number) => {
  const angle = a * x + b * z + omega * time + phase;
  const [sin, cos] = [Math.sin(angle), Math.cos(angle)];
  return { value: sin, x: a * cos, z: b * cos, t: omega * cos, xx: -a * a * sin, zz: -b * b * sin };
};

/** The root mean square errors of head and concentration, when sources make two waves the exact solution. */
function errors(cells: number, scheme: "steady" | "crank-nicolson" | "bdf2") {
  const duration = scheme === "steady" ? 0 : 0.5;
  const [head, concentration] = [wave(2, 1.5, 4 * duration, 0.3), wave(-1.5, 3, 6 * duration, 1)];
  const exact = (field: typeof head) => inTime((...at) => field(...at).value);
  // S·∂h/∂t + ∇·q
  const water = inTime((...at) => {
    const h = head(...at);
    return STORAGE * h.t - KX * h.xx - KZ * (h.zz + BUOYANCY * concentration(...at).z);
  });
  // The solute balance less c times the water balance, since the added water carries c.
  const production = inTime((x, z, time) => {
    const [h, c] = [head(x, z, time), concentration(x, z, time)];
    const capacity = POROSITY + STORAGE * (h.value - head(x, z, 0).value);
    const advection = -KX * h.x * c.x - KZ * (h.z + BUOYANCY * c.value) * c.z;
    return (capacity * c.t + advection) / POROSITY - DIFFUSION * (c.xx + c.zz);
  });
  const mesh = distorted(1, 1, cells, cells);
  const base = aquifer(mesh, {
    conductivity: KX,
    conductivityZ: KZ,
    porosity: POROSITY,
    diffusion: DIFFUSION,
    specificStorage: STORAGE,
    buoyancy: BUOYANCY,
    production: () => production,
    boundaries: [
      { name: "rim", where: { side: "outline" }, head: exact(head), fixedConcentration: exact(concentration) },
    ],
    head: (x, z) => (duration ? head(x, z, 0).value : 0),
    concentration: (x, z) => (duration ? concentration(x, z, 0).value : 0),
    duration,
  });
  const [nodes, areas] = [range(0, mesh.x.length), lumped(base.elements)];
  const supply = { nodes, shares: areas, rate: water };
  const source = { name: "source", nodes, supply, concentration: exact(concentration), fixesConcentration: false };
  const times = duration ? evenTimes(duration, cells / 2) : [];
  const result = simulate({ ...base, boundaries: [...base.boundaries, source] }, times, { scheme });
  const error = (found: Float64Array, field: typeof head) => {
    const expected = atNodes(mesh, (x, z) => field(x, z, duration).value);
    return Math.sqrt(sum(areas.map((area, node) => area * (found[node] - expected[node]) ** 2)));
  };
  return { head: error(result.head, head), concentration: error(result.concentration, concentration) };
}

it.each(["steady", "crank-nicolson", "bdf2"] as const)(
  "converges to a manufactured solution at second order on distorted meshes: %s",
  (scheme) => {
    const levels = [16, 32, 64].map((cells) => errors(cells, scheme));
    for (const field of ["head", "concentration"] as const) {
      const order = sum(orders(levels.map((level) => level[field]))) / 2;
      expect(Math.abs(figure(`manufactured order, ${scheme}, ${field}`, order) - 2)).toBeLessThan(0.15);
    }
  },
);

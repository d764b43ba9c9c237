import { describe, expect, it } from "vitest";
import { fullModel } from "../../fullorder/full-model.js";
import { boxMesh, gradedTicks } from "../../fullorder/mesh/box.js";
import { cellCount, centre } from "../../fullorder/mesh/mesh.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { type AquiferSketch, aquifer, distorted, simulate } from "../support/aquifers.js";
import { CELL_KINDS, shakenBox } from "../support/cell-kinds.js";
import { distance, figure, largest, orders } from "../support/measures.js";
import { evenTimes, run } from "../support/runs.js";

function initialFlux(...sketch: Parameters<typeof aquifer>) {
  const { problem, darcyFlux } = fullModel(aquifer(...sketch));
  return darcyFlux(run(assemble(problem), []).initial, 0);
}

describe("stratified water in a closed box", () => {
  // K·η·c is about 1, so a flux is a share of the buoyant one.
  const box: AquiferSketch = {
    conductivity: (x) => (x < 1 ? 40 : 80),
    conductivityZ: 40,
    buoyancy: 0.025,
    diffusion: 0,
    head: 1,
    duration: 10,
  };

  const [linear, sharp] = [(z: number) => 1 - z, (z: number) => Number(z < 0.35)];
  const mixing: AquiferSketch = { dispersivities: [0.1, 0.02, 0.01], thickening: 0.3, isStabilized: true };

  it.each([
    ["a linear profile, nodes moved both ways", distorted(2, 1, 16, 10), linear, {}] as const,
    ["a sharp interface, nodes moved sideways", distorted(2, 1, 16, 10, [0.45, 0]), sharp, {}] as const,
    ...CELL_KINDS.flatMap((kind) =>
      Object.entries({ "no mixing": {}, stabilised: mixing }).flatMap(([label, changes]) => {
        const shaken = (up: number) => shakenBox(kind, [2, 1, 1], [6, 3, 5], [0.2, 0.2, up]);
        return [
          [`a linear profile, ${kind}, ${label}`, shaken(0.2), linear, changes] as const,
          [`a sharp interface, ${kind}, ${label}`, shaken(0), sharp, changes] as const,
        ];
      }),
    ),
  ])("stays at rest: %s", (name, mesh, profile, changes) => {
    const subject = aquifer(mesh, { ...box, ...changes, concentration: (_x, z) => profile(z) });
    const { flux, concentration, closures } = simulate(subject, evenTimes(10, 20));
    expect(figure(`flux at rest, ${name}`, largest(flux))).toBeLessThan(1e-11);
    expect(distance(concentration, subject.initialConcentration)).toBeLessThan(1e-10);
    expect(largest(closures)).toBeLessThan(1e-6);
  });

  it("comes to rest at second order when a curved profile cuts across the nodes", () => {
    const speeds = [16, 32, 64].map((cells) => {
      const flux = initialFlux(distorted(2, 1, cells, cells), { ...box, concentration: (_x, z) => (1 - z) ** 2 });
      return figure(`flux at rest, parabolic profile, ${cells}² cells`, largest(flux));
    });
    for (const order of orders(speeds)) expect(order).toBeGreaterThan(1.7);
  });
});

it("meets the exact velocities about a vertical interface (Beaver 1973) within 3%", () => {
  // A Hele-Shaw cell of 60 cm × 15 cm, with the denser fluid on the right and U = k·Δρ·g/μ.
  const [half, speed, cell] = [7.5, 0.0282, 0.1875];
  const mesh = boxMesh(
    "section",
    [gradedTicks([-30, 30], 60 / cell), gradedTicks([-half, half], 15 / cell)],
    "triangle",
  );
  const buoyancy = 0.17 / 1.23;
  const flux = initialFlux(mesh, {
    conductivity: speed / buoyancy,
    buoyancy,
    concentration: (x) => (1 + Math.sign(x)) / 2,
    duration: 1,
  });
  const errors: number[] = [];
  for (let triangle = 0; triangle < cellCount(mesh); triangle++) {
    const [x, , z] = centre(mesh, triangle);
    // Left out: the cells that hold the jump, the singular corners, and the ends, which the exact strip lacks.
    if (Math.abs(x) < cell || Math.hypot(x, half - Math.abs(z)) < 1.5 || Math.abs(x) > 15) continue;
    const [along, up] = [x, z].map((length) => (Math.PI * length) / (2 * half));
    const qx =
      (speed / (2 * Math.PI)) * Math.log((Math.cosh(along) + Math.sin(up)) / (Math.cosh(along) - Math.sin(up)));
    const qz = -(speed / Math.PI) * Math.atan(Math.cos(up) / Math.sinh(along));
    errors.push(Math.hypot(flux[3 * triangle] - qx, flux[3 * triangle + 2] - qz) / Math.hypot(qx, qz));
  }
  expect(figure("Beaver, triangles compared", errors.length)).toBeGreaterThan(0.45 * cellCount(mesh));
  expect(figure("Beaver, worst relative error", largest(errors))).toBeLessThan(0.03);
});

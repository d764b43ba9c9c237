import { expect, test } from "vitest";
import { indexLists, reduce, solve } from "../../rom/index.js";

const CELLS = 100;
const H = 1 / CELLS;
const VISCOSITY = 0.1;
const NODES = Array.from({ length: CELLS + 1 }, (_, i) => i);
const TIMES = Array.from({ length: 100 }, (_, i) => (i + 1) / 100);

/** A solution of Burgers' equation, u_t + (u²/2)_x = ν·u_xx, by the Cole–Hopf transformation. */
function exact(x, time) {
  const decay = Math.exp(-VISCOSITY * Math.PI ** 2 * time);
  return (2 * VISCOSITY * Math.PI * decay * Math.sin(Math.PI * x)) / (1.5 + decay * Math.cos(Math.PI * x));
}

function burgers(fluxChanges = {}) {
  const single = indexLists(NODES.map((node) => [node]));
  const pairs = indexLists(NODES.slice(1).map((node) => [node - 1, node]));
  const storage = {
    name: "storage",
    role: "storage",
    degree: 1,
    equations: single,
    unknowns: single,
    residual: (_cell, [u], _time, out) => out.set([H * u]),
    jacobian: (_cell, _values, _time, out) => out.set([H]),
  };
  const flux = {
    name: "flux",
    role: "flux",
    degree: 2,
    equations: pairs,
    unknowns: pairs,
    residual(_cell, [a, b], _time, out) {
      const rate = (a * a + b * b) / 4 + (VISCOSITY * (a - b)) / H;
      out.set([rate, -rate]);
    },
    jacobian(_cell, [a, b], _time, out) {
      const [byA, byB] = [a / 2 + VISCOSITY / H, b / 2 - VISCOSITY / H];
      out.set([byA, byB, -byA, -byB]);
    },
  };
  return {
    fields: [{ name: "u", weights: new Float64Array(CELLS + 1).fill(H), scale: 1 }],
    initial: Float64Array.from(NODES, (node) => exact(node * H, 0)),
    terms: [storage, { ...flux, ...fluxChanges }],
    fixed: { unknowns: Int32Array.of(0, CELLS), dependsOnTime: false, value: () => 0 },
    outputs: [{ name: "middle", unknowns: Int32Array.of(CELLS / 2), evaluate: ([u]) => u }],
  };
}

const finalError = (run) => Math.max(...run.state(99).map((u, node) => Math.abs(u - exact(node * H, 1))));

test.each([2, "general"])("Burgers' equation with a flux of degree %s meets its exact solution", (degree) => {
  const problem = burgers({ degree });
  const options = { times: TIMES, scheme: "crank-nicolson" };
  const full = solve(problem, options);
  const snapshots = TIMES.map((_, step) => full.state(step));
  const [coarse, fine] = [1, 6].map((modes) => solve(reduce(problem, snapshots, { modes }), options));
  expect(finalError(full)).toBeLessThan(1e-4);
  expect(finalError(fine)).toBeLessThan(1e-4);
  expect(finalError(coarse)).toBeGreaterThan(1e-3);
  expect(fine.outputs.middle[49]).toBeCloseTo(exact(0.5, 0.5), 3);
});

test.each([
  [burgers({ degree: 1 }), /not a polynomial of degree 1/],
  [burgers({ degree: 3 }), /degree of 0, 1, 2 or "general"/],
  [burgers({ role: "source" }), /role/],
  [burgers({ name: "storage" }), /appears twice/],
  [burgers({ unknowns: indexLists([[0, 1]]) }), /as many lists/],
  [burgers({ jacobian: (_cell, _values, _time, out) => out.set([10, -10, -10, 10]) }), /jacobian/],
  [{ ...burgers(), initial: new Float64Array(3) }, /initial has 3 values/],
  [{ ...burgers(), initial: new Float64Array(CELLS + 1).fill(Number.NaN) }, /finite/],
  [{ ...burgers(), outputs: [{ name: "far", unknowns: Int32Array.of(500) }] }, /unknown 500/],
])("slip %# in a problem is named", (problem, message) => {
  expect(() => solve(problem, { times: [1] })).toThrow(message);
});

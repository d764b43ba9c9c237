// Burgers' equation with a saturating reaction, u_t + (u²/2)_x = ν·u_xx − u / (1 + u²), on [0, 1] with u = 0 at both
// ends. A surrogate learns three viscosities, and predicts a fourth. Run it with: node examples/own-equation.mjs
import { indexLists, reduce, solve } from "halocline/rom";

const CELLS = 400;
const h = 1 / CELLS;
const nodes = Array.from({ length: CELLS + 1 }, (_, i) => i);
const on = (cells) => ({ equations: indexLists(cells), unknowns: indexLists(cells) });
const atNodes = on(nodes.map((i) => [i]));
const betweenNodes = on(nodes.slice(1).map((i) => [i - 1, i]));

// A factor stays outside the surrogate's tensors, so a new value needs no new projection.
const viscosity = { value: 0.05 };

const problem = {
  fields: [{ name: "u", weights: new Float64Array(CELLS + 1).fill(h), scale: 1 }],
  initial: Float64Array.from(nodes, (i) => Math.sin(Math.PI * i * h)),
  fixed: { unknowns: Int32Array.of(0, CELLS), dependsOnTime: false, value: () => 0 },
  terms: [
    {
      name: "storage",
      role: "storage",
      degree: 1,
      ...atNodes,
      residual: (_cell, [u], _time, out) => out.set([h * u]),
      jacobian: (_cell, _values, _time, out) => out.set([h]),
    },
    {
      name: "viscosity",
      role: "flux",
      degree: 1,
      factor: viscosity,
      ...betweenNodes,
      residual: (_cell, [a, b], _time, out) => out.set([(a - b) / h, (b - a) / h]),
      jacobian: (_cell, _values, _time, out) => out.set([1 / h, -1 / h, -1 / h, 1 / h]),
    },
    {
      // Quadratic, so it becomes an exact tensor.
      name: "advection",
      role: "flux",
      degree: 2,
      ...betweenNodes,
      residual: (_cell, [a, b], _time, out) => out.set([(a * a + b * b) / 4, -(a * a + b * b) / 4]),
      jacobian: (_cell, [a, b], _time, out) => out.set([a / 2, b / 2, -a / 2, -b / 2]),
    },
    {
      // No polynomial, so a few weighted cells stand for it.
      name: "reaction",
      role: "flux",
      degree: "general",
      ...atNodes,
      residual: (_cell, [u], _time, out) => out.set([(h * u) / (1 + u * u)]),
      jacobian: (_cell, [u], _time, out) => out.set([(h * (1 - u * u)) / (1 + u * u) ** 2]),
    },
  ],
};

const times = Array.from({ length: 50 }, (_, step) => (step + 1) / 50);

function statesAt(model, value) {
  viscosity.value = value;
  const run = solve(model, { times, scheme: "bdf2" });
  return times.map((_, step) => run.state(step));
}

const trainedAt = [0.02, 0.05, 0.1];
const snapshots = trainedAt.flatMap((value) => statesAt(problem, value));
const sampling = { tolerance: 1e-4, times: trainedAt.flatMap(() => times) };
const surrogate = reduce(problem, snapshots, { modes: 12, sampling });

const unseen = 0.03;
const [full, reduced] = [problem, surrogate].map((model) => statesAt(model, unseen));
const errors = full.map((state, step) => Math.max(...state.map((u, node) => Math.abs(u - reduced[step][node]))));
console.log(`${surrogate.modes.u} modes stand for ${CELLS + 1} nodes.`);
console.log(`Largest error at the unseen viscosity ${unseen}: ${Math.max(...errors).toExponential(1)}`);

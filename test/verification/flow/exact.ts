import { Matrix, solve } from "ml-matrix";
import { sum } from "../../support/measures.js";

function simpson(f, from, to, parts = 400) {
  const step = (to - from) / parts;
  let total = f(from) + f(to);
  for (let i = 1; i < parts; i++) total += (i % 2 ? 4 : 2) * f(from + i * step);
  return (total * step) / 3;
}

/** Hantush and Jacob's drawdown, which is Theis's without a leakage factor B. */
export function drawdown({ Q, T, S, B = Infinity }, r, t) {
  const integrand = (s) => Math.exp(-Math.exp(s) - (r / (2 * B)) ** 2 * Math.exp(-s));
  return t > 0 ? (Q / (4 * Math.PI * T)) * simpson(integrand, Math.log((r * r * S) / (4 * T * t)), 5) : 0;
}

/** eˣ·Kᵥ(x) */
const scaledBessel = (order, x) =>
  simpson((t) => Math.exp(x - x * Math.cosh(t)) * Math.cosh(order * t), 0, Math.acosh(1 + 30 / x), 100);

/**
 * The skin that a partial screen with one head along it adds to Thiem's equation. The inflow is constant on each of
 * some stretches, crowded at the ends, and each stretch's drawdown is a cosine series in z.
 */
export function partialSkin(thickness, [low, high], radius) {
  const ends = Array.from({ length: 25 }, (_, i) => low + ((high - low) * (1 - Math.cos((Math.PI * i) / 24))) / 2);
  const influence = Matrix.zeros(24, 24);
  for (let n = 1; n <= 3000; n++) {
    const k = (n * Math.PI) / thickness;
    const means = ends.slice(1).map((end, i) => (Math.sin(k * end) - Math.sin(k * ends[i])) / (k * (end - ends[i])));
    const weight = (2 * scaledBessel(0, k * radius)) / (k * radius * scaledBessel(1, k * radius));
    influence.add(Matrix.columnVector(means).mmul(Matrix.rowVector(means)).mul(weight));
  }
  return 1 / sum(solve(influence, Matrix.ones(24, 1)).to1DArray());
}

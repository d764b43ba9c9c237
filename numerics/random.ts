import { randomLcg } from "d3-random";

/** Seeded numbers in [0, 1). */
export function randomShares(seed: number): () => number {
  return randomLcg(Math.abs(seed) + 1);
}

export function randomSigns(seed: number): () => number {
  const next = randomShares(seed);
  return () => (next() < 0.5 ? -1 : 1);
}

/** Points in the unit cube with one in each of `count` equal slices of every axis. */
export function latinHypercube(count: number, dimension: number, next: () => number): number[][] {
  const axes = Array.from({ length: dimension }, () =>
    Array.from({ length: count }, (_, slice) => [next(), (slice + next()) / count]).sort(([a], [b]) => a - b),
  );
  return Array.from({ length: count }, (_, point) => axes.map((axis) => axis[point][1]));
}

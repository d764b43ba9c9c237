import { extent } from "./mesh.js";

export type Point2 = readonly [number, number];

/** Whether a point is inside rings, by the even-odd rule, or on one of them. Edges are sorted into bands for speed. */
export function polygonTest(
  rings: readonly (readonly Point2[])[],
  tolerance: number,
): (u: number, v: number) => boolean {
  const edges = rings.flatMap((ring) => ring.map((from, i) => [...from, ...ring[(i + 1) % ring.length]]));
  const [low, high] = extent(edges.map((edge) => edge[1]));
  const bands: number[][][] = Array.from({ length: Math.ceil(edges.length / 4) || 1 }, () => []);
  const bandOf = (v: number): number =>
    Math.max(0, Math.min(bands.length - 1, Math.floor(((v - low) / (high - low || 1)) * bands.length)));
  for (const edge of edges) {
    const last = bandOf(Math.max(edge[1], edge[3]) + tolerance);
    for (let band = bandOf(Math.min(edge[1], edge[3]) - tolerance); band <= last; band++) bands[band].push(edge);
  }
  return (u, v) => {
    let inside = false;
    for (const [u0, v0, u1, v1] of bands[bandOf(v)]) {
      const [du, dv] = [u1 - u0, v1 - v0];
      const nearest = Math.max(0, Math.min(1, ((u - u0) * du + (v - v0) * dv) / (du * du + dv * dv || 1)));
      if ((u0 + nearest * du - u) ** 2 + (v0 + nearest * dv - v) ** 2 <= tolerance ** 2) return true;
      if (v0 > v !== v1 > v && u < u0 + (du * (v - v0)) / dv) inside = !inside;
    }
    return inside;
  };
}

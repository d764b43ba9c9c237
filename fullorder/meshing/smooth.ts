import { dotAt, type Point2, smallestSine } from "./plane.js";
import { NONE, nextEdge, type Triangulation } from "./triangulation.js";

/** Moves each free vertex from `firstFree` on towards the mean of its neighbours, if its worst angle gains by it. */
export function smooth(mesh: Triangulation, firstFree: number, passes: number): void {
  for (let pass = 0; pass < passes; pass++) {
    for (let vertex = firstFree; vertex < mesh.points.length; vertex++) {
      const spokes = mesh.spokes(vertex);
      if (spokes.some((edge) => mesh.segments[edge] !== NONE)) continue;
      const point = mesh.points[vertex];
      let [across, up] = [0, 0];
      for (const edge of spokes) {
        across += (mesh.end(edge)[0] - point[0]) / spokes.length;
        up += (mesh.end(edge)[1] - point[1]) / spokes.length;
      }
      if (across ** 2 + up ** 2 < 1e-6 * dotAt(point, mesh.end(spokes[0]), mesh.end(spokes[0]))) continue;
      const before = worstSine(mesh, spokes, point);
      for (const share of [1, 0.5]) {
        const moved: Point2 = [point[0] + share * across, point[1] + share * up];
        if (worstSine(mesh, spokes, moved) <= before) continue;
        mesh.points[vertex] = moved;
        break;
      }
    }
    mesh.restoreDelaunay();
  }
}

/** An obtuse angle that faces a segment counts as flat: it would give that edge a negative conductance. */
function worstSine(mesh: Triangulation, spokes: readonly number[], point: Point2): number {
  let worst = 1;
  for (const edge of spokes) {
    const a = mesh.end(edge);
    const b = mesh.apex(edge);
    worst = Math.min(worst, smallestSine(point, a, b));
    if (mesh.segments[nextEdge(edge)] !== NONE && dotAt(point, a, b) < 0) worst = Math.min(worst, 0);
  }
  return worst;
}

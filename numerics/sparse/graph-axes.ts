import { type IndexLists, listCount } from "../index-lists.js";

const AXES = 3;

/** Stand-ins for coordinates: the distances, in edges, from vertices that lie far from each other. */
export function graphAxes(graph: IndexLists): Float64Array[] {
  const axes: Float64Array[] = [];
  let nearest = distancesFrom(graph, 0);
  while (axes.length < AXES) {
    const farthest = nearest.reduce((best, distance, vertex, all) => (distance > all[best] ? vertex : best), 0);
    const distances = distancesFrom(graph, farthest);
    nearest = axes.length === 0 ? distances : nearest.map((distance, vertex) => Math.min(distance, distances[vertex]));
    axes.push(distances);
  }
  return axes;
}

/** Breadth-first levels. Each further component of the graph continues beyond the last level of the one before. */
function distancesFrom(graph: IndexLists, source: number): Float64Array {
  const count = listCount(graph);
  const distances = new Float64Array(count).fill(-1);
  const queue = new Int32Array(count);
  let tail = 0;
  let unreached = 0;
  for (let head = 0; head < count; head++) {
    if (head === tail) {
      while (distances[unreached] >= 0) unreached++;
      queue[tail++] = head === 0 ? source : unreached;
      distances[queue[head]] = head === 0 ? 0 : distances[queue[head - 1]] + 1;
    }
    const vertex = queue[head];
    for (let entry = graph.starts[vertex]; entry < graph.starts[vertex + 1]; entry++) {
      const neighbour = graph.indices[entry];
      if (distances[neighbour] >= 0) continue;
      distances[neighbour] = distances[vertex] + 1;
      queue[tail++] = neighbour;
    }
  }
  return distances;
}

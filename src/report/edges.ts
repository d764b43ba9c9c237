/** The same number whichever way round the edge is named. */
export function edgeKey(a: number, b: number, nodeCount: number): number {
  return Math.min(a, b) * nodeCount + Math.max(a, b);
}

/** Node pairs of the edges that belong to one triangle only. */
export function outlineEdges(triangles: ArrayLike<number>, nodeCount: number): number[] {
  const keys = new Float64Array(triangles.length);
  for (let i = 0; i < triangles.length; i++) {
    keys[i] = edgeKey(triangles[i], triangles[i % 3 === 2 ? i - 2 : i + 1], nodeCount);
  }
  keys.sort();
  const unshared = keys.filter((key, i) => key !== keys[i - 1] && key !== keys[i + 1]);
  return [...unshared].flatMap((key) => [Math.floor(key / nodeCount), key % nodeCount]);
}

/** Joins node pairs into lines, using each edge once. A closed line ends on its first node. */
export function joinEdges(edges: readonly number[]): number[][] {
  const neighbours = new Map<number, Set<number>>();
  for (const [i, node] of edges.entries()) neighbours.set(node, (neighbours.get(node) ?? new Set()).add(edges[i ^ 1]));
  const step = (node: number): number | undefined => {
    const [next] = neighbours.get(node) ?? [];
    neighbours.get(node)?.delete(next);
    neighbours.get(next)?.delete(node);
    return next;
  };
  const looseEnds = [...neighbours].filter(([, others]) => others.size % 2 === 1);
  const lines: number[][] = [];
  for (const [start, others] of [...looseEnds, ...neighbours]) {
    while (others.size > 0) {
      const line: number[] = [];
      for (let at: number | undefined = start; at !== undefined; at = step(at)) line.push(at);
      lines.push(line);
    }
  }
  return lines;
}

import { AXES, type Box, type Mesh, nodePoint } from "./mesh.js";

// How often a simplex that a polygon cuts is halved: to 1e-6 of an edge, or 1/256 of a triangle.
const EDGE_DEPTH = 20;
const TRIANGLE_DEPTH = 4;

/** A face, a cell of a plan or a stretch of a line, with the length or area that each of its nodes stands for. */
export interface Piece {
  readonly cell: number;
  /** Plain arrays: a plan has millions of pieces, and a small typed array is several times as large. */
  readonly nodes: readonly number[];
  readonly weights: readonly number[];
}

export interface Window {
  readonly ranges: Partial<Box>;
  readonly holds?: (x: number, y: number, z: number) => boolean;
  readonly tolerance: number;
  /** Whether to measure as seen from above, as for rain. */
  readonly fromAbove?: boolean;
}

/** x, y, z, then the shape function of each node. */
type Vertex = readonly number[];

/** ∫φ over the part of an edge or a polygon within a window, so that totals do not depend on the mesh. */
export function sharesWithin(mesh: Mesh, nodes: readonly number[], window: Window): number[] {
  if (mesh.geometry === "plan" && nodes.length > 2 && isWhollyWithin(mesh, nodes, window))
    return planShares(mesh, nodes);
  const corners: Vertex[] = Array.from(nodes, (node, i) => [
    ...nodePoint(mesh, node),
    ...Array.from(nodes, (_, j) => Number(i === j)),
  ]);
  const simplices =
    corners.length < 4 ? [corners] : corners.map((corner, i) => [corner, corners[(i + 1) % 4], mean(corners)]);
  const shares = nodes.map(() => 0);

  function add(simplex: readonly Vertex[], depth: number): void {
    const { holds } = window;
    const middle = mean(simplex);
    const inside = holds ? [middle, ...simplex].map(([x, y, z]) => holds(x, y, z)) : [true];
    if (depth > 0 && inside.some((each) => each !== inside[0])) {
      for (const part of halves(simplex)) add(part, depth - 1);
    } else if (inside[0]) {
      const size = measure(simplex, window.fromAbove);
      for (let i = 0; i < shares.length; i++) shares[i] += size * middle[3 + i];
    }
  }

  for (const simplex of simplices) {
    const part = clipped(simplex, window);
    if (simplex.length === 2 && part.length === 2) add(part, EDGE_DEPTH);
    for (let i = 2; i < part.length; i++) add([part[0], part[i - 1], part[i]], TRIANGLE_DEPTH);
  }
  const whole = simplices.reduce((sum, simplex) => sum + measure(simplex), 0);
  return shares.reduce((sum, share) => sum + share) > 1e-5 * whole ? shares : shares.fill(0);
}

function isWhollyWithin(mesh: Mesh, nodes: readonly number[], { ranges, holds, tolerance }: Window): boolean {
  for (const axis of AXES) {
    const ends = ranges[axis];
    if (ends && nodes.some((node) => mesh[axis][node] < ends[0] - tolerance || mesh[axis][node] > ends[1] + tolerance))
      return false;
  }
  return !holds;
}

/** The same for a whole cell of a plan, from the triangles between its centre and its edges. */
function planShares({ x, y }: Mesh, nodes: readonly number[]): number[] {
  const count = nodes.length;
  let [centreX, centreY, whole] = [0, 0, 0];
  for (const node of nodes) {
    centreX += x[node] / count;
    centreY += y[node] / count;
  }
  const areas = nodes.map((from, i) => {
    const to = nodes[(i + 1) % count];
    const area = Math.abs((x[from] - centreX) * (y[to] - centreY) - (y[from] - centreY) * (x[to] - centreX)) / 2;
    whole += area;
    return area;
  });
  return areas.map((area, i) => (area + areas[(i + count - 1) % count] + whole / count) / 3);
}

function mean(vertices: readonly Vertex[]): Vertex {
  return vertices[0].map((_, k) => vertices.reduce((sum, vertex) => sum + vertex[k], 0) / vertices.length);
}

function halves([a, b, c]: readonly Vertex[]): Vertex[][] {
  const ab = mean([a, b]);
  if (!c)
    return [
      [a, ab],
      [ab, b],
    ];
  const [bc, ca] = [mean([b, c]), mean([c, a])];
  return [
    [a, ab, ca],
    [ab, b, bc],
    [ca, bc, c],
    [ab, bc, ca],
  ];
}

function measure([a, b, c]: readonly Vertex[], fromAbove: boolean = false): number {
  const [u, v] = [b, c ?? a].map((end) => [end[0] - a[0], end[1] - a[1], fromAbove ? 0 : end[2] - a[2]]);
  if (!c) return Math.hypot(...u);
  return Math.hypot(u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]) / 2;
}

/** Sutherland–Hodgman, against each end of each range. */
function clipped(simplex: readonly Vertex[], { ranges, tolerance }: Window): readonly Vertex[] {
  let vertices = simplex;
  for (const [k, axis] of AXES.entries()) {
    for (const [end, limit] of ranges[axis]?.entries() ?? []) {
      const depths = vertices.map((vertex) => (end === 0 ? vertex[k] - limit : limit - vertex[k]));
      const before = vertices;
      vertices = before.flatMap((vertex, i) => {
        const next = (i + 1) % before.length;
        const kept = depths[i] >= -tolerance ? [vertex] : [];
        const isCut = Math.min(depths[i], depths[next]) < -tolerance && Math.max(depths[i], depths[next]) > tolerance;
        if (!isCut || (simplex.length === 2 && i === 1)) return kept;
        const share = depths[i] / (depths[i] - depths[next]);
        return [...kept, vertex.map((value, j) => value + share * (before[next][j] - value))];
      });
    }
  }
  return vertices;
}

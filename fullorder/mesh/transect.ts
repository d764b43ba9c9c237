import { type IndexLists, indexLists, listAt, listCount } from "../../numerics/index-lists.js";
import { Locator } from "./locator.js";
import { AXES, type Axis, axesOf, cellCount, lengthTolerance, type Mesh, type Point } from "./mesh.js";
import { shapeOf } from "./shapes.js";

/** Where a line meets a node, an edge or a face, as weights on nodes. */
export interface Crossing {
  /** The coordinate along the line. */
  readonly position: number;
  readonly nodes: Int32Array;
  readonly weights: Float64Array;
}

/** Where the line through `point` along an axis passes from cell to cell, ascending. */
export function transect(mesh: Mesh, along: Axis, point: Point): Crossing[] {
  const others = axesOf(mesh.geometry).filter((axis) => axis !== along);
  const [first, second] = others.map((axis) => point[AXES.indexOf(axis)]);
  if (others.length === 1) return cutEdges(mesh, mesh.cells, others[0], first, along);

  const tolerance = lengthTolerance(mesh);
  const { starts, indices } = mesh.cells;
  const spans = (cell: number, values: Float64Array, at: number): boolean => {
    let [below, above] = [false, false];
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
      below ||= values[indices[entry]] <= at + tolerance;
      above ||= values[indices[entry]] >= at - tolerance;
    }
    return below && above;
  };
  const faces: number[][] = [];
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    if (!spans(cell, mesh[others[0]], first) || !spans(cell, mesh[others[1]], second)) continue;
    faces.push(...shapeOf(mesh, cell).faces.map((corners) => corners.map((corner) => indices[starts[cell] + corner])));
  }
  // Seen along the line the faces are the cells of a plan, and the line is a point in it.
  const view: Mesh = { ...mesh, geometry: "plan", x: mesh[others[0]], y: mesh[others[1]], cells: indexLists(faces) };
  const locator = new Locator(view);
  const crossings = faces.flatMap((nodes, face) => {
    const weights = locator.weightsIn(face, [first, second, 0]);
    return weights ? crossing(mesh[along], nodes, weights) : [];
  });
  return inOrder(crossings, tolerance);
}

/** Where the edges of some polygons meet the plane on which the coordinate `across` equals `at`. */
export function cutEdges(mesh: Mesh, polygons: IndexLists, across: Axis, at: number, along: Axis): Crossing[] {
  const tolerance = lengthTolerance(mesh);
  const gap = (node: number): number => (Math.abs(mesh[across][node] - at) <= tolerance ? 0 : mesh[across][node] - at);
  const crossings: Crossing[] = [];
  for (let polygon = 0; polygon < listCount(polygons); polygon++) {
    const nodes = listAt(polygons, polygon);
    for (let i = 0; i < nodes.length; i++) {
      const [from, to] = [nodes[i], nodes[(i + 1) % nodes.length]];
      const share = gap(from) / (gap(from) - gap(to));
      if (gap(from) === 0) crossings.push(crossing(mesh[along], [from], [1]));
      else if (gap(from) * gap(to) < 0) crossings.push(crossing(mesh[along], [from, to], [1 - share, share]));
    }
  }
  return inOrder(crossings, tolerance);
}

function crossing(coordinates: Float64Array, nodes: readonly number[], weights: ArrayLike<number>): Crossing {
  const kept = [...nodes.keys()].filter((i) => weights[i] > 1e-9);
  const total = kept.reduce((sum, i) => sum + weights[i], 0);
  return {
    position: kept.reduce((sum, i) => sum + (weights[i] / total) * coordinates[nodes[i]], 0),
    nodes: Int32Array.from(kept, (i) => nodes[i]),
    weights: Float64Array.from(kept, (i) => weights[i] / total),
  };
}

function inOrder(crossings: Crossing[], tolerance: number): Crossing[] {
  crossings.sort((a, b) => a.position - b.position);
  return crossings.filter(({ position }, i) => i === 0 || position - crossings[i - 1].position > tolerance);
}

import { type IndexLists, indexLists, transposeLists } from "../../numerics/index-lists.js";
import { cellCount, type Mesh, nodePoint, type Point } from "./mesh.js";
import { shapeOf } from "./shapes.js";

/** Faces (edges in 2D), each with the cell that it belongs to, which gives it its orientation. */
export interface Faces extends IndexLists {
  readonly cells: Int32Array;
}

/** Finds the cells that hold all of some nodes. */
export function cellFinder(mesh: Mesh): (nodes: ArrayLike<number>, except?: number) => number {
  const { starts, indices } = mesh.cells;
  const cellsAt = transposeLists(mesh.cells, mesh.x.length);
  const holds = (cell: number, node: number): boolean => {
    for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) if (indices[entry] === node) return true;
    return false;
  };
  return (nodes, except = -1) => {
    for (let entry = cellsAt.starts[nodes[0]]; entry < cellsAt.starts[nodes[0] + 1]; entry++) {
      const cell = cellsAt.indices[entry];
      let held = 1;
      while (cell !== except && held < nodes.length && holds(cell, nodes[held])) held++;
      if (cell !== except && held === nodes.length) return cell;
    }
    return -1;
  };
}

/** The faces that belong to one cell only. */
export function outlineFaces(mesh: Mesh): Faces {
  const { starts, indices } = mesh.cells;
  const find = cellFinder(mesh);
  const faces: number[][] = [];
  const cells: number[] = [];
  const buffers = [0, 1, 2, 3, 4].map((length) => new Int32Array(length));
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    for (const corners of shapeOf(mesh, cell).faces) {
      const nodes = buffers[corners.length];
      for (let i = 0; i < nodes.length; i++) nodes[i] = indices[starts[cell] + corners[i]];
      if (find(nodes, cell) >= 0) continue;
      faces.push([...nodes]);
      cells.push(cell);
    }
  }
  return { ...indexLists(faces), cells: Int32Array.from(cells) };
}

/** The unit normal of a face of the outline. */
export function outwardNormal(mesh: Mesh, nodes: Int32Array): Point {
  const between = (from: number, to: number): number[] =>
    nodePoint(mesh, nodes[to]).map((value, axis) => value - nodePoint(mesh, nodes[from])[axis]);
  const across = mesh.geometry === "plan" ? [0, 0, 1] : [0, -1, 0];
  const [u, v] = nodes.length === 2 ? [between(0, 1), across] : [between(0, 2), between(1, nodes.length === 4 ? 3 : 0)];
  const normal = [u[1] * v[2] - u[2] * v[1], u[2] * v[0] - u[0] * v[2], u[0] * v[1] - u[1] * v[0]];
  const length = Math.hypot(...normal);
  return [normal[0] / length, normal[1] / length, normal[2] / length];
}

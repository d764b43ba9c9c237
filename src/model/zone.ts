import { AXES, type Box, boundingBox, centre, type Point } from "../../fullorder/mesh/mesh.js";
import { listAt } from "../../numerics/index-lists.js";
import type { Site } from "./site.js";

/** The cells of a material. */
export interface Zone {
  /** Their centres. */
  readonly points: readonly Point[];
  sizes(): Float64Array;
  box(): Box;
}

export function zoneOf({ mesh, grid }: Site, cells: Int32Array): Zone {
  return {
    points: Array.from(cells, (cell) => centre(mesh, cell)),
    sizes: () => Float64Array.from(cells, (cell) => grid.measures[cell]),
    box(): Box {
      const nodes = new Set(Array.from(cells).flatMap((cell) => [...listAt(mesh.cells, cell)]));
      const [x, y, z] = AXES.map((axis) => Float64Array.from(nodes, (node) => mesh[axis][node]));
      return boundingBox({ x, y, z });
    },
  };
}

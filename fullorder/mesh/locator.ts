import Flatbush from "flatbush";
import type { Elements } from "./elements.js";
import { lengthTolerance, type Point, triangleCount } from "./mesh.js";

export interface Location {
  readonly triangle: number;
  readonly nodes: Int32Array;
  /** The values of the nodes' shape functions at the point. */
  readonly weights: Float64Array;
}

export type Locator = (point: Point) => Location | undefined;

/** Finds the triangle that holds a point; a point on the outline is inside. The index is built at the first call. */
export function createLocator({ mesh, gradientX, gradientZ }: Elements): Locator {
  const tolerance = lengthTolerance(mesh);
  let index: Flatbush | undefined;

  function buildIndex(): Flatbush {
    const { x, z, triangles } = mesh;
    const boxes = new Flatbush(triangleCount(mesh));
    for (let first = 0; first < triangles.length; first += 3) {
      const [a, b, c] = [triangles[first], triangles[first + 1], triangles[first + 2]];
      boxes.add(
        Math.min(x[a], x[b], x[c]),
        Math.min(z[a], z[b], z[c]),
        Math.max(x[a], x[b], x[c]),
        Math.max(z[a], z[b], z[c]),
      );
    }
    boxes.finish();
    return boxes;
  }

  return ([x, z]) => {
    index ??= buildIndex();
    for (const triangle of index.search(x - tolerance, z - tolerance, x + tolerance, z + tolerance)) {
      const first = 3 * triangle;
      const nodes = mesh.triangles.slice(first, first + 3);
      const weights = Float64Array.from(
        nodes,
        (node, i) => 1 + gradientX[first + i] * (x - mesh.x[node]) + gradientZ[first + i] * (z - mesh.z[node]),
      );
      const isInside = weights.every(
        (weight, i) => weight >= -tolerance * Math.hypot(gradientX[first + i], gradientZ[first + i]),
      );
      if (isInside) return { triangle, nodes, weights };
    }
    return undefined;
  };
}

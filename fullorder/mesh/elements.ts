import { type Mesh, triangleCount } from "./mesh.js";

/** Linear triangles: each one's area, and the constant gradient of the shape function of each of its corners. */
export interface Elements {
  readonly mesh: Mesh;
  readonly areas: Float64Array;
  readonly gradientX: Float64Array;
  readonly gradientZ: Float64Array;
}

export function linearElements(mesh: Mesh): Elements {
  const { x, z, triangles } = mesh;
  const areas = new Float64Array(triangleCount(mesh));
  const gradientX = new Float64Array(triangles.length);
  const gradientZ = new Float64Array(triangles.length);
  for (let triangle = 0; triangle < areas.length; triangle++) {
    const node = (corner: number): number => triangles[3 * triangle + (corner % 3)];
    const twiceArea =
      (x[node(1)] - x[node(0)]) * (z[node(2)] - z[node(0)]) - (x[node(2)] - x[node(0)]) * (z[node(1)] - z[node(0)]);
    if (!(twiceArea > 0))
      throw new RangeError(`Triangle ${triangle + 1}, at x = ${x[node(0)]}, z = ${z[node(0)]}, is flat or clockwise`);
    areas[triangle] = twiceArea / 2;
    for (let corner = 0; corner < 3; corner++) {
      gradientX[3 * triangle + corner] = (z[node(corner + 1)] - z[node(corner + 2)]) / twiceArea;
      gradientZ[3 * triangle + corner] = (x[node(corner + 2)] - x[node(corner + 1)]) / twiceArea;
    }
  }
  return { mesh, areas, gradientX, gradientZ };
}

/** ∫ density·φ for each node's shape function φ, with one density per triangle: a lumped mass matrix. */
export function lumped({ mesh, areas }: Elements, density?: Float64Array): Float64Array {
  const totals = new Float64Array(mesh.x.length);
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    const triangle = Math.floor(corner / 3);
    totals[mesh.triangles[corner]] += (areas[triangle] / 3) * (density ? density[triangle] : 1);
  }
  return totals;
}

import { type Mesh, nodePoint } from "../../../fullorder/mesh/mesh.js";
import { outlineFaces } from "../../../fullorder/mesh/outline.js";
import { listAt } from "../../../numerics/index-lists.js";
import { type Slice, SliceBuilder } from "./slice.js";

/** A face within 3° of the vertical is a side. This is the sine of that angle. */
const SIDE_TILT = 0.05;

/** The outside faces of a 3D mesh that look up, and those that look down, both in plan. */
export function outerSurfaces(mesh: Mesh): { top: Slice; bottom: Slice } {
  const faces = outlineFaces(mesh);
  const [top, bottom] = [0, 1].map(() => new SliceBuilder(mesh.x.length));
  for (const [face, cell] of faces.cells.entries()) {
    const nodes = listAt(faces, face);
    const tilt = upwardNormal(mesh, nodes);
    if (!(Math.abs(tilt) > SIDE_TILT)) continue;
    const builder = tilt > 0 ? top : bottom;
    builder.addPolygon(
      nodes.map((node) => builder.vertex(node)),
      cell,
    );
  }
  return { top: top.build(["x", "y"]), bottom: bottom.build(["x", "y"]) };
}

/** The z of the unit normal, from the cross product of the diagonals; a triangle's first node counts twice. */
function upwardNormal(mesh: Mesh, nodes: Int32Array): number {
  const [a, b, c, d] = [0, 1, 2, 3].map((i) => nodePoint(mesh, nodes[i % nodes.length]));
  const [ux, uy, uz] = c.map((value, axis) => value - a[axis]);
  const [vx, vy, vz] = d.map((value, axis) => value - b[axis]);
  const upward = ux * vy - uy * vx;
  return upward / Math.hypot(uy * vz - uz * vy, uz * vx - ux * vz, upward);
}

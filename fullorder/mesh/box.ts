import { evenLists } from "../../numerics/index-lists.js";
import { type Axis, axesOf, type Geometry, type Interval, type Mesh } from "./mesh.js";
import type { ShapeName } from "./shapes.js";

/** The cells of one grid box, by its corners: 1 is a step along the first axis, 2 along the second, 4 the third. */
const PIECES: Readonly<Record<ShapeName, readonly string[]>> = {
  triangle: ["013", "032"],
  quadrilateral: ["0132"],
  // Kuhn's split: one tetrahedron for each order in which the three steps lead from corner 0 to corner 7.
  tetrahedron: ["0137", "0267", "0457", "0517", "0327", "0647"],
  prism: ["013457", "032476"],
  hexahedron: ["01324576"],
};

/**
 * `ticks` holds the ascending node coordinates along each axis of the geometry. Nodes run along x first, then y, then
 * z. Triangles are cut from south-west to north-east.
 */
export function boxMesh(
  geometry: Geometry,
  ticks: readonly ArrayLike<number>[],
  shape: ShapeName,
  periodic: readonly Axis[] = [],
): Mesh {
  const axes = axesOf(geometry);
  const [columns, rows, levels = 1] = ticks.map(({ length }) => length);
  const strides = [1, columns, columns * rows];
  const count = columns * rows * levels;
  const place = { x: new Float64Array(count), y: new Float64Array(count), z: new Float64Array(count) };
  const twins = new Int32Array(count);
  for (const [index, axis] of axes.entries()) {
    const along = ticks[index];
    const period = periodic.includes(axis) ? along.length - 1 : along.length;
    for (let node = 0; node < count; node++) {
      const tick = Math.floor(node / strides[index]) % along.length;
      place[axis][node] = along[tick];
      twins[node] += (tick % period) * strides[index];
    }
  }

  const offsets = [...PIECES[shape].join("")]
    .map(Number)
    .map((corner) => strides.reduce((sum, stride, bit) => sum + ((corner >> bit) & 1) * stride, 0));
  const slabs = Math.max(1, levels - 1);
  const indices = new Int32Array(offsets.length * (columns - 1) * (rows - 1) * slabs);
  for (let level = 0, entry = 0; level < slabs; level++) {
    for (let row = 0; row < rows - 1; row++) {
      for (let column = 0; column < columns - 1; column++)
        for (const offset of offsets) indices[entry++] = column + columns * (row + rows * level) + offset;
    }
  }
  const cells = evenLists(indices, PIECES[shape][0].length);
  return { geometry, ...place, cells, groups: new Map(), ...(periodic.length > 0 && { twins }) };
}

/** The ends of `count` cells that fill an interval, each `growth` times as long as the one before. */
export function gradedTicks([low, high]: Interval, count: number, growth: number = 1): Float64Array {
  const rate = Math.log(growth);
  const reach = (cells: number): number => (rate === 0 ? cells : Math.expm1(rate * cells));
  return new Float64Array(count + 1).map((_, tick) =>
    tick === count ? high : low + ((high - low) * reach(tick)) / reach(count),
  );
}

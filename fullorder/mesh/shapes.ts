import type { Mesh } from "./mesh.js";

export const SHAPE_NAMES = ["triangle", "quadrilateral", "tetrahedron", "prism", "hexahedron"] as const;
export type ShapeName = (typeof SHAPE_NAMES)[number];

/** A first-order reference element, with Gmsh's node order: anticlockwise, and in 3D the base seen from the top. */
export interface Shape {
  readonly name: ShapeName;
  readonly corners: readonly (readonly number[])[];
  /** Corner numbers. In 3D they run anticlockwise seen from outside. */
  readonly faces: readonly (readonly number[])[];
  /** The order of the corners that turns the element inside out. */
  readonly mirrored: readonly number[];
  /** Points of equal weight that integrate a gradient over the element exactly. */
  readonly gaussPoints: readonly (readonly number[])[];
  /** Its area or volume. */
  readonly measure: number;
  /** The shape functions at reference coordinates. Each is linear in any one coordinate. */
  values(at: readonly number[]): number[];
}

const GAUSS = [0.5 - 0.5 / Math.sqrt(3), 0.5 + 0.5 / Math.sqrt(3)];
const digits = (lists: string): number[][] => lists.split(" ").map((list) => [...list].map(Number));

const TRIANGLE: Shape = {
  name: "triangle",
  corners: digits("00 10 01"),
  faces: digits("01 12 20"),
  mirrored: [0, 2, 1],
  gaussPoints: [[1 / 3, 1 / 3]],
  measure: 1 / 2,
  values: ([r, s]) => [1 - r - s, r, s],
};

const QUADRILATERAL: Shape = {
  name: "quadrilateral",
  corners: digits("00 10 11 01"),
  faces: digits("01 12 23 30"),
  mirrored: [0, 3, 2, 1],
  gaussPoints: GAUSS.flatMap((r) => GAUSS.map((s) => [r, s])),
  measure: 1,
  values: ([r, s]) => [(1 - r) * (1 - s), r * (1 - s), r * s, (1 - r) * s],
};

const TETRAHEDRON: Shape = {
  name: "tetrahedron",
  corners: digits("000 100 010 001"),
  faces: digits("021 013 123 203"),
  mirrored: [0, 2, 1, 3],
  gaussPoints: [[1 / 4, 1 / 4, 1 / 4]],
  measure: 1 / 6,
  values: ([r, s, t]) => [1 - r - s - t, r, s, t],
};

function extruded(name: ShapeName, base: Shape, basePoints: readonly (readonly number[])[]): Shape {
  const count = base.corners.length;
  const lifted = (corners: readonly number[]): number[] => corners.map((corner) => corner + count);
  return {
    name,
    corners: [0, 1].flatMap((t) => base.corners.map((corner) => [...corner, t])),
    faces: [base.mirrored, lifted([...base.corners.keys()]), ...base.faces.map(([a, b]) => [a, b, ...lifted([b, a])])],
    mirrored: [...base.mirrored, ...lifted(base.mirrored)],
    gaussPoints: GAUSS.flatMap((t) => basePoints.map((point) => [...point, t])),
    measure: base.measure,
    values: (at) => [1 - at[2], at[2]].flatMap((share) => base.values(at).map((value) => share * value)),
  };
}

export const SHAPES: Readonly<Record<ShapeName, Shape>> = {
  triangle: TRIANGLE,
  quadrilateral: QUADRILATERAL,
  tetrahedron: TETRAHEDRON,
  prism: extruded(
    "prism",
    TRIANGLE,
    digits("11 41 14").map((point) => point.map((sixths) => sixths / 6)),
  ),
  hexahedron: extruded("hexahedron", QUADRILATERAL, QUADRILATERAL.gaussPoints),
};

export function shapeOf({ geometry, cells: { starts } }: Pick<Mesh, "geometry" | "cells">, cell: number): Shape {
  const count = starts[cell + 1] - starts[cell];
  if (geometry !== "volume") return count === 3 ? TRIANGLE : QUADRILATERAL;
  return count === 4 ? TETRAHEDRON : count === 6 ? SHAPES.prism : SHAPES.hexahedron;
}

/** ∂φ[corner]/∂at[axis], at 3·corner + axis. */
export function shapeSlopes(shape: Shape, at: readonly number[]): Float64Array {
  const slopes = new Float64Array(3 * shape.corners.length);
  for (const axis of at.keys()) {
    const [low, high] = [0, 1].map((end) => shape.values(at.with(axis, end)));
    for (const corner of low.keys()) slopes[3 * corner + axis] = high[corner] - low[corner];
  }
  return slopes;
}

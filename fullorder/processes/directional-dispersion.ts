// Dispersivities that depend on the direction n of the flow, as in SUTRA. Each is an ellipsoid: 1/α_L = nᵀ·L⁻¹·n, and the
// transverse ones are the principal values of the section of T across n, which is T − T·n·nᵀ·T / (nᵀ·T·n).
import type { Aquifer } from "../aquifer.js";
import { axesOf, centre } from "../mesh/mesh.js";
import type { DispersionLaw } from "../physics/dispersion.js";
import { onDemand } from "../varying.js";

// A principal value of 0 counts as this share of the largest, which keeps the ellipsoids regular.
const FLATTEST = 1e-9;
/** The row and the column of each entry of a tensor, in the order of a DispersionLaw. */
const [ROW, COLUMN] = [
  [0, 1, 0, 2, 0, 1],
  [0, 1, 1, 2, 2, 2],
];

/** Three principal directions. The first is turned anticlockwise by `angle` and tilted down by `dip`; the others roll about it. */
export function principalDirections(angle: number, dip: number, roll: number = 0): number[][] {
  const [[cosA, sinA], [cosD, sinD], [cosR, sinR]] = [angle, dip, roll].map((degrees) =>
    [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180)),
  );
  const [level, upward] = [
    [-sinA, cosA, 0],
    [cosA * sinD, sinA * sinD, cosD],
  ];
  return [
    [cosA * cosD, sinA * cosD, -sinD],
    level.map((part, axis) => cosR * part + sinR * upward[axis]),
    upward.map((part, axis) => cosR * part - sinR * level[axis]),
  ];
}

/** For a cell in the present scenario, L⁻¹ and then T, each 3 × 3. L⁻¹ is 0 where L is. */
function ellipsoidsOf({ grid, materials, varying }: Aquifer): (cell: number) => Float64Array {
  const zones = materials.media?.directional ?? [];
  const tensors: Float64Array[] = [];
  const follow = onDemand(varying?.clock, grid.measures.length, (cell) => {
    const zone = zones.find(({ cells }) => cells[cell]);
    const point = centre(grid.mesh, cell);
    const [along, across, [angle, dip, roll]] = [zone?.longitudinal, zone?.transverse, zone?.turns].map((parts = []) =>
      parts.map(({ at }) => at(...point, 0)),
    );
    const regular = (values: number[]): number[] =>
      values.map((value) => Math.max(value, FLATTEST * Math.max(...values)));
    const principal = [regular(along).map((value) => value && 1 / value), regular(across)];
    tensors[cell] = new Float64Array(18);
    for (const [k, direction] of principalDirections(angle, dip, roll).entries())
      for (let entry = 0; entry < 18; entry++)
        tensors[cell][entry] +=
          (principal[Math.floor(entry / 9)][k] ?? 0) * direction[Math.floor(entry / 3) % 3] * direction[entry % 3];
  });
  return (cell) => {
    follow(cell);
    return tensors[cell];
  };
}

/** Writes M·q for the 3 × 3 matrix that begins at `first`, and returns qᵀ·M·q. */
function applied(tensors: Float64Array, first: number, q: Float64Array, out: Float64Array): number {
  for (let i = 0, at = first; i < 3; i++, at += 3)
    out[i] = tensors[at] * q[0] + tensors[at + 1] * q[1] + tensors[at + 2] * q[2];
  return out[0] * q[0] + out[1] * q[1] + out[2] * q[2];
}

/** θD = (q² / |q|)·(q·qᵀ / (qᵀ·L⁻¹·q) + T − T·q·qᵀ·T / (qᵀ·T·q)) */
export function directionalLaw(aquifer: Aquifer, dimension: number): DispersionLaw {
  const ellipsoids = ellipsoidsOf(aquifer);
  const entries = dimension === 2 ? 3 : 6;
  const [lq, tq, shape] = [new Float64Array(3), new Float64Array(3), new Float64Array(6)];
  const scalars = new Float64Array(3);

  return {
    tensor(cell: number, q: Float64Array, speed: number, out: Float64Array): void {
      const tensors = ellipsoids(cell);
      const byL = applied(tensors, 0, q, lq);
      const byT = applied(tensors, 9, q, tq);
      scalars[0] = byL > 1e-200 ? 1 / byL : 0;
      scalars[1] = byT > 1e-200 ? 1 / byT : 0;
      scalars[2] = (q[0] * q[0] + q[1] * q[1] + q[2] * q[2]) / speed;
      for (let entry = 0; entry < entries; entry++) {
        const i = ROW[entry];
        const j = COLUMN[entry];
        shape[entry] = q[i] * q[j] * scalars[0] + tensors[9 + 3 * i + j] - tq[i] * tq[j] * scalars[1];
        out[entry] = scalars[2] * shape[entry];
      }
    },
    slope(cell: number, q: Float64Array, speed: number, axis: number, _tensor: Float64Array, out: Float64Array): void {
      const tensors = ellipsoids(cell);
      const growth = (q[axis] * (2 - scalars[2] / speed)) / speed;
      for (let entry = 0; entry < entries; entry++) {
        const i = ROW[entry];
        const j = COLUMN[entry];
        const along = (i === axis ? q[j] : 0) + (j === axis ? q[i] : 0) - 2 * q[i] * q[j] * scalars[0] * lq[axis];
        const across =
          tensors[9 + 3 * i + axis] * tq[j] +
          tensors[9 + 3 * j + axis] * tq[i] -
          2 * tq[i] * tq[j] * scalars[1] * tq[axis];
        out[entry] = growth * shape[entry] + scalars[2] * (along * scalars[0] - across * scalars[1]);
      }
    },
  };
}

/** A cell's longitudinal dispersivity for a flux along x, y and z. */
export function longitudinalAlong(aquifer: Aquifer): (cell: number, x: number, y: number, z: number) => number {
  const { longitudinal, media } = aquifer.materials;
  if (!media?.directional.length) return (cell) => longitudinal[cell];
  const ellipsoids = ellipsoidsOf(aquifer);
  const isSection = !axesOf(aquifer.grid.mesh.geometry).includes("y");
  const [q, unused] = [new Float64Array(3), new Float64Array(3)];
  return (cell, x, y, z) => {
    if (!media.directional.some(({ cells }) => cells[cell])) return longitudinal[cell];
    q.set(isSection ? [x, z, 0] : [x, y, z]);
    const inverse = applied(ellipsoids(cell), 0, q, unused);
    return inverse && (x * x + y * y + z * z) / inverse;
  };
}

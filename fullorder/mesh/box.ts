import type { Box, Interval, Mesh } from "./mesh.js";

/** Nodes run along x first, from the bottom left. Each cell is cut from its south-west to its north-east corner. */
export function boxMesh(box: Box, [columns, rows]: readonly [number, number]): Mesh {
  const width = columns + 1;
  const along = ([low, high]: Interval, index: number, count: number): number =>
    index === count ? high : low + ((high - low) * index) / count;
  const x = new Float64Array(width * (rows + 1)).map((_, node) => along(box.x, node % width, columns));
  const z = x.map((_, node) => along(box.z, Math.floor(node / width), rows));
  const triangles = new Int32Array(6 * columns * rows);
  for (let cell = 0; cell < columns * rows; cell++) {
    const southWest = cell + Math.floor(cell / columns);
    const northEast = southWest + width + 1;
    triangles.set([southWest, southWest + 1, northEast, southWest, northEast, northEast - 1], 6 * cell);
  }
  return { x, z, triangles };
}

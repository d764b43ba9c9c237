import { indexLists, listAt } from "../../numerics/index-lists.js";
import { type Location, Locator } from "./locator.js";
import { axesOf, boundingBox, cellCount, extent, type Interval, type Mesh } from "./mesh.js";
import type { Piece } from "./pieces.js";
import type { Point2 } from "./polygon-test.js";

const SAMPLES_PER_CELL = 16;
// How often a stretch is halved to find where it crosses the outline.
const HALVINGS = 20;

/** Shares out the length of lines among the nodes nearest to them. In 3D the lines are laid on `surface`. */
export function linePieces(
  mesh: Mesh,
  lines: readonly (readonly Point2[])[],
  surface: () => readonly Piece[],
): Piece[] {
  const faces = mesh.geometry === "volume" ? surface() : undefined;
  const flat: Mesh = faces
    ? {
        ...mesh,
        geometry: "plan",
        z: new Float64Array(mesh.z.length),
        cells: indexLists(faces.map(({ nodes }) => nodes)),
      }
    : mesh;
  if (cellCount(flat) === 0) return [];
  const locator = new Locator(flat);
  const axes = axesOf(flat.geometry);
  const box = boundingBox(flat);
  const typicalSize = Math.sqrt(axes.reduce((area, axis) => area * (box[axis][1] - box[axis][0]), 1) / cellCount(flat));
  const reach = axes.map((axis): Interval => [box[axis][0] - typicalSize, box[axis][1] + typicalSize]);
  const lengths = new Map<number, Float64Array>();

  for (const line of lines) {
    for (let i = 1; i < line.length; i++) {
      const [[u, v], end] = clipped(line[i - 1], line[i], reach);
      const [du, dv] = [end[0] - u, end[1] - v];
      const length = Math.hypot(du, dv);
      const locate = (distance: number): Location | undefined => {
        const [first, second] = [u + (distance / length) * du, v + (distance / length) * dv];
        return locator.locate(axes[1] === "y" ? [first, second, 0] : [first, 0, second]);
      };
      let step = typicalSize / SAMPLES_PER_CELL ** 2;
      for (let done = 0; done < length; ) {
        const stretch = untilOutline((distance) => !!locate(done + distance), Math.min(step, length - done));
        const found = locate(done + stretch / 2);
        done = stretch < length - done ? done + stretch : length;
        const sizes = found && axes.map((axis) => extent(Array.from(found.nodes, (node) => flat[axis][node])));
        step = (sizes ? Math.min(...sizes.map(([low, high]) => high - low)) : typicalSize) / SAMPLES_PER_CELL;
        if (!found) continue;
        const weights = lengths.get(found.cell) ?? new Float64Array(found.nodes.length);
        weights[found.weights.indexOf(Math.max(...found.weights))] += stretch;
        lengths.set(found.cell, weights);
      }
    }
  }
  return Array.from(lengths, ([cell, weights]) => ({
    cell: faces?.[cell].cell ?? cell,
    nodes: [...listAt(flat.cells, cell)],
    weights: [...weights],
  }));
}

/** The part of a segment within a box. A vertex in other coordinates would make the walk along it endless. */
function clipped(from: Point2, to: Point2, box: readonly Interval[]): Point2[] {
  const clamp = (value: number, axis: number): number => Math.min(Math.max(value, box[axis][0]), box[axis][1]);
  const shares = box.map((ends, axis) => extent(ends.map((end) => (end - from[axis]) / (to[axis] - from[axis]))));
  const first = Math.min(1, Math.max(0, ...shares.map(([low]) => low)));
  const last = Math.max(first, Math.min(1, ...shares.map(([, high]) => high)));
  const along = (share: number, axis: number): number => clamp(from[axis] + share * (to[axis] - from[axis]), axis);
  return [first, last].map((share) => [along(share, 0), along(share, 1)]);
}

/** Shortens a stretch that crosses the outline, so that it ends just beyond it. */
function untilOutline(isInside: (distance: number) => boolean, stretch: number): number {
  const startsInside = isInside(0);
  if (isInside(stretch) === startsInside) return stretch;
  let [before, beyond] = [0, stretch];
  for (let halving = 0; halving < HALVINGS; halving++) {
    const middle = (before + beyond) / 2;
    if (isInside(middle) === startsInside) before = middle;
    else beyond = middle;
  }
  return beyond;
}

import { svg } from "./dom.js";
import { isClear, type Patch, squarePatch } from "./label-space.js";
import type { MapLayout } from "./map-layout.js";
import type { Raster } from "./raster.js";
import type { Point } from "./surface.js";

export interface Flow {
  /** Across and up the drawing, for each triangle. */
  vectors: Float32Array;
  /** The size that gets the longest arrow. */
  reference: number;
}

/** In pixels. */
const [SPACING, LONGEST, SHORTEST, HEAD] = [32, 22, 3.5, 4.5];

/** Fluxes span orders of magnitude, so an arrow's length goes with the root of its share of the reference. */
export function arrowLength(share: number): number {
  return LONGEST * Math.sqrt(Math.min(1, share));
}

/** Centred on a pixel, along a unit vector. */
export function arrowPath([x, y]: Point, [u, v]: Point, length: number): string {
  const head = Math.min(HEAD, 0.6 * length);
  const at = (along: number, aside: number): string =>
    `${(x + along * u - aside * v).toFixed(1)},${(y + along * v + aside * u).toFixed(1)}`;
  const [tip, barbs] = [length / 2, length / 2 - head];
  return `M${at(-tip, 0)}L${at(tip, 0)}M${at(barbs, -0.55 * head)}L${at(tip, 0)}L${at(barbs, 0.55 * head)}`;
}

/** Arrows on an even grid, but for where something is `marked`. On an exaggerated map they follow the flow lines. */
export function drawArrows(
  flow: Flow,
  layout: MapLayout,
  raster: Raster,
  marked: readonly Patch[],
  isDark: (pixel: number) => boolean,
): SVGElement {
  const { plot, x, y } = layout;
  const [columns, rows] = [plot.width, plot.height].map((length) => Math.max(1, Math.round(length / SPACING)));
  const stretch = [x(1) - x(0), y(1) - y(0)];
  const paths = { ink: "", pale: "" };
  for (let place = 0; place < columns * rows; place++) {
    const [across, down] = [((place % columns) + 0.5) / columns, (Math.floor(place / columns) + 0.5) / rows];
    const pixel = raster.pixelAt(across, down);
    const triangle = raster.triangleAt(pixel);
    if (triangle === undefined) continue;
    const parts = [flow.vectors[2 * triangle], flow.vectors[2 * triangle + 1]];
    const length = arrowLength(Math.hypot(...parts) / flow.reference);
    const centre: Point = [plot.left + across * plot.width, plot.top + down * plot.height];
    if (!(length >= SHORTEST) || !isClear(squarePatch(centre, length / 3), marked)) continue;
    const [u, v] = parts.map((part, axis) => part * stretch[axis]);
    paths[isDark(pixel) ? "pale" : "ink"] += arrowPath(centre, [u / Math.hypot(u, v), v / Math.hypot(u, v)], length);
  }
  return svg("g", { class: "arrows" }, svg("path", { d: paths.ink }), svg("path", { class: "pale", d: paths.pale }));
}

import { greatest } from "d3-array";
import { line } from "d3-shape";
import { finiteRange, spanOf } from "../range.js";
import { type Tick, textWidth } from "./axes.js";
import type { SeriesStyle } from "./chart.js";
import { type ColourScale, isDarkAt } from "./colour-scale.js";
import { svg } from "./dom.js";
import { isolines } from "./isolines.js";
import { isClear, liesWithin, type Patch } from "./label-space.js";
import { styledPath } from "./legend.js";
import { type MapLayout, pixelOf } from "./map-layout.js";
import type { Point, Surface } from "./surface.js";

export interface Isolines {
  levels: Tick[];
  /** Drawn in order; the first one carries the labels. */
  fields: { style: SeriesStyle; values: Float64Array }[];
  /** Given the colours beneath, a line is white where those are dark, and needs no halo. */
  over?: ColourScale;
}

const LABEL_HALF_HEIGHT = 6.5;
/** In pixels: a label would hide a line that is smaller than this, such as a ring round a well. */
const SMALLEST_LABELLED = 30;
/** Where along a line a label is tried, in order. */
const LABEL_POSITIONS = [0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.27, 0.73, 0.1, 0.9];

/** `taken` holds what labels must not cover, and gains the room that they use. */
export function drawIsolines(
  surface: Surface,
  layout: MapLayout,
  { levels, fields, over }: Isolines,
  taken: Patch[],
): SVGElement {
  const halos = svg("g", { class: "halos" });
  const strokes = svg("g", {});
  const texts = svg("g", { class: "isoline-labels" });
  const toPath = line();
  for (const [index, { style, values }] of fields.entries()) {
    for (const { value, label } of levels) {
      const lines = isolines(surface, values, value).map((points) => points.map((point) => pixelOf(layout, point)));
      const longest = greatest(lines, sizeOf);
      if (!longest) continue;
      const d = lines.map((points) => toPath(points)).join("");
      const stroke = styledPath(over && isDarkAt(over, value) ? { ...style, colour: "#fff" } : style, d);
      stroke.dataset.level = String(value);
      strokes.append(stroke);
      if (index > 0) continue;
      if (!over) halos.append(svg("path", { d }));
      const place = placeLabel(longest, textWidth(label) / 2, taken, layout);
      if (!place) continue;
      taken.push(place);
      const [x, y] = place.centre;
      const box = { x: x - place.halfWidth - 1, y: y - 6.5, width: 2 * place.halfWidth + 2, height: 13, rx: 3 };
      texts.append(svg("rect", box), svg("text", { x, y: y + 3.7 }, label));
    }
  }
  return svg("g", { class: "isolines" }, halos, strokes, texts);
}

/** The diagonal of the box round a line. */
function sizeOf(points: Point[]): number {
  return Math.hypot(...[0, 1].map((axis) => spanOf(finiteRange([points.map((point) => point[axis])]) ?? [0, 0])));
}

/** A spot on the line that is inside the plot and clear of other labels, if there is one. */
function placeLabel(points: Point[], halfWidth: number, taken: Patch[], { plot }: MapLayout): Patch | undefined {
  if (sizeOf(points) < SMALLEST_LABELLED) return undefined;
  return LABEL_POSITIONS.map((share) => points[Math.floor(share * points.length)])
    .map((centre) => ({ centre, halfWidth, halfHeight: LABEL_HALF_HEIGHT }))
    .find((patch) => liesWithin(patch, plot) && isClear(patch, taken));
}

import { greatest } from "d3-array";
import { line } from "d3-shape";
import { type Tick, textWidth } from "./axes.js";
import type { SeriesStyle } from "./chart.js";
import { svg } from "./dom.js";
import { isolines } from "./isolines.js";
import { TAG_RADIUS } from "./landmarks.js";
import { styledPath } from "./legend.js";
import type { MapLayout } from "./map-layout.js";
import type { Point, Surface } from "./surface.js";

export interface Isolines {
  levels: Tick[];
  /** Drawn in order; the first one carries the labels. */
  fields: { style: SeriesStyle; values: Float64Array }[];
}

interface Label {
  centre: Point;
  halfWidth: number;
}

const LABEL_HEIGHT = 15;
/** Where along a line a label is tried, in order. */
const LABEL_POSITIONS = [0.5, 0.35, 0.65, 0.2, 0.8, 0.42, 0.58, 0.27, 0.73, 0.1, 0.9];

/** `tagged` holds the centres of tags that labels must not cover. */
export function drawIsolines(
  surface: Surface,
  layout: MapLayout,
  { levels, fields }: Isolines,
  tagged: Point[],
): SVGElement {
  const halos = svg("g", { class: "halos" });
  const strokes = svg("g", {});
  const texts = svg("g", { class: "isoline-labels" });
  const taken = tagged.map((centre): Label => ({ centre, halfWidth: TAG_RADIUS }));
  const toPixel = ([x, y]: Point): Point => [layout.x(x), layout.y(y)];
  const toPath = line();
  for (const [index, { style, values }] of fields.entries()) {
    for (const { value, label } of levels) {
      const lines = isolines(surface, values, value).map((points) => points.map(toPixel));
      const longest = greatest(lines, (points) => points.length);
      if (!longest) continue;
      const d = lines.map((points) => toPath(points)).join("");
      const stroke = styledPath(style, d);
      stroke.dataset.level = String(value);
      strokes.append(stroke);
      if (index > 0) continue;
      halos.append(svg("path", { d }));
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

/** A spot on the line that is inside the plot and clear of other labels, if there is one. */
function placeLabel(points: Point[], halfWidth: number, taken: Label[], { plot }: MapLayout): Label | undefined {
  const fits = ([x, y]: Point): boolean =>
    Math.abs(x - plot.left - plot.width / 2) < plot.width / 2 - halfWidth - 3 &&
    Math.abs(y - plot.top - plot.height / 2) < (plot.height - LABEL_HEIGHT) / 2 - 1 &&
    taken.every(
      (other) =>
        Math.abs(other.centre[0] - x) > other.halfWidth + halfWidth + 4 || Math.abs(other.centre[1] - y) > LABEL_HEIGHT,
    );
  const centre = LABEL_POSITIONS.map((share) => points[Math.floor(share * points.length)]).find(fits);
  return centre && { centre, halfWidth };
}

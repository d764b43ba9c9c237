import { mean, pairs } from "d3-array";
import { svg } from "./dom.js";
import { isClear, type Patch, squarePatch } from "./label-space.js";
import type { BoundaryMark } from "./landmark-types.js";
import { linePath, type MapLayout, pixelOf } from "./map-layout.js";
import type { Point } from "./surface.js";
import { casedLine, hatchedArea, TAG_RADIUS, tag } from "./symbols.js";

/** A boundary with more single nodes than this is tagged at one of them only. */
const MOST_TAGGED_NODES = 4;
/** Beyond this many boundaries, one that finds no room goes without its tag. */
const MOST_FORCED_TAGS = 12;

/** Lines, areas and dots. A boundary that covers the whole map would hide it, and is left to the legend. */
export function drawBoundaries(boundaries: readonly BoundaryMark[], layout: MapLayout): SVGElement {
  const shapes = boundaries.flatMap(({ index, lines, areas, isEverywhere, dots }) => [
    areas.length > 0 && !isEverywhere ? hatchedArea(linePath(layout, areas), index) : "",
    // A line of no length draws as a dot.
    casedLine("boundary-lines", linePath(layout, [...lines, ...dots.map((dot) => [dot, dot])])),
  ]);
  return svg("g", {}, ...shapes);
}

/** Adds the room that the tags use to `taken`. */
export function tagBoundaries(boundaries: readonly BoundaryMark[], layout: MapLayout, taken: Patch[]): SVGElement {
  const tags = svg("g", {});
  const freedom = ({ lines, areas }: BoundaryMark): number => Math.sign(lines.length + areas.length);
  // A single node's tag has only one place to go, so it is placed before those that can move along a line.
  for (const boundary of boundaries.toSorted((a, b) => freedom(a) - freedom(b))) {
    const { index, lines, areas, isEverywhere, dots } = boundary;
    const along = [...lines, ...(isEverywhere ? [] : areas)].flatMap((line) => placesAlong(line, layout));
    const places = [...along, ...dots.map((dot) => pixelOf(layout, dot))];
    const tagsEveryDot = along.length === 0 && dots.length <= MOST_TAGGED_NODES;
    for (const choices of tagsEveryDot ? places.map((place) => [place]) : [centralFirst(places)]) {
      const free = choices.find((place) => isClear(squarePatch(place, TAG_RADIUS + 2), taken));
      const place = free ?? (boundaries.length <= MOST_FORCED_TAGS ? choices.at(0) : undefined);
      if (!place) continue;
      tags.append(tag("boundary", index, place));
      taken.push(squarePatch(place, TAG_RADIUS));
    }
  }
  return tags;
}

/** Pixels on the line and on the map, no more than a tag's radius apart. */
function placesAlong(line: Point[], layout: MapLayout): Point[] {
  const { left, top, width, height } = layout.plot;
  const places = pairs(line.map((point) => pixelOf(layout, point))).flatMap(([[x0, y0], [x1, y1]]) => {
    const length = Math.min(200, Math.ceil(Math.hypot(x1 - x0, y1 - y0) / TAG_RADIUS));
    const shares = Array.from({ length }, (_, i) => (i + 0.5) / length);
    return shares.map((share): Point => [x0 + share * (x1 - x0), y0 + share * (y1 - y0)]);
  });
  return places.filter(([x, y]) => x > left - 1 && x < left + width + 1 && y > top - 1 && y < top + height + 1);
}

function centralFirst(points: Point[]): Point[] {
  const [x, y] = [0, 1].map((axis) => mean(points, (point) => point[axis]) ?? 0);
  const distance = (point: Point): number => Math.hypot(point[0] - x, point[1] - y);
  return points.toSorted((a, b) => distance(a) - distance(b));
}

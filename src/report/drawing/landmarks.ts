import { least } from "d3-array";
import { drawBoundaries, tagBoundaries } from "./boundary-layer.js";
import { svg } from "./dom.js";
import { isClear, type Patch, squarePatch } from "./label-space.js";
import type { Landmarks, SectionTrace } from "./landmark-types.js";
import { type MapLayout, pixelOf } from "./map-layout.js";
import type { Point } from "./surface.js";
import { casedLine, TAG_RADIUS, tag } from "./symbols.js";
import { drawWells, MOST_NAMED_WELLS, nameWells } from "./well-layer.js";

/** In pixels: the pointer names a well or an observation this close to it. */
const POINTER_REACH = 9;

export interface DrawnLandmarks {
  /** What lies beneath the isolines, and what above. */
  under: SVGElement;
  over: SVGElement;
  /** The room that other labels must avoid. */
  taken: Patch[];
}

export function drawLandmarks(layout: MapLayout, landmarks: Landmarks): DrawnLandmarks {
  const { boundaries, wells, points, traces, hasSymmetryAxis } = landmarks;
  const { left, top, height } = layout.plot;
  // The title of the upward axis.
  const taken: Patch[] = [{ centre: [20, 8], halfWidth: 20, halfHeight: 6 }];
  const axis = casedLine("centre-line", `M${layout.x(0)},${top - 8}v${height + 16}`);
  const under = svg("g", {}, drawBoundaries(boundaries, layout), hasSymmetryAxis && layout.x(0) > left - 3 ? axis : "");
  // In a well field no place is clear of wells, so tags may cover them.
  const wellField: Patch[] = [];
  const over = svg(
    "g",
    { class: "landmarks" },
    ...traces.map((trace) => drawTrace(trace, layout, taken)),
    drawWells(wells, layout, wells.length > MOST_NAMED_WELLS ? wellField : taken),
    tagPoints(points, layout, taken),
    nameWells(wells, layout, taken),
    tagBoundaries(boundaries, layout, taken),
  );
  return { under, over, taken: [...taken, ...wellField] };
}

function drawTrace({ letter, at, isAcross }: SectionTrace, { plot, x, y }: MapLayout, taken: Patch[]): SVGElement {
  const { left, top, width, height } = plot;
  const d = isAcross ? `M${left},${y(at)}h${width}` : `M${x(at)},${top + height}v${-height}`;
  const [start, end]: Point[] = isAcross
    ? [
        [left + 11, y(at) - 8],
        [left + width - 11, y(at) - 8],
      ]
    : [
        [x(at) + 9, top + height - 11],
        [x(at) + 9, top + 11],
      ];
  taken.push(squarePatch(start, 6), squarePatch(end, 6));
  const text = ([across, down]: Point, name: string): SVGElement => svg("text", { x: across, y: down + 4 }, name);
  const line = casedLine("centre-line", d);
  return svg("g", { class: "map-names trace" }, line, text(start, letter), text(end, `${letter}′`));
}

/** The spot itself, then a ring around it: one borehole often has several observations, whose tags must all show. */
function placesAround([x, y]: Point): Point[] {
  const ring = [0, 3, 1, 5, 2, 4].map((sixth): Point => {
    const angle = (sixth * Math.PI) / 3;
    return [x + 3 * TAG_RADIUS * Math.sin(angle), y - 3 * TAG_RADIUS * Math.cos(angle)];
  });
  return [[x, y], ...ring];
}

/** A point that finds no room for its tag keeps its dot. */
function tagPoints(points: Landmarks["points"], layout: MapLayout, taken: Patch[]): SVGElement {
  const leaders = svg("g", { class: "leaders" });
  const tags = svg("g", {}, leaders);
  for (const { index, at } of points) {
    const spot = pixelOf(layout, at);
    const place = placesAround(spot).find((each) => isClear(squarePatch(each, TAG_RADIUS), taken));
    leaders.append(svg("circle", { cx: spot[0], cy: spot[1], r: 1.5 }));
    if (!place) continue;
    leaders.append(svg("path", { d: `M${spot}L${place}` }));
    tags.append(tag("point", index, place));
    taken.push(squarePatch(place, TAG_RADIUS));
  }
  return tags;
}

/** The name of the well or observation at a point of the map, if there is one. */
export function nameAt(point: Point, layout: MapLayout, { wells, points }: Landmarks): string | undefined {
  const [x, y] = pixelOf(layout, point);
  const distance = ({ at, screenBottom = at[1] }: Landmarks["wells"][number]): number =>
    Math.hypot(layout.x(at[0]) - x, Math.max(0, layout.y(at[1]) - y, y - layout.y(screenBottom)));
  const nearest = least([...wells, ...points], distance);
  return nearest && distance(nearest) <= POINTER_REACH ? nearest.name : undefined;
}

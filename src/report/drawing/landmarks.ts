import { least, mean } from "d3-array";
import { element, sheet, svg } from "./dom.js";
import { legend } from "./legend.js";
import type { MapLayout } from "./map-layout.js";
import type { Point, Surface } from "./surface.js";

/** Named places. A map shows short tags and its legend the names, which may be long or many. */
export interface Landmarks {
  /** Edges as node pairs, and single nodes. */
  boundaries: { name: string; edges: number[]; nodes: number[] }[];
  points: { name: string; at: Point }[];
}

export const TAG_RADIUS = 7.5;
/** A boundary with more single nodes than this is tagged at one of them only. */
const MOST_TAGGED_NODES = 4;

/** A to Z, then AA, AB and so on. */
function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

function tag(kind: "boundary" | "point", index: number, [x, y]: Point): SVGElement {
  const side = 2 * TAG_RADIUS;
  const rx = kind === "point" ? TAG_RADIUS : 2;
  return svg(
    "g",
    { class: `tag ${kind}` },
    svg("rect", { x: x - TAG_RADIUS, y: y - TAG_RADIUS, width: side, height: side, rx }),
    svg("text", { x, y: y + 3.5 }, kind === "point" ? String(index + 1) : letters(index)),
  );
}

export function edgePath(surface: Surface, { x, y }: MapLayout, edges: number[]): string {
  return edges.map((node, i) => `${i % 2 ? "L" : "M"}${x(surface.x[node])},${y(surface.y[node])}`).join("");
}

function central(points: Point[]): Point[] {
  const [x, y] = [0, 1].map((axis) => mean(points, (point) => point[axis]) ?? 0);
  const nearest = least(points, (point) => Math.hypot(point[0] - x, point[1] - y));
  return nearest ? [nearest] : [];
}

/** The spot itself, then a ring around it: one borehole often has several observations, whose tags must all show. */
function placesAround([x, y]: Point): Point[] {
  const ring = [0, 3, 1, 5, 2, 4].map((sixth): Point => {
    const angle = (sixth * Math.PI) / 3;
    return [x + 3 * TAG_RADIUS * Math.sin(angle), y - 3 * TAG_RADIUS * Math.cos(angle)];
  });
  return [[x, y], ...ring];
}

/** The marks, and the pixel positions of their tags, which other labels must avoid. */
export function drawLandmarks(
  surface: Surface,
  layout: MapLayout,
  { boundaries, points }: Landmarks,
): { marks: SVGElement; tagged: Point[] } {
  const pixelOf = (node: number): Point => [layout.x(surface.x[node]), layout.y(surface.y[node])];
  const lines = svg("g", { class: "boundary-lines" });
  const leaders = svg("g", { class: "leaders" });
  const marks = svg("g", { class: "landmarks" }, lines, leaders);
  const tagged: Point[] = [];
  const addTag = (kind: "boundary" | "point", index: number, at: Point): void => {
    marks.append(tag(kind, index, at));
    tagged.push(at);
  };
  const isFree = ([x, y]: Point): boolean => tagged.every((at) => Math.hypot(at[0] - x, at[1] - y) > 2.5 * TAG_RADIUS);

  for (const [index, { at }] of points.entries()) {
    const spot: Point = [layout.x(at[0]), layout.y(at[1])];
    const place = placesAround(spot).find(isFree) ?? spot;
    leaders.append(svg("path", { d: `M${spot}L${place}` }), svg("circle", { cx: spot[0], cy: spot[1], r: 1.5 }));
    addTag("point", index, place);
  }
  // A well's tag has only one place to go, so it is placed before those that can move along an edge.
  const byFreedom = [...boundaries.entries()].sort(([, a], [, b]) => a.edges.length - b.edges.length);
  for (const [index, { edges, nodes }] of byFreedom) {
    // An edge of no length draws as a dot.
    lines.append(svg("path", { d: edgePath(surface, layout, [...edges, ...nodes.flatMap((node) => [node, node])]) }));
    const candidates = [...edges, ...nodes].map(pixelOf);
    const free = candidates.filter(isFree);
    const tagsEveryNode = edges.length === 0 && nodes.length <= MOST_TAGGED_NODES;
    for (const at of tagsEveryNode ? candidates : central(free.length > 0 ? free : candidates)) {
      addTag("boundary", index, at);
    }
  }
  return { marks, tagged };
}

export function landmarkLegend({ boundaries, points }: Landmarks): HTMLElement {
  const list = (kind: "boundary" | "point", heading: string, places: { name: string }[]): HTMLElement[] => {
    const entries = places.map(({ name }, i) => ({ symbol: sheet(17, 17, tag(kind, i, [8.5, 8.5])), label: name }));
    return entries.length > 0 ? [legend(entries, heading)] : [];
  };
  return element("div", "", ...list("boundary", "Boundaries", boundaries), ...list("point", "Observations", points));
}

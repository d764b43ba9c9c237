import { svg } from "./dom.js";
import type { Point } from "./surface.js";

export type TagKind = "boundary" | "point";

export const TAG_RADIUS = 7.5;
export const WELL_RADIUS = 4;
const HATCH_SPACING = 7;

/** A to Z, then AA, AB and so on. */
function letters(index: number): string {
  return (index < 26 ? "" : letters(Math.floor(index / 26) - 1)) + String.fromCharCode(65 + (index % 26));
}

export function tag(kind: TagKind, index: number, [x, y]: Point): SVGElement {
  const side = 2 * TAG_RADIUS;
  const rx = kind === "point" ? TAG_RADIUS : 2;
  return svg(
    "g",
    { class: `tag ${kind}` },
    svg("rect", { x: x - TAG_RADIUS, y: y - TAG_RADIUS, width: side, height: side, rx }),
    svg("text", { x, y: y + 3.5 }, kind === "point" ? String(index + 1) : letters(index)),
  );
}

export function wellDot([cx, cy]: Point, r: number = WELL_RADIUS): SVGElement {
  return svg("circle", { class: "well", cx, cy, r });
}

/** A well in a section, in pixels down the page: its casing from `head`, then its screen from `top` to `bottom`. */
export function wellScreen(x: number, head: number, top: number, bottom: number): SVGElement {
  const screen = `M${x},${top}V${Math.max(bottom, top + 3)}`;
  return svg(
    "g",
    { class: "well-screen" },
    svg("path", { d: `M${x},${head}V${top}` }),
    svg("path", { class: "pipe", d: screen }),
    svg("path", { class: "slots", d: screen }),
  );
}

/** A pale edge keeps a dark line visible on the dark end of a colour scale. */
export function casedLine(className: string, d: string): SVGElement {
  return svg("g", { class: className }, svg("path", { class: "casing", d }), svg("path", { d }));
}

export function crosshair([x, y]: Point): SVGElement {
  const ring = `M${x - 5},${y}a5,5 0 1 0 10,0a5,5 0 1 0 -10,0`;
  return casedLine("crosshair", `${ring}h-5m15,0h5M${x},${y - 5}v-5m0,15v5`);
}

let hatchCount = 0;

/** Each area has a pattern of its own, since one in a drawing that is redrawn or hidden would vanish for all. */
export function hatchedArea(d: string, index: number): SVGElement {
  const id = `hatch-${++hatchCount}`;
  const tile = { id, width: HATCH_SPACING, height: HATCH_SPACING, patternUnits: "userSpaceOnUse" };
  const stroke = casedLine("hatching", `M2,0V${HATCH_SPACING}`);
  return svg(
    "g",
    { class: "boundary-area" },
    svg("pattern", { ...tile, patternTransform: `rotate(${index % 2 ? 45 : -45})` }, stroke),
    svg("path", { class: "casing", d }),
    svg("path", { d, fill: `url(#${id})` }),
  );
}

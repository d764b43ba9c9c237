import { textWidth } from "./axes.js";
import { svg } from "./dom.js";
import { isClear, liesWithin, type Patch, squarePatch } from "./label-space.js";
import type { WellMark } from "./landmark-types.js";
import { type MapLayout, pixelOf } from "./map-layout.js";
import { WELL_RADIUS, wellDot, wellScreen } from "./symbols.js";

/** A larger well field gets small dots, whose names show under the pointer. */
export const MOST_NAMED_WELLS = 12;
const NAME_HALF_HEIGHT = 6;

/** Adds the room that the wells use to `taken`. */
export function drawWells(wells: readonly WellMark[], layout: MapLayout, taken: Patch[]): SVGElement {
  const isSmall = wells.length > MOST_NAMED_WELLS;
  const radius = isSmall ? Math.min(2.6, Math.max(1.8, layout.plot.width / 200)) : WELL_RADIUS;
  const symbols = wells.map(({ at, screenBottom }) => {
    const [x, y] = pixelOf(layout, at);
    if (screenBottom === undefined) {
      taken.push(squarePatch([x, y], radius));
      return wellDot([x, y], radius);
    }
    const bottom = layout.y(screenBottom);
    taken.push({ centre: [x, (y + bottom) / 2], halfWidth: 3, halfHeight: (bottom - y) / 2 });
    return wellScreen(x, layout.plot.top, y, bottom);
  });
  return svg("g", { class: isSmall ? "well-field" : "" }, ...symbols);
}

/** Names each well for which there is room, and adds that room to `taken`. */
export function nameWells(wells: readonly WellMark[], layout: MapLayout, taken: Patch[]): SVGElement {
  const names = svg("g", { class: "map-names" });
  for (const { name, at, screenBottom } of wells.length > MOST_NAMED_WELLS ? [] : wells) {
    const [x, y] = pixelOf(layout, at);
    const halfWidth = textWidth(name) / 2;
    const [right, left] = [1, -1].map((side) => x + side * (halfWidth + WELL_RADIUS + 3));
    const centres: Patch["centre"][] = [
      ...[-11, 11, 0].flatMap((rise) => [right, left].map((across): Patch["centre"] => [across, y + rise])),
      [x, y - 14],
      [x, y + 14],
    ];
    const patchAt = (centre: Patch["centre"]): Patch => ({ centre, halfWidth, halfHeight: NAME_HALF_HEIGHT });
    const places = centres.map(patchAt).filter((patch) => liesWithin(patch, layout.plot));
    const overhead = patchAt([x, layout.plot.top - 10]);
    if (screenBottom !== undefined && liesWithin(overhead, { ...layout, left: 0, top: 0 })) places.unshift(overhead);
    const place = places.find((patch) => isClear(patch, taken));
    if (!place) continue;
    taken.push(place);
    names.append(svg("text", { x: place.centre[0], y: place.centre[1] + 4 }, name));
  }
  return names;
}

import type { FieldMap, Spot } from "../../report/drawing/field-map.js";
import { type Range, spanOf } from "../../report/range.js";
import type { Plate } from "../worker/plates.js";
import type { Store } from "./state.js";
import { cleaned } from "./wording.js";

const KEY_STEPS = 40;
const DIRECTIONS: Record<string, [across: number, up: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, 1],
  ArrowDown: [0, -1],
  Enter: [0, 0],
};

/** A click chooses the point whose history is charted. So do the arrow keys, and Escape lets it go. */
export function connectPicking(map: FieldMap, plateOf: () => Plate, store: Store): void {
  const pick = (spot: Spot | undefined): void => {
    if (!spot) return;
    const { axes, depth, at, surface } = plateOf();
    const place = [
      rounded(spot.point[0], surface.xRange),
      rounded(spot.point[1], surface.yRange),
      at ?? spot.sample(depth),
    ];
    const [x, y, z] = (["x", "y", "z"] as const).map((axis) => place[axes.indexOf(axis)]);
    store.update({ point: [x, y, z] });
  };
  map.canvas.tabIndex = 0;
  map.canvas.addEventListener("click", (event) => pick(map.spotUnder(event)));
  map.canvas.addEventListener("keydown", (event) => {
    if (event.key === "Escape") store.update({ point: undefined });
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    const { axes, surface } = plateOf();
    const { point } = store.state;
    const [across, up] = [surface.xRange, surface.yRange].map((range, i) => {
      const from = point?.["xyz".indexOf(axes[i])];
      return from === undefined ? range[0] + spanOf(range) / 2 : from + (direction[i] * spanOf(range)) / KEY_STEPS;
    });
    // The middle of a map may lie off the aquifer.
    const corners = [...surface.triangles.subarray(0, 3)];
    const [x, y] = [surface.x, surface.y].map((values) => corners.reduce((sum, node) => sum + values[node] / 3, 0));
    pick(map.spotAt([across, up]) ?? (point ? undefined : map.spotAt([x, y])));
  });
}

/** To what a pointer can tell apart, and within the map. */
function rounded(value: number, range: Range): number {
  const step = 10 ** Math.floor(Math.log10(spanOf(range) / 1000));
  return Math.max(range[0], Math.min(range[1], cleaned(Math.round(value / step) * step)));
}

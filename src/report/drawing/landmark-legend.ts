import { element, sheet } from "./dom.js";
import type { Landmarks, Tagged } from "./landmark-types.js";
import { type LegendEntry, legend } from "./legend.js";
import { type TagKind, tag, wellDot, wellScreen } from "./symbols.js";
import { MOST_NAMED_WELLS } from "./well-layer.js";

/** One legend for the marks on all the maps of a figure. */
export function landmarkLegend(maps: readonly Landmarks[]): HTMLElement {
  const boundaries = maps.flatMap(({ boundaries }) => boundaries);
  const remark = maps.length === 1 ? "whole area" : "a whole face";
  const everywhere = new Set(boundaries.filter((each) => each.isEverywhere).map((each) => each.index));
  const named = boundaries.map(({ index, name }) => ({
    index,
    name: everywhere.has(index) ? `${name} (${remark})` : name,
  }));
  const points = maps.flatMap(({ points }) => points);
  const lists: [string, LegendEntry[]][] = [
    ["Boundaries", tagEntries("boundary", named)],
    ["Wells", wellEntries(maps)],
    ["Observations", tagEntries("point", points)],
  ];
  return element("div", "", ...lists.map(([heading, entries]) => (entries.length > 0 ? legend(entries, heading) : "")));
}

function tagEntries(kind: TagKind, places: readonly Tagged[]): LegendEntry[] {
  const names = new Map(places.toSorted((a, b) => a.index - b.index).map(({ index, name }) => [index, name]));
  return [...names].map(([index, label]) => ({ symbol: sheet(17, 17, tag(kind, index, [8.5, 8.5])), label }));
}

function wellEntries(maps: readonly Landmarks[]): LegendEntry[] {
  const wells = maps.flatMap((map) => map.wells);
  const count = Math.max(...maps.map((map) => map.wells.length));
  const entries: LegendEntry[] = [];
  if (wells.some((well) => well.screenBottom === undefined)) {
    const label = count > MOST_NAMED_WELLS ? `${count} wells; point at one for its name` : "Well";
    entries.push({ symbol: sheet(17, 17, wellDot([8.5, 8.5])), label });
  }
  if (wells.some((well) => well.screenBottom !== undefined)) {
    entries.push({ symbol: sheet(17, 17, wellScreen(8.5, 0, 5, 17)), label: "Well screen" });
  }
  return entries;
}

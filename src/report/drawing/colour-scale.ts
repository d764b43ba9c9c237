import { interpolateRdBu, interpolateYlGnBu } from "d3-scale-chromatic";
import { formatNumber } from "../format.js";
import { isFlat, type Range } from "../range.js";
import { bottomAxis, horizontalTicks } from "./axes.js";
import { element, sheet, svg } from "./dom.js";

export const COLOUR_LEVELS = 256;

export interface ColourScale {
  range: Range;
  /** Red, green, blue and alpha of each level, from the low end of the range to the high. */
  colours: Uint8ClampedArray;
}

function tabulate(interpolate: (fraction: number) => string): Uint8ClampedArray {
  const colours = new Uint8ClampedArray(4 * COLOUR_LEVELS).fill(255);
  for (let level = 0; level < COLOUR_LEVELS; level++) {
    const channels = interpolate(level / (COLOUR_LEVELS - 1)).match(/\d+/g) ?? [];
    colours.set(channels.map(Number), 4 * level);
  }
  return colours;
}

// Both are ColorBrewer's colour-blind-safe schemes, without the darkest ends, which would hide dark lines.
const SEQUENTIAL = tabulate((fraction) => interpolateYlGnBu(0.02 + 0.76 * fraction));
const DIVERGING = tabulate((fraction) => interpolateRdBu(0.95 - 0.9 * fraction));

export function sequentialScale(range: Range): ColourScale {
  return { range, colours: SEQUENTIAL };
}

/** Blue below zero and red above. */
export function divergingScale(limit: number): ColourScale {
  return { range: [-limit, limit], colours: DIVERGING };
}

const BAR_WIDTH = 400;
const BAR_HEIGHT = 10;
/** Room for half of an end label. */
const BAR_MARGIN = 30;

export function colourBar({ range, colours }: ColourScale, title: string, availableWidth: number): HTMLElement {
  if (isFlat(range)) return element("div", "colour-bar", `${title}: ${formatNumber(range[1], 6)} everywhere`);
  const length = Math.min(BAR_WIDTH, availableWidth - 2 * BAR_MARGIN);
  const position = (value: number): number => BAR_MARGIN + (length * (value - range[0])) / (range[1] - range[0]);
  // Each strip runs to the end of the bar, under the next, so that no gap can show between them.
  const strips = Array.from({ length: COLOUR_LEVELS }, (_, level) => {
    const start = (length * level) / COLOUR_LEVELS;
    const fill = `rgb(${colours.subarray(4 * level, 4 * level + 3).join()})`;
    return svg("rect", { x: BAR_MARGIN + start, width: length - start, height: BAR_HEIGHT, fill });
  });
  const axis = bottomAxis(horizontalTicks(range, length), position, [BAR_MARGIN, BAR_MARGIN + length], BAR_HEIGHT, "");
  const bar = svg("g", { "shape-rendering": "crispEdges" }, ...strips);
  return element("div", "colour-bar", sheet(length + 2 * BAR_MARGIN, BAR_HEIGHT + 21, bar, axis), title);
}

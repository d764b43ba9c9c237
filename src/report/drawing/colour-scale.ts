import { interpolateRdBu, interpolateYlGnBu } from "d3-scale-chromatic";
import { formatNumber, formatResolved } from "../format.js";
import { isFlat, type Range, spanOf } from "../range.js";
import { bottomAxis, horizontalTicks, type Scale, type Tick, textWidth } from "./axes.js";
import { element, sheet, svg } from "./dom.js";

export const COLOUR_LEVELS = 256;

export interface ColourScale {
  range: Range;
  /** The part of the range that is not compressed; all of it unless given. */
  core?: Range;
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

export function sequentialScale(range: Range, core?: Range): ColourScale {
  return { range, core, colours: SEQUENTIAL };
}

/** Blue below zero and red above. */
export function divergingScale(limit: number): ColourScale {
  return { range: [-limit, limit], colours: DIVERGING };
}

/** The share of the colours for each end of the range that is beyond the core. */
const PEAK_SHARE = 0.2;

/** From a value to its place on the scale, 0 to 1: linear within the core, and more slowly so beyond it. */
export function scalePosition({ range, core = range }: ColourScale): Scale {
  if (isFlat(range)) return (value) => (Number.isNaN(value) ? value : 0.5);
  const [low, high] = core;
  const below = low > range[0] ? PEAK_SHARE : 0;
  const above = high < range[1] ? PEAK_SHARE : 0;
  const gain = (1 - below - above) / (high - low);
  const gainBelow = below ? below / (low - range[0]) : gain;
  const gainAbove = above ? above / (range[1] - high) : gain;
  return (value) => {
    if (value < low) return below + gainBelow * (value - low);
    return value > high ? 1 - above + gainAbove * (value - high) : below + gain * (value - low);
  };
}

/** Luma, out of 255, below which white stands out better than ink. */
const DARK = 135;

export function isDarkAt(scale: ColourScale, value: number): boolean {
  const level = Math.max(0, Math.min(COLOUR_LEVELS - 1, Math.floor(COLOUR_LEVELS * scalePosition(scale)(value))));
  const [red, green, blue] = scale.colours.subarray(4 * level);
  return 0.299 * red + 0.587 * green + 0.114 * blue < DARK;
}

const BAR_WIDTH = 400;
const BAR_HEIGHT = 10;
/** Room for half of an end label. */
const BAR_MARGIN = 30;

export function colourBar(scale: ColourScale, title: string, availableWidth: number): HTMLElement {
  const { range, colours } = scale;
  if (isFlat(range)) return element("div", "colour-bar", `${title}: ${formatNumber(range[1], 6)} everywhere`);
  const length = Math.min(BAR_WIDTH, availableWidth - 2 * BAR_MARGIN);
  const share = scalePosition(scale);
  const position = (value: number): number => BAR_MARGIN + length * share(value);
  // Each strip runs to the end of the bar, under the next, so that no gap can show between them.
  const strips = Array.from({ length: COLOUR_LEVELS }, (_, level) => {
    const start = (length * level) / COLOUR_LEVELS;
    const fill = `rgb(${colours.subarray(4 * level, 4 * level + 3).join()})`;
    return svg("rect", { x: BAR_MARGIN + start, width: length - start, height: BAR_HEIGHT, fill });
  });
  const axis = bottomAxis(barTicks(scale, position), position, [BAR_MARGIN, BAR_MARGIN + length], BAR_HEIGHT, "");
  const bar = svg("g", { "shape-rendering": "crispEdges" }, ...strips);
  return element(
    "div",
    "colour-bar",
    sheet(length + 2 * BAR_MARGIN, BAR_HEIGHT + 21, bar, axis),
    title,
    compressionRemark(scale),
  );
}

/** Round values in the core, and the extreme of each compressed end. */
function barTicks({ range, core = range }: ColourScale, position: Scale): Tick[] {
  const extremes = range
    .filter((end, i) => end !== core[i])
    .map((value) => ({ value, label: formatResolved(value, spanOf(range) / 100) }));
  const isApart = (a: Tick, b: Tick): boolean =>
    Math.abs(position(a.value) - position(b.value)) > textWidth(a.label + b.label) / 2 + 4;
  const round = horizontalTicks(core, position(core[1]) - position(core[0]));
  return [...extremes, ...round.filter((tick) => extremes.every((extreme) => isApart(tick, extreme)))];
}

function compressionRemark({ range, core }: ColourScale): HTMLElement | string {
  if (!core) return "";
  const limits = ["below", "above"].flatMap((side, i) =>
    core[i] === range[i] ? [] : `${side} ${formatResolved(core[i], spanOf(core) / 50)}`,
  );
  return element("span", "remark", `; the scale is compressed ${limits.join(" and ")}`);
}

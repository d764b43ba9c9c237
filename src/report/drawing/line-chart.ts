import { nice } from "d3-array";
import { scaleLinear, scaleLog } from "d3-scale";
import { line } from "d3-shape";
import { finiteRange, isFlat, type Range } from "../range.js";
import {
  bottomAxis,
  horizontalLogarithmicTicks,
  horizontalTicks,
  leftAxis,
  logarithmicTicks,
  type Scale,
  verticalTicks,
  widestLabel,
} from "./axes.js";
import { type Chart, isPointMark, type Series } from "./chart.js";
import { element, sheet, svg } from "./dom.js";
import { circlePath, type LegendEntry, legend, seriesEntry, styledPath, swatch } from "./legend.js";

const TOP = 10;
const RIGHT = 20;
const BOTTOM = 40;
/** A lower plot still gets as many ticks as this. */
const USUAL_HEIGHT = 175;
/** Lets a line on the edge of the plot keep its full width. */
const BLEED = 4;

/** Replaces the host's content with the chart, at the host's width. */
export function drawChart(host: HTMLElement, chart: Chart): void {
  const width = host.clientWidth;
  const plotHeight = chart.height ?? (chart.parity ? Math.min(width - 70, 320) : width > 560 ? 230 : USUAL_HEIGHT);
  const bottom = TOP + plotHeight;
  const yRange = verticalRange(chart);
  const yTicks = (chart.logarithmic ? logarithmicTicks : verticalTicks)(yRange, Math.max(plotHeight, USUAL_HEIGHT));
  const left = Math.max(40, widestLabel(yTicks) + 10);
  const right = width - RIGHT;
  const x = chart.xLogarithmic ? scaleLog(chart.xRange, [left, right]) : scaleLinear(chart.xRange, [left, right]);
  const xTicks = (chart.xLogarithmic ? horizontalLogarithmicTicks : horizontalTicks)(chart.xRange, right - left);
  const y = chart.logarithmic ? scaleLog(yRange, [bottom, TOP]) : scaleLinear(yRange, [bottom, TOP]);

  const { band, rule, missing } = chart;
  const layers = parityLayers(chart, x, y);
  if (band) {
    const end = Math.max(left, Math.min(x(band.until), right));
    layers.push(svg("rect", { class: "band", x: left, y: TOP, width: end - left, height: plotHeight }));
  }
  for (const [from, to] of chart.spans?.ranges ?? [])
    layers.push(
      svg("rect", { class: "span", x: x(from), y: TOP, width: Math.max(1, x(to) - x(from)), height: plotHeight }),
    );
  layers.push(svg("path", { class: "grid", d: yTicks.map(({ value }) => `M${left},${y(value)}H${right}`).join("") }));
  if (chart.cursor !== undefined)
    layers.push(svg("path", { class: "cursor", d: `M${x(chart.cursor)},${TOP}V${bottom}` }));
  if (missing) layers.push(svg("path", { class: "missing", d: missing.x.map((at) => crossPath(x(at), TOP)).join("") }));
  // A nested drawing clips what leaves a cut axis.
  const clipHeight = bottom + BLEED - (TOP - BLEED);
  const clip = { y: TOP - BLEED, width, height: clipHeight, viewBox: `0 ${TOP - BLEED} ${width} ${clipHeight}` };
  const drawing = sheet(
    width,
    bottom + BOTTOM,
    ...layers,
    leftAxis(yTicks, y, [TOP, bottom], left),
    bottomAxis(xTicks, x, [left, right], bottom, chart.xTitle),
    svg("svg", clip, ...chart.series.map((series) => styledPath(series, seriesPath(series, x, y)))),
    // Last, since an area would hide it.
    ...(rule ? [svg("path", { class: "rule", d: `M${left},${y(rule.y)}H${right}` })] : []),
  );
  drawing.setAttribute("role", "img");
  drawing.setAttribute("aria-label", `${chart.yTitle} against ${chart.xTitle}`);
  host.replaceChildren(element("div", "axis-title", chart.yTitle), drawing, legend(legendEntries(chart)));
}

function parityLayers({ parity, rule, xRange: [low, high] }: Chart, x: Scale, y: Scale): SVGElement[] {
  if (!parity) return [];
  const [below, above] = parity.factors;
  const path = (...points: Range[]): string => `M${points.map(([across, up]) => `${x(across)},${y(up)}`).join("L")}`;
  const outline = path(
    [low, low],
    [low / below, low],
    [high, high * below],
    [high, high],
    [high / above, high],
    [low, low * above],
  );
  return [
    svg("path", { class: "band", d: outline }),
    svg("path", { class: "parity", d: path([low, low], [high, high]) }),
    ...(rule ? [svg("path", { class: "rule", d: path([rule.y, low], [rule.y, high]) })] : []),
  ];
}

function crossPath(x: number, y: number): string {
  return `M${x - 3.5},${y - 3.5}l7,7m0,-7l-7,7`;
}

function verticalRange({ series, rule, yRange, logarithmic }: Chart): Range {
  const range = yRange ?? finiteRange([...series.map((each) => each.y), rule ? [rule.y] : []]) ?? [1, 1];
  const [minimum, maximum] = range;
  if (logarithmic) {
    const highest = Math.ceil(Math.log10(maximum) - 1e-6);
    return [10 ** Math.min(Math.floor(Math.log10(minimum)), highest - 1), 10 ** highest];
  }
  const margin = isFlat(range) ? Math.abs(maximum) / 10 || 1 : 0;
  return nice(minimum - margin, maximum + margin, 5);
}

function seriesPath(series: Series, x: Scale, y: Scale): string {
  const points = Array.from(series.x, (value, i): [number, number] => [x(value), y(series.y[i])]);
  const isPresent = (point: [number, number]): boolean => point.every(Number.isFinite);
  if (!isPointMark(series)) return line().defined(isPresent)(points) ?? "";
  return points.map((point) => (isPresent(point) ? circlePath(...point) : "")).join("");
}

function legendEntries({ series, band, spans, rule, parity, missing }: Chart): LegendEntry[] {
  const entries = series.map(seriesEntry);
  const box = (shading: string): SVGElement =>
    swatch(svg("rect", { class: `key ${shading}`, x: 8.5, y: 0.5, width: 15, height: 11 }));
  const stroke = (style: string, d: string = "M0,6H24"): SVGElement => swatch(svg("path", { class: style, d }));
  if (missing) entries.push({ symbol: stroke("missing", crossPath(18, 6)), label: missing.label });
  if (rule) entries.push({ symbol: stroke("rule"), label: rule.label });
  if (parity) entries.push({ symbol: stroke("parity"), label: "1:1" }, { symbol: box("band"), label: parity.label });
  if (band) entries.push({ symbol: box("band"), label: band.label }, { symbol: box(""), label: band.beyondLabel });
  if (spans) entries.push({ symbol: box("span"), label: spans.label });
  return entries;
}

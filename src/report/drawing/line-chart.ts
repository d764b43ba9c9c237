import { nice } from "d3-array";
import { scaleLinear, scaleLog } from "d3-scale";
import { line } from "d3-shape";
import { finiteRange, isFlat, type Range } from "../range.js";
import {
  bottomAxis,
  horizontalTicks,
  leftAxis,
  logarithmicTicks,
  type Scale,
  verticalTicks,
  widestLabel,
} from "./axes.js";
import type { Chart, Series } from "./chart.js";
import { element, sheet, svg } from "./dom.js";
import { circlePath, isPointMark, type LegendEntry, legend, seriesEntry, styledPath, swatch } from "./legend.js";

const TOP = 10;
const RIGHT = 20;
const BOTTOM = 40;
/** Lets a line on the edge of the plot keep its full width. */
const BLEED = 4;

/** Replaces the host's content with the chart, at the host's width. */
export function drawChart(host: HTMLElement, chart: Chart): void {
  const width = host.clientWidth;
  const plotHeight = width > 560 ? 230 : 175;
  const bottom = TOP + plotHeight;
  const yRange = verticalRange(chart);
  const yTicks = (chart.logarithmic ? logarithmicTicks : verticalTicks)(yRange, plotHeight);
  const left = Math.max(40, widestLabel(yTicks) + 10);
  const right = width - RIGHT;
  const x = scaleLinear(chart.xRange, [left, right]);
  const y = chart.logarithmic ? scaleLog(yRange, [bottom, TOP]) : scaleLinear(yRange, [bottom, TOP]);

  const { band, rule } = chart;
  const layers: SVGElement[] = [];
  if (band) {
    const end = Math.max(left, Math.min(x(band.until), right));
    layers.push(svg("rect", { class: "band", x: left, y: TOP, width: end - left, height: plotHeight }));
  }
  layers.push(svg("path", { class: "grid", d: yTicks.map(({ value }) => `M${left},${y(value)}H${right}`).join("") }));
  if (rule) layers.push(svg("path", { class: "rule", d: `M${left},${y(rule.y)}H${right}` }));
  // A nested drawing clips what leaves a cut axis.
  const clipHeight = bottom + BLEED - (TOP - BLEED);
  const clip = { y: TOP - BLEED, width, height: clipHeight, viewBox: `0 ${TOP - BLEED} ${width} ${clipHeight}` };
  const drawing = sheet(
    width,
    bottom + BOTTOM,
    ...layers,
    leftAxis(yTicks, y, [TOP, bottom], left),
    bottomAxis(horizontalTicks(chart.xRange, right - left), x, [left, right], bottom, chart.xTitle),
    svg("svg", clip, ...chart.series.map((series) => styledPath(series, seriesPath(series, x, y)))),
  );
  drawing.setAttribute("role", "img");
  drawing.setAttribute("aria-label", `${chart.yTitle} against ${chart.xTitle}`);
  host.replaceChildren(element("div", "axis-title", chart.yTitle), drawing, legend(legendEntries(chart)));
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
  const isPresent = (point: [number, number]): boolean => Number.isFinite(point[1]);
  if (!isPointMark(series)) return line().defined(isPresent)(points) ?? "";
  return points.map((point) => (isPresent(point) ? circlePath(...point) : "")).join("");
}

function legendEntries({ series, band, rule, xRange }: Chart): LegendEntry[] {
  const entries = series.map(seriesEntry);
  const box = (shading: string): SVGElement =>
    swatch(svg("rect", { class: `key ${shading}`, x: 8.5, y: 0.5, width: 15, height: 11 }));
  if (rule) entries.push({ symbol: swatch(svg("path", { class: "rule", d: "M0,6H24" })), label: rule.label });
  if (band) entries.push({ symbol: box("band"), label: band.label });
  if (band && band.until < xRange[1] * (1 - 1e-9)) entries.push({ symbol: box(""), label: band.beyondLabel });
  return entries;
}

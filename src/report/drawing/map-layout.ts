import { scaleLinear } from "d3-scale";
import { bottomAxis, horizontalTicks, leftAxis, type Scale, textWidth, verticalTicks, widestLabel } from "./axes.js";
import { svg } from "./dom.js";
import { aspectOf, type Point, type Surface } from "./surface.js";

/** Where a surface lies in a drawing, in pixels. */
export interface MapLayout {
  width: number;
  height: number;
  plot: { left: number; top: number; width: number; height: number };
  x: Scale;
  y: Scale;
  axes: SVGElement[];
}

export interface MapSpace {
  width: number;
  maxPlotHeight: number;
  /** The vertical scale over the horizontal: 1 is true aspect. */
  exaggeration: number;
  /** Without titles the map has no axes. */
  axisTitles?: [string, string];
}

/** The axes stand off from the surface to leave room for the marks on its boundary. */
const AXIS_GAP = 11;

export function layOutMap(surface: Surface, { width, maxPlotHeight, exaggeration, axisTitles }: MapSpace): MapLayout {
  const { xRange, yRange } = surface;
  const aspect = aspectOf(surface) / exaggeration;
  const tallest = Math.min(maxPlotHeight, width / aspect);
  const margin = axisTitles
    ? {
        left: AXIS_GAP + 9 + Math.max(widestLabel(verticalTicks(yRange, tallest)), textWidth("0.5")),
        right: Math.max(10, widestLabel(horizontalTicks(xRange, width)) / 2),
        top: 28,
        bottom: AXIS_GAP + 40,
      }
    : { left: 1, right: 1, top: 1, bottom: 1 };
  const room = Math.max(1, width - margin.left - margin.right);
  const plotWidth = Math.min(room, maxPlotHeight * aspect);
  const left = margin.left + Math.floor((room - plotWidth) / 2);
  const plot = { left, top: margin.top, width: plotWidth, height: plotWidth / aspect };
  const right = left + plot.width;
  const bottom = plot.top + plot.height;
  const x = scaleLinear(xRange, [left, right]);
  const y = scaleLinear(yRange, [bottom, plot.top]);
  const axes = axisTitles
    ? [
        bottomAxis(horizontalTicks(xRange, plot.width), x, [left, right], bottom + AXIS_GAP, axisTitles[0]),
        leftAxis(verticalTicks(yRange, plot.height), y, [plot.top, bottom], left - AXIS_GAP),
        svg("text", { class: "title", x: left - margin.left + 2, y: 12 }, axisTitles[1]),
      ]
    : [];
  return { width, height: Math.ceil(bottom + margin.bottom), plot, x, y, axes };
}

export function pixelOf({ x, y }: MapLayout, point: Point): Point {
  return [x(point[0]), y(point[1])];
}

export function linePath(layout: MapLayout, lines: Point[][]): string {
  return lines.map((line) => `M${line.map((point) => pixelOf(layout, point)).join("L")}`).join("");
}

export function outlinePath({ x, y, outline }: Surface, layout: MapLayout): string {
  return outline.map((node, i) => `${i % 2 ? "L" : "M"}${pixelOf(layout, [x[node], y[node]])}`).join("");
}

import type { Range } from "../range.js";

/** How a series or a family of isolines looks, and what the legend calls it. */
export interface SeriesStyle {
  label: string;
  colour: string;
  /** The points of an area go round its outline. */
  mark: "solid" | "dashed" | "dots" | "rings" | "area";
}

export function isPointMark({ mark }: SeriesStyle): boolean {
  return mark === "dots" || mark === "rings";
}

export interface Series<Values = Float64Array> extends SeriesStyle {
  x: Values;
  /** NaN breaks the line. */
  y: Values;
}

/** A chart as plain data, which can be described where there is no browser. */
export interface Chart<Values = Float64Array> {
  xTitle: string;
  xRange: Range;
  xLogarithmic?: boolean;
  yTitle: string;
  /** Fitted to the data unless given; values outside it are cut off. */
  yRange?: Range;
  /** Of the plot, in pixels; by default it follows the width. */
  height?: number;
  /** Applies to the y axis. */
  logarithmic?: boolean;
  series: Series<Values>[];
  /** Shades the chart from its left edge. */
  band?: { until: number; label: string; beyondLabel: string };
  /** Shades some stretches of the x axis. */
  spans?: { ranges: readonly Range[]; label: string };
  /** A place on the x axis that an upright line marks. */
  cursor?: number;
  /** A level to compare the series with. */
  rule?: { y: number; label: string };
  /** For one quantity on both axes, over one logarithmic range: draws y = x, shades y / x between two factors, and
   * repeats the rule upright. */
  parity?: { factors: Range; label: string };
  /** Places on the x axis that have no value, crossed along the top. */
  missing?: { x: number[]; label: string };
}

import { isPointMark, type SeriesStyle } from "./chart.js";
import { element, sheet, svg } from "./dom.js";

export interface LegendEntry {
  symbol: Element;
  label: string;
}

export function legend(entries: LegendEntry[], heading?: string): HTMLElement {
  const items = entries.map(({ symbol, label }) => element("li", "", symbol, element("span", "", label)));
  return element("ul", "legend", ...(heading ? [element("li", "heading", heading)] : []), ...items);
}

/** A legend symbol, drawn in a box 24 by 12 pixels. */
export function swatch(shape: SVGElement): SVGElement {
  return sheet(24, 12, shape);
}

export function styledPath({ label, colour, mark }: SeriesStyle, d: string): SVGElement {
  return svg("path", { class: `series ${mark}`, "data-series": label, color: colour, d });
}

export function circlePath(x: number, y: number): string {
  return `M${x - 2.25},${y}a2.25,2.25 0 1 0 4.5,0a2.25,2.25 0 1 0 -4.5,0`;
}

export function seriesEntry(style: SeriesStyle): LegendEntry {
  const line = style.mark === "area" ? "M1,1H23V11H1" : "M1,6H23";
  const sample = styledPath(style, isPointMark(style) ? circlePath(18, 6) : line);
  sample.removeAttribute("data-series");
  return { symbol: swatch(sample), label: style.label };
}

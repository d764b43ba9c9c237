import { range as integers, tickStep, ticks } from "d3-array";
import { formatNumber, formatResolved, powerOfTen } from "../format.js";
import { largestMagnitude, type Range } from "../range.js";
import { svg } from "./dom.js";

export interface Tick {
  value: number;
  label: string;
}

/** From a value to a pixel position. */
export type Scale = (value: number) => number;

/** A generous mean for digits in the 12 px type of the drawings. */
const CHARACTER_WIDTH = 7;
const TICK_LENGTH = 4;

export function textWidth(text: string): number {
  return CHARACTER_WIDTH * text.length;
}

export function widestLabel(marks: Tick[]): number {
  return Math.max(0, ...marks.map((tick) => textWidth(tick.label)));
}

export function linearTicks(range: Range, count: number): Tick[] {
  const step = tickStep(...range, count);
  const magnitude = largestMagnitude(range);
  return ticks(...range, count).map((value) => ({ value, label: formatResolved(value, step, magnitude) }));
}

/** As many ticks as fit along `length` pixels, given the room that each set of labels needs. */
function fittingTicks(range: Range, length: number, spacing: number, room: (marks: Tick[]) => number): Tick[] {
  for (let count = Math.max(2, Math.round(length / spacing)); count >= 1; count--) {
    const marks = linearTicks(range, count);
    const distance = (length * tickStep(...range, count)) / (range[1] - range[0]);
    if (marks.length > 1 && distance >= room(marks)) return marks;
  }
  const ends = range.map((value) => ({ value, label: formatResolved(value, (range[1] - range[0]) / 100) }));
  return length >= room(ends) ? ends : ends.slice(1);
}

export function horizontalTicks(range: Range, length: number): Tick[] {
  return fittingTicks(range, length, 80, (marks) => widestLabel(marks) + 10);
}

export function verticalTicks(range: Range, length: number): Tick[] {
  return fittingTicks(range, length, 50, () => 16);
}

/** Whole decades, for a range whose ends are powers of ten. */
export function logarithmicTicks(range: Range, length: number): Tick[] {
  const [lowest, highest] = range.map((end) => Math.round(Math.log10(end)));
  const stride = Math.ceil((26 * (highest - lowest)) / length);
  const isPlain = lowest >= -3 && highest <= 4;
  const marks: Tick[] = [];
  for (let exponent = highest; exponent >= lowest; exponent -= stride) {
    const value = 10 ** exponent;
    marks.push({
      value,
      label: isPlain || exponent === 0 || exponent === 1 ? formatNumber(value) : powerOfTen(exponent),
    });
  }
  return marks;
}

/** For any range: even steps within a decade, 1, 2 and 5 in a few, or else whole decades; thinned until they fit. */
export function horizontalLogarithmicTicks([low, high]: Range, length: number): Tick[] {
  const decades = Math.log10(high / low);
  const multiples = decades > 2.5 ? [1] : [1, 2, 5];
  const label = (value: number): string =>
    multiples.length === 1 && (low < 1e-3 || high > 1e4)
      ? powerOfTen(Math.round(Math.log10(value)))
      : formatNumber(value);
  const candidates =
    decades < 1
      ? linearTicks([low, high], 5)
      : integers(Math.floor(Math.log10(low)), Math.log10(high) + 1)
          .flatMap((exponent) => multiples.map((multiple) => Number(`${multiple}e${exponent}`)))
          .filter((value) => value >= low * (1 - 1e-9) && value <= high * (1 + 1e-9))
          .map((value) => ({ value, label: label(value) }));
  const room = widestLabel(candidates) + 8;
  const fits = (marks: Tick[]): boolean =>
    marks.every(({ value }, i) => i === 0 || (length * Math.log10(value / marks[i - 1].value)) / decades >= room);
  const strides = decades >= 1 && multiples.length > 1 ? [1, 3] : integers(1, candidates.length + 1);
  return strides.map((stride) => candidates.filter((_, i) => i % stride === 0)).find(fits) ?? candidates.slice(0, 1);
}

/** An axis along the line at `y`, between the pixel positions `ends`, with its labels beneath. */
export function bottomAxis(marks: Tick[], scale: Scale, [from, to]: Range, y: number, title: string): SVGElement {
  const strokes = marks.map(({ value }) => `M${scale(value)},${y}v${TICK_LENGTH}`);
  return svg(
    "g",
    { class: "axis", "data-axis": "x", "text-anchor": "middle" },
    svg("path", { d: `M${from},${y}H${to}${strokes.join("")}` }),
    ...marks.map(({ value, label }) => svg("text", { x: scale(value), y: y + 17 }, label)),
    svg("text", { class: "title", x: (from + to) / 2, y: y + 35 }, title),
  );
}

export function leftAxis(marks: Tick[], scale: Scale, [from, to]: Range, x: number): SVGElement {
  const strokes = marks.map(({ value }) => `M${x},${scale(value)}h${-TICK_LENGTH}`);
  return svg(
    "g",
    { class: "axis", "data-axis": "y", "text-anchor": "end" },
    svg("path", { d: `M${x},${from}V${to}${strokes.join("")}` }),
    ...marks.map(({ value, label }) => svg("text", { x: x - 7, y: scale(value) + 4 }, label)),
  );
}

const SUPERSCRIPT_DIGITS = "⁰¹²³⁴⁵⁶⁷⁸⁹";
const NO_BREAK_SPACE = "\u00a0";
const MISSING = "n/a";

function superscript(integer: string): string {
  return integer.replace("-", "⁻").replace(/\d/g, (digit) => SUPERSCRIPT_DIGITS[Number(digit)]);
}

function decade(value: number): number {
  return Math.floor(Math.log10(Math.abs(value)) + 1e-12);
}

export function powerOfTen(exponent: number): string {
  return `10${superscript(String(exponent))}`;
}

function scientific(value: number, digits: number): string {
  const [mantissa, exponent] = value.toExponential(digits - 1).split("e");
  return `${Number(mantissa)}×${powerOfTen(Number(exponent))}`;
}

/** The whole part is never rounded: day 1,825 must not read 1,830. */
function positional(value: number, digits: number): string {
  return value.toLocaleString("en-GB", { maximumSignificantDigits: Math.max(digits, decade(value) + 1) });
}

/** Numbers that are read side by side pass one `magnitude`, so that they share a notation. */
export function formatNumber(value: number, digits: number = 3, magnitude: number = value): string {
  if (!Number.isFinite(value)) return MISSING;
  if (value === 0) return "0";
  const isExtreme = decade(magnitude) < -3 || decade(magnitude) > 6;
  return (isExtreme ? scientific : positional)(value, digits).replace("-", "−");
}

/** Shows just the digits down to `resolution`, which keeps 150.02 apart from 150.04. */
export function formatResolved(value: number, resolution: number, magnitude: number = value): string {
  if (!Number.isFinite(value) || !(resolution > 0)) return formatNumber(value, 4);
  if (Math.abs(value) < resolution / 2) return "0";
  return formatNumber(value, Math.min(15, Math.max(1, decade(value) - decade(resolution) + 1)), magnitude);
}

/** "m3/d" becomes "m³/d", while the formula in "mg/L NO3" is left alone. */
export function formatUnit(unit: string): string {
  return unit.replace(/\b([a-z]+|L)\^?(-?\d+)/g, (_, symbol: string, power: string) => symbol + superscript(power));
}

export function withUnit(number: string, unit: string): string {
  return unit === "" || number === MISSING ? number : number + NO_BREAK_SPACE + formatUnit(unit);
}

/** The title of an axis or a column; a dash marks a dimensionless quantity. */
export function titleWithUnit(title: string, unit: string): string {
  return `${title} (${formatUnit(unit) || "–"})`;
}

export function formatPercent(fraction: number, digits: number = 3): string {
  return Number.isFinite(fraction) ? `${formatNumber(100 * fraction, digits)}%` : MISSING;
}

export function formatTime(time: number, unit: string): string {
  return withUnit(formatNumber(time, 4), unit);
}

export function formatDuration(seconds: number): string {
  if (seconds < 1) return withUnit(formatNumber(1000 * seconds), "ms");
  if (seconds < 120) return withUnit(formatNumber(seconds), "s");
  return seconds < 7200 ? withUnit(formatNumber(seconds / 60), "min") : withUnit(formatNumber(seconds / 3600), "h");
}

export function formatCount(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalise(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

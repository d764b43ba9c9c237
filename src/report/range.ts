export type Range = [minimum: number, maximum: number];

/** The range of the finite values in all arrays; undefined when there are none. */
export function finiteRange(arrays: ArrayLike<number>[]): Range | undefined {
  let minimum = Infinity;
  let maximum = -Infinity;
  for (const values of arrays) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      if (!Number.isFinite(value)) continue;
      if (value < minimum) minimum = value;
      if (value > maximum) maximum = value;
    }
  }
  return minimum <= maximum ? [minimum, maximum] : undefined;
}

export function largestMagnitude(values: ArrayLike<number>): number {
  const [minimum, maximum] = finiteRange([values]) ?? [0, 0];
  return Math.max(-minimum, maximum);
}

export function spanOf([minimum, maximum]: Range): number {
  return maximum - minimum;
}

/** True when the ends differ by round-off at most, which is noise and not worth an axis. */
export function isFlat(range: Range): boolean {
  return spanOf(range) <= 1e-10 * largestMagnitude(range);
}

export const TIME_INPUTS = 2;

/** The times that a network has learnt. A steady one has no span. */
export interface Clock {
  readonly start: number;
  readonly firstStep: number;
  readonly span: number;
}

/** `times` ascend. */
export function clockOf(times: readonly number[]): Clock {
  const [start] = times;
  const second = times.find((time) => time > start) ?? start;
  return { start, firstStep: second - start, span: times[times.length - 1] - start };
}

/**
 * A network's inputs, each from −1 to 1: a place in the unit cube of the parameters' ranges, and then time, on a linear
 * and on a logarithmic scale, since a run changes fastest at its start.
 */
export function inputsAt(place: readonly number[], time: number, { start, firstStep, span }: Clock): number[] {
  const elapsed = time - start;
  const shares =
    span > 0 ? [elapsed / span, Math.asinh(elapsed / firstStep) / Math.asinh(span / firstStep)] : [0.5, 0.5];
  return [...place, ...shares].map((share) => 2 * share - 1);
}

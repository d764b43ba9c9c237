/** A surface more elongated than this is hard to read at true aspect, so exaggeration is offered. */
export const READABLE_ASPECT = 6;
/** A surface flatter than this opens exaggerated. */
export const FLAT_ASPECT = 12;
/** It then opens no taller than this. */
const OPENING_ASPECT = 3;

/** Round factors, from 1, that make a thin surface readable; a tall one gets factors below 1. */
export function exaggerationChoices(aspect: number): number[] {
  const elongation = Math.max(aspect, 1 / aspect);
  if (!(elongation > READABLE_ASPECT && elongation < Infinity)) return [1];
  const factors: number[] = [];
  for (let power = 1; power <= elongation / 2; power *= 10) factors.push(power, 2 * power, 5 * power);
  return factors.filter((factor) => factor <= elongation / 2).map((factor) => (aspect > 1 ? factor : 1 / factor));
}

export function openingExaggeration(aspect: number): number {
  if (!(aspect > FLAT_ASPECT)) return 1;
  return exaggerationChoices(aspect).findLast((factor) => aspect / factor >= OPENING_ASPECT) ?? 1;
}

/** Which way a factor stretches the map. "Vertical" would mislead on a plan. */
export function exaggerationName(factor: number, isPlan: boolean): string {
  if (isPlan) return `Exaggeration of ${factor > 1 ? "y" : "x"}`;
  return `${factor > 1 ? "Vertical" : "Horizontal"} exaggeration`;
}

export function factorText(factor: number): string {
  return `${Math.round(Math.max(factor, 1 / factor))}×`;
}

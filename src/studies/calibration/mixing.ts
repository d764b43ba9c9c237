// Convergence diagnostics of Markov chains, as in Gelman and others, Bayesian Data Analysis, third edition, 11.4 and 11.5.
import { mean, variance } from "d3-array";

export interface Mixing {
  /** The split potential scale reduction, which tends to 1. */
  readonly rhat: number;
  /** The number of independent draws that would be as informative. */
  readonly effectiveSamples: number;
}

export function mixingOf(chains: readonly (readonly number[])[]): Mixing {
  const length = chains[0].length >> 1;
  const halves = chains.flatMap((chain) => [chain.slice(0, length), chain.slice(-length)]);
  const within = mean(halves, (half) => variance(half)) ?? 0;
  const pooled = ((length - 1) / length) * within + (variance(halves, (half) => mean(half)) ?? 0);
  if (!(within > 0)) return { rhat: Infinity, effectiveSamples: chains.length };
  const correlation = (lag: number): number => {
    let squares = 0;
    for (const half of halves) for (let i = lag; i < length; i++) squares += (half[i] - half[i - lag]) ** 2;
    return 1 - squares / (halves.length * (length - lag)) / (2 * pooled);
  };
  // Geyer's rule: the sum ends at the first pair of lags that is negative.
  let time = -1;
  for (let lag = 0; lag + 1 < length; lag += 2) {
    const pair = correlation(lag) + correlation(lag + 1);
    if (pair < 0) break;
    time += 2 * pair;
  }
  return { rhat: Math.sqrt(pooled / within), effectiveSamples: (halves.length * length) / Math.max(1, time) };
}

import { randomNormal } from "d3-random";
import { randomShares } from "../numerics/random.js";
import { csvChunks } from "../src/formats/csv.js";

/** A long table of a run's observations at every `stride`-th step, with normal noise of each one's `deviations`. */
export function noisyTable(
  rows: readonly Readonly<Record<string, number>>[],
  deviations: Readonly<Record<string, number>>,
  stride: number,
  seed: number,
): string {
  const normal = randomNormal.source(randomShares(seed))();
  const kept = rows.filter((_, step) => (step + 1) % stride === 0);
  const readings = Object.entries(deviations).flatMap(([observation, deviation]) =>
    kept.map((row) => {
      const decimals = 2 - Math.floor(Math.log10(deviation));
      const value = Number((row[observation] + deviation * normal()).toFixed(decimals));
      return { observation, time: Number(row.time.toPrecision(7)), value, deviation };
    }),
  );
  const names = ["observation", "time", "value", "deviation"] as const;
  return [...csvChunks(names.map((name) => ({ name, values: readings.map((reading) => reading[name]) })))].join("");
}

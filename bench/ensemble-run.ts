// One ensemble in a process of its own, with its processor time and memory along the way. Node needs --expose-gc.
import { pathToFileURL } from "node:url";
import type { EnsembleSummary, Progress } from "../src/index.js";

const READINGS = 20;

export interface Reading {
  readonly members: number;
  /** Of the processor, on all threads, since the start. */
  readonly seconds: number;
  /** The heap and the buffers outside it, after a collection. */
  readonly liveBytes: number;
  readonly residentBytes: number;
}

export interface Figures {
  readonly summary: EnsembleSummary;
  readonly seconds: number;
  readonly readings: readonly Reading[];
  readonly peakBytes: number;
}

const [file, out, count] = process.argv.slice(2);
const members: number = Number(count);
const { ensemble, loadModel }: typeof import("../src/index.js") = await import(pathToFileURL("dist/index.js").href);
const start: NodeJS.CpuUsage = process.cpuUsage();
const readings: Reading[] = [];

function secondsUsed(): number {
  const { user, system } = process.cpuUsage(start);
  return (user + system) / 1e6;
}

function onProgress({ stage, done }: Progress): void {
  if (stage !== "members" || done < (readings.length * members) / READINGS) return;
  // Buffers are freed by the collection after the one that finds them dead.
  for (let collection = 0; collection < 2; collection++) globalThis.gc?.();
  const { heapUsed, external, rss } = process.memoryUsage();
  readings.push({ members: done, seconds: secondsUsed(), liveBytes: heapUsed + external, residentBytes: rss });
}

const { summary } = await ensemble(await loadModel(file), { out, members, onProgress });
const figures: Figures = {
  summary,
  seconds: secondsUsed(),
  readings,
  peakBytes: 1024 * process.resourceUsage().maxRSS,
};
console.log(JSON.stringify(figures));

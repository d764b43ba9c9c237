// One POD by the built package, in a process of its own so that the peak memory is the POD's. See streaming.ts.
import { pathToFileURL } from "node:url";
import { spreadSteps } from "../numerics/solve/steps.js";

const CHECKED_SNAPSHOTS = 500;

export interface Figures {
  readonly peakBytes: number;
  readonly seconds: number;
  readonly modes: number;
  /** Those of the modes. */
  readonly singularValues: readonly number[];
  readonly reportedError: number;
  readonly measuredError: number;
}

const { pod }: typeof import("../rom/index.js") = await import(pathToFileURL("dist/rom.js").href);
const [form, ...settings] = process.argv.slice(2);
const [columns, rows, count, tolerance] = settings.map(Number);
const size: number = columns * rows;
const buffer: Float64Array = new Float64Array(size);
let makingMilliseconds = 0;

/** A front from 1 to 0 that crosses the unit square. It spreads with the root of time, and grows fingers. */
function snapshot(index: number): Float64Array {
  const start = performance.now();
  const time = index / (count - 1);
  const width = 0.006 * Math.sqrt(1 + 8 * time);
  for (let row = 0; row < rows; row++) {
    const y = (row + 0.5) / rows;
    const front = 0.05 + time * (0.8 + 0.08 * Math.sin(7 * y) + 0.03 * Math.sin(23 * y + 4 * time));
    for (let column = 0; column < columns; column++)
      buffer[row * columns + column] = 1 / (1 + Math.exp(((column + 0.5) / columns - front) / width));
  }
  makingMilliseconds += performance.now() - start;
  return buffer;
}

function* snapshots(): Generator<Float64Array> {
  for (let index = 0; index < count; index++) yield snapshot(index);
}

/** The mean square of what the modes leave of a snapshot, which it overwrites. */
function squaredError(modes: readonly Float64Array[], rest: Float64Array): number {
  for (const mode of modes) {
    let sum = 0;
    for (let i = 0; i < size; i++) sum += mode[i] * rest[i];
    for (let i = 0; i < size; i++) rest[i] -= (sum / size) * mode[i];
  }
  return rest.reduce((sum, value) => sum + value * value, 0) / size;
}

function measure(): Figures {
  const start = performance.now();
  const given = form === "array" ? Array.from(snapshots(), (values) => values.slice()) : snapshots();
  // With these weights the error is a root mean square over the nodes as well.
  const { modes, singularValues, error } = pod(given, { tolerance, weights: new Float64Array(size).fill(1 / size) });
  const seconds = (performance.now() - start - makingMilliseconds) / 1000;
  const squares = spreadSteps(count, CHECKED_SNAPSHOTS).map((index) => squaredError(modes, snapshot(index)));
  return {
    peakBytes: 1024 * process.resourceUsage().maxRSS,
    seconds,
    modes: modes.length,
    singularValues: [...singularValues.subarray(0, modes.length)],
    reportedError: error,
    measuredError: Math.sqrt(squares.reduce((sum, square) => sum + square) / squares.length),
  };
}

console.log(JSON.stringify(measure()));

// Repeats one job in a process of its own, and prints its memory early and at the end. Node needs --expose-gc.
import { pathToFileURL } from "node:url";

export interface Memory {
  /** The heap and the buffers outside it, WebAssembly's included, after a collection. */
  readonly live: number;
  readonly resident: number;
}

const MODEL = "datasets/henry.yaml";
// By then the code has been compiled.
const EARLY_SHARE = 0.2;

const [job, count] = process.argv.slice(2);
const { loadModel, predict, train }: typeof import("../src/index.js") = await import(
  pathToFileURL("dist/index.js").href
);
const { surrogate } = await train(await loadModel(MODEL));
const readings: Memory[] = [];
for (let done = 1; done <= Number(count); done++) {
  await (job === "predict" ? predict(surrogate) : train(await loadModel(MODEL)));
  if (done !== EARLY_SHARE * Number(count) && done !== Number(count)) continue;
  // Buffers are freed by the collection after the one that finds them dead.
  for (let collection = 0; collection < 2; collection++) globalThis.gc?.();
  const { heapUsed, external, rss } = process.memoryUsage();
  readings.push({ live: heapUsed + external, resident: rss });
}
console.log(JSON.stringify(readings));

import { readFileSync } from "node:fs";
import { parse } from "yaml";

export const dataset = (name) => parse(readFileSync(new URL(`../../datasets/${name}.yaml`, import.meta.url), "utf8"));

/** One of the two periodic flows on a small mesh, with some sections replaced. */
export function smallFlow(name, changes = {}, cells = 8) {
  const model = dataset(name);
  model.mesh.box.cells = [cells, cells, cells];
  return { ...model, time: { end: 40, step: 0.05 }, ...changes };
}

/** The changing coast on a small mesh, over twelve years. */
export function smallCoast(changes = {}) {
  const model = dataset("changing-coast");
  model.mesh.box.cells = [40, 10];
  model.parameters.change = "6 yr";
  return { ...model, time: { end: "12 yr", step: "10 d" }, ...changes };
}

import { writeFile } from "node:fs/promises";
import { modelJsonSchema } from "../model-reference.js";

export async function buildSchema(): Promise<void> {
  await writeFile("dist/model.schema.json", JSON.stringify(modelJsonSchema()));
}

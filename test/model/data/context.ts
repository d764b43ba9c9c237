import { existsSync } from "node:fs";
import { join } from "node:path";
import { InputError } from "../../../src/errors.js";
import { dataShape } from "../../../src/model/data-schema.js";
import { readDataValue } from "../../../src/model/data-values.js";
import { InputFiles } from "../../../src/model/input-files.js";
import { section } from "../../../src/model/schema-parts.js";
import { ModelSource } from "../../../src/model/source.js";
import { DIMENSIONS } from "../../../src/model/units.js";
import { parseValue } from "../../../src/model/value.js";

const folder = process.env.HALOCLINE_REFERENCE_DATA;
export const hasReferenceData = folder !== undefined && existsSync(folder);
export const referenceFile = (name) => join(folder ?? "", name);

/** Reads an entry as a model in metres and days would. `content` is that of the file data.csv. */
export function read(entry, content?, options = {}) {
  const { expectation = { dimension: DIMENSIONS.length }, path = ["materials", 0, "conductivity"], ...rest } = options;
  const source = new ModelSource("model.yaml", "{}");
  const units = options.units ?? { length: "m", time: "d" };
  const context = {
    source,
    files: new InputFiles(new Map(content === undefined ? [] : [["data.csv", Buffer.from(content)]])),
    units,
    axes: ["x", "y"],
    seed: 1,
    number: (_path, written) => parseValue(written, { units, names: [] }).at(0, 0, 0, 0),
    ...rest,
  };
  const whole = section(dataShape).parse(content === undefined ? entry : { file: "data.csv", ...entry });
  try {
    return { ...readDataValue(context, path, whole, expectation), warnings: source.warnings };
  } catch (error) {
    source.throwIfFaulty();
    throw error;
  }
}

/** The message and remedy of what `action` throws. */
export function complaint(action) {
  try {
    action();
  } catch (error) {
    return error instanceof InputError ? error.message : `${error.message}\n  ${error.remedy}`;
  }
  return "no complaint";
}

import { suggestion } from "../../wording.js";
import { ValueFault } from "../faults.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS, parseUnit, sameDimension, toModelUnits, unitNames } from "../units.js";

/** The factor from coordinates in the `unit` at `path` to the model's. Undefined after a fault. */
export function readScale(reader: ValueReader, path: Path, name: string | undefined): number | undefined {
  if (name === undefined) return 1;
  return reader.attempt(path, () => {
    const unit = parseUnit(name);
    if (!unit || !sameDimension(unit.dimension, DIMENSIONS.length))
      throw new ValueFault(`"${name}" is not a unit of length`, suggestion(name, unitNames(DIMENSIONS.length)));
    if (!reader.units.length) throw new ValueFault("the model has no unit of length", "Add units: { length: m }.");
    return toModelUnits(reader.units, 1, unit);
  });
}

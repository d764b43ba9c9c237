import type { Aquifer } from "../../fullorder/aquifer.js";
import { nodePoint } from "../../fullorder/mesh/mesh.js";
import { storesWater } from "../../fullorder/physics/storage.js";
import { FIELD_NAMES } from "../../fullorder/unknowns.js";
import type { Parameters } from "./parameters.js";
import type { ValueReader } from "./reader.js";
import { type Ranged, valuesAt } from "./scenario.js";

/** The initial values that follow the scenario. A head counts only where storage makes it more than a guess. */
export function varyingStart(
  reader: ValueReader,
  { grid, materials, duration, heat, seawater }: Aquifer,
): Aquifer["initialAt"] {
  const stores = storesWater(materials) || seawater !== undefined;
  const starts = FIELD_NAMES.flatMap((field) => {
    const key = ["initial", heat && field === "concentration" ? "temperature" : field].join();
    const value = reader.frozen.get(key)?.value;
    if (!value || duration === 0 || (field === "head" && !stores)) return [];
    reader.frozen.delete(key);
    return [[field, (site: number): number => value.at(...nodePoint(grid.positions, site), 0)] as const];
  });
  return starts.length > 0 ? Object.fromEntries(starts) : undefined;
}

/** The parameters with a range that no frozen setting uses. Every setting is checked at the ends of their ranges. */
export function variedParameters(reader: ValueReader, parameters: Parameters): Ranged[] {
  const frozen = new Set([...reader.frozen.values()].flatMap(({ value }) => [...(value.parameters ?? [])]));
  const varied = parameters
    .all()
    .flatMap(({ name, value, range, isLogarithmic = false }) =>
      range && typeof value === "number" && !frozen.has(name) ? { name, range, isLogarithmic } : [],
    );
  for (const end of varied.length > 0 ? [0, 1] : []) {
    for (const lone of [-1, ...varied.keys()]) {
      parameters.scenario.select(
        valuesAt(
          varied,
          varied.map((_, axis) => (axis === lone ? 1 - end : end)),
        ),
      );
      for (const check of reader.checks) check();
    }
  }
  parameters.scenario.select({});
  return varied;
}

import type { Aquifer } from "../../fullorder/aquifer.js";
import type { Expectation } from "./limits.js";
import type { Carried } from "./processes/carried.js";
import type { ValueReader } from "./reader.js";
import type { Site } from "./site.js";
import { DIMENSIONS } from "./units.js";

/** What a boundary or a well needs of the model around it. */
export interface Surroundings extends Pick<Aquifer, "physics" | "materials" | "buoyancy" | "heat" | "barometer"> {
  readonly reader: ValueReader;
  readonly site: Site;
  readonly carried: Carried;
}

/** A section has unit width, so a rate per width means the same there. */
export function totalRate({ mesh }: Site): Expectation {
  return {
    dimension: DIMENSIONS.volumeRate,
    alternative: mesh.geometry === "section" ? DIMENSIONS.areaRate : undefined,
  };
}

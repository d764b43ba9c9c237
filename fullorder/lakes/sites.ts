import type { Aquifer } from "../aquifer.js";
import type { Forcing } from "../forcing.js";
import type { Lake } from "./lake.js";

export interface LakeSite {
  readonly name: string;
  readonly lake: Lake;
  /** At time 0. */
  readonly concentration: Forcing;
  readonly site: number;
}

/** The lakes' sites follow the wells'. */
export function lakeSites({ grid, wells, boundaries }: Aquifer): LakeSite[] {
  return boundaries
    .flatMap(({ name, lake, concentration }) => (lake ? { name, lake, concentration } : []))
    .map((each, index) => ({ ...each, site: grid.positions.x.length + wells.length + index }));
}

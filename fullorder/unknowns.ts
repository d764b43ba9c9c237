import { evenLists, type IndexLists } from "../numerics/index-lists.js";
import type { Aquifer, Physics } from "./aquifer.js";
import type { Forcing } from "./forcing.js";
import type { Positions } from "./grid/grid.js";

export const FIELD_NAMES = ["head", "concentration", "interface"] as const;
export type FieldName = (typeof FIELD_NAMES)[number];

const FIELDS: Record<Physics, readonly FieldName[]> = {
  flow: ["head"],
  transport: ["concentration"],
  "variable-density": ["head", "concentration"],
  "sharp-interface": ["head", "interface"],
};

export function fieldsOf(physics: Physics): readonly FieldName[] {
  return FIELDS[physics];
}

/** The state holds the fields end to end. Each has a value per site of the grid, then one per well, and one per lake. */
export class Unknowns {
  readonly fields: readonly FieldName[];
  /** Per field. */
  readonly count: number;
  readonly positions: Positions;

  constructor({ physics, grid, wells, boundaries }: Aquifer) {
    this.fields = fieldsOf(physics);
    const others = [...wells, ...boundaries.flatMap(({ lake }) => lake ?? [])];
    const [x, y, z] = Object.values(grid.positions).map((values, axis) =>
      extended(
        values,
        others.map(({ at }) => at[axis]),
      ),
    );
    this.positions = { x, y, z };
    this.count = x.length;
  }

  has(field: FieldName): boolean {
    return this.fields.includes(field);
  }

  /** Head comes first, so the number of a site's water balance is the site's own, with or without that field. */
  first(field: FieldName): number {
    return field === "head" ? 0 : (this.fields.length - 1) * this.count;
  }

  at(field: FieldName, sites: Int32Array): Int32Array {
    const first = this.first(field);
    return sites.map((site) => first + site);
  }

  /** For each list of sites, the unknowns of the first field at those sites, then those of the next. */
  of(sites: IndexLists, fields: readonly FieldName[] = this.fields): IndexLists {
    const indices = new Int32Array(sites.indices.length * fields.length);
    const firsts = fields.map((field) => this.first(field));
    let next = 0;
    for (let list = 0; list + 1 < sites.starts.length; list++) {
      for (let field = 0; field < firsts.length; field++) {
        for (let entry = sites.starts[list]; entry < sites.starts[list + 1]; entry++)
          indices[next++] = firsts[field] + sites.indices[entry];
      }
    }
    return { starts: sites.starts.map((start) => start * fields.length), indices };
  }

  perSite(sites: Int32Array, fields: readonly FieldName[]): IndexLists {
    return this.of(evenLists(sites, 1), fields);
  }

  valueAt(forcing: Forcing, site: number, time: number): number {
    const { x, y, z } = this.positions;
    return forcing.at(x[site], y[site], z[site], time);
  }
}

export function extended(values: Float64Array, more: readonly number[]): Float64Array {
  const joined = new Float64Array(values.length + more.length);
  joined.set(values);
  joined.set(more, values.length);
  return joined;
}

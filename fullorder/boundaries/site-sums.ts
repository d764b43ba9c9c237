import {
  type IndexLists,
  indexLists,
  listAt,
  listCount,
  longestList,
  positionsOf,
} from "../../numerics/index-lists.js";
import { factorAt, type Term } from "../../numerics/problem.js";

/** One equation of one cell of a term. */
interface Contribution {
  readonly term: Term;
  readonly cell: number;
  readonly row: number;
  /** Where the cell's unknowns stand among the site's. */
  readonly places: Int32Array;
}

/** What some terms take out of the water balance of each of some sites, as a function of the unknowns around it. */
export class SiteSums {
  /** Per site. Each list begins with the unknown that `leading` gives for it. */
  readonly unknowns: IndexLists;
  private readonly contributions: Contribution[][];
  private readonly values: Float64Array;
  private readonly local: Float64Array;

  constructor(terms: readonly Term[], sites: Int32Array, leading: Int32Array, siteCount: number) {
    const indexOf = positionsOf(sites, siteCount);
    const lists = Array.from(leading, (unknown) => [unknown]);
    this.contributions = lists.map(() => []);
    for (const term of terms) {
      const { starts, indices } = term.equations;
      for (let cell = 0; cell < listCount(term.equations); cell++) {
        for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
          const list = lists[indexOf[indices[entry]]];
          if (!list) continue;
          const places = listAt(term.unknowns, cell).map((unknown) =>
            list.includes(unknown) ? list.indexOf(unknown) : list.push(unknown) - 1,
          );
          this.contributions[indexOf[indices[entry]]].push({ term, cell, row: entry - starts[cell], places });
        }
      }
    }
    this.unknowns = indexLists(lists);
    this.values = new Float64Array(Math.max(1, ...terms.map((term) => longestList(term.unknowns))));
    this.local = new Float64Array(
      this.values.length * Math.max(1, ...terms.map((term) => longestList(term.equations))),
    );
  }

  value(index: number, values: Float64Array, time: number): number {
    const contributions = this.contributions[index];
    let sum = 0;
    for (let i = 0; i < contributions.length; i++) {
      const { term, cell, row, places } = contributions[i];
      term.residual(cell, this.gather(places, values), time, this.local);
      sum += factorAt(term.factor, time) * this.local[row];
    }
    return sum;
  }

  /** Writes the derivatives of scale·value. */
  gradient(index: number, values: Float64Array, time: number, scale: number, out: Float64Array): void {
    out.fill(0, 0, this.unknowns.starts[index + 1] - this.unknowns.starts[index]);
    for (const { term, cell, row, places } of this.contributions[index]) {
      term.jacobian(cell, this.gather(places, values), time, this.local);
      const weight = scale * factorAt(term.factor, time);
      for (let k = 0; k < places.length; k++) out[places[k]] += weight * this.local[row * places.length + k];
    }
  }

  private gather(places: Int32Array, values: Float64Array): Float64Array {
    for (let k = 0; k < places.length; k++) this.values[k] = values[places[k]];
    return this.values;
  }
}

import { evenLists, type IndexLists, indexLists, listAt, range } from "../../numerics/index-lists.js";
import type { Factor, Term } from "../../numerics/problem.js";
import type { Conductances, Pairs } from "../grid/grid.js";

/** The pairs along which something moves. */
export interface Links {
  readonly pairs: Int32Array;
  /** Two sites per link: from, then to. */
  readonly ends: IndexLists;
}

/** The flow along each link, from its first end to its second. */
export interface LinkFlux extends Links {
  /** The ends' heads come first, and the ends' concentrations last, where the physics has them. */
  readonly unknowns: IndexLists;
  readonly degree: 0 | 1 | "general";
  readonly isAffineInScenario?: boolean;
  readonly factor?: Factor;
  value(link: number, values: Float64Array, time: number): number;
  /** Writes one derivative per unknown. */
  gradient(link: number, values: Float64Array, time: number, out: Float64Array): void;
}

/** The pairs whose entry in `values` is not 0. */
export function linksWhere({ from, to }: Pairs, values: Float64Array): Links {
  const pairs = range(0, values.length).filter((pair) => values[pair] !== 0);
  const ends = new Int32Array(2 * pairs.length);
  for (let link = 0; link < pairs.length; link++) {
    ends[2 * link] = from[pairs[link]];
    ends[2 * link + 1] = to[pairs[link]];
  }
  return { pairs, ends: evenLists(ends, 2) };
}

export function picked(values: Float64Array, indices: Int32Array): Float64Array {
  const result = new Float64Array(indices.length);
  for (let i = 0; i < indices.length; i++) result[i] = values[indices[i]];
  return result;
}

/** Conduction of one field, whose unknowns begin at `first`. Values enter as differences, so their level costs no digits. */
export function conduction(pairs: Pairs, { values: all, cross }: Conductances, first: number): LinkFlux {
  const links = linksWhere(pairs, all);
  const rows = Array.from(cross ? links.pairs : [], (pair, link) => [
    ...listAt(links.ends, link),
    ...(cross ? listAt(cross, pair) : []),
  ]);
  const { starts, indices } = cross ? indexLists(rows) : links.ends;
  const slopes = new Float64Array(indices.length);
  for (const [link, pair] of links.pairs.entries()) {
    slopes[starts[link] + 1] = -all[pair];
    if (cross) slopes.set(cross.values.subarray(cross.starts[pair], cross.starts[pair + 1]), starts[link] + 2);
    for (let entry = starts[link] + 1; entry < starts[link + 1]; entry++) slopes[starts[link]] -= slopes[entry];
  }
  return {
    ...links,
    unknowns: { starts, indices: indices.map((site) => first + site) },
    degree: 1,
    value(link: number, values: Float64Array): number {
      let flow = 0;
      for (let entry = starts[link] + 1, k = 1; entry < starts[link + 1]; entry++)
        flow += slopes[entry] * (values[k++] - values[0]);
      return flow;
    },
    gradient(link: number, _values: Float64Array, _time: number, out: Float64Array): void {
      for (let entry = starts[link], k = 0; entry < starts[link + 1]; entry++) out[k++] = slopes[entry];
    },
  };
}

/** What a link carries leaves the balance of its first end and enters that of its second. */
export function transferTerm(
  name: string,
  equations: IndexLists,
  flux: Pick<LinkFlux, "unknowns" | "isAffineInScenario" | "factor" | "value" | "gradient">,
  degree: Term["degree"],
): Term {
  const { unknowns, isAffineInScenario, factor } = flux;
  const { starts } = unknowns;
  return {
    name,
    role: "flux",
    degree,
    isAffineInScenario,
    factor,
    equations,
    unknowns,
    residual(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      out[0] = flow;
      out[1] = -flow;
    },
    jacobian(link: number, values: Float64Array, time: number, out: Float64Array): void {
      flux.gradient(link, values, time, out);
      for (let k = 0, width = starts[link + 1] - starts[link]; k < width; k++) out[width + k] = -out[k];
    },
  };
}

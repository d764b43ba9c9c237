import { range } from "../../numerics/index-lists.js";
import type { Factor, Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { type Forcing, partsOf } from "../forcing.js";
import { isotropic, product } from "../grid/grid.js";
import { AXES } from "../mesh/mesh.js";
import type { Unknowns } from "../unknowns.js";
import { type LinkFlux, linksWhere, picked } from "./links.js";

const ROUND_OFF = 1e-13;

export interface GivenFlow {
  readonly total: LinkFlux;
  /** They sum to `total`. Each is constant but for its factor, if the velocity separates into place and time. */
  readonly parts: readonly LinkFlux[];
}

/** A link carries g·(v·d), with v taken at its middle, d its direction and g its conductance for θ: exact for a uniform v. */
export function givenFlow(
  { grid, materials, velocity }: Aquifer,
  unknowns: Unknowns,
  openness: Float64Array,
): GivenFlow {
  const { tail, tip, points } = grid.pairs;
  const sections = product(
    grid.conductances(isotropic(product(materials.porosity, materials.thickness))).values,
    openness,
  );
  const component = (pair: number, axis: number, at: Forcing["at"], time: number): number => {
    const [a, b] = [tail[pair], tip[pair]];
    const run = points[AXES[axis]][b] - points[AXES[axis]][a];
    if (run === 0 || sections[pair] === 0) return 0;
    const { x, y, z } = points;
    return sections[pair] * run * at((x[a] + x[b]) / 2, (y[a] + y[b]) / 2, (z[a] + z[b]) / 2, time);
  };
  const flowAt = (pair: number, time: number): number =>
    velocity.reduce((sum, { at }, axis) => sum + component(pair, axis, at, time), 0);
  const fluxOf = (support: Float64Array, value?: (pair: number, time: number) => number, factor?: Factor): LinkFlux => {
    const links = linksWhere(grid.pairs, support);
    const flows = picked(support, links.pairs);
    return {
      ...links,
      unknowns: unknowns.of(links.ends),
      degree: value ? "general" : 0,
      factor,
      value: value ? (link, _values, time) => value(links.pairs[link], time) : (link) => flows[link],
      gradient(_link: number, _values: Float64Array, _time: number, out: Float64Array): void {
        out.fill(0, 0, 2);
      },
    };
  };

  const isSteady = velocity.every(({ dependsOnTime }) => !dependsOnTime);
  const total = isSteady ? fluxOf(sections.map((_, pair) => flowAt(pair, 0))) : fluxOf(sections, flowAt);
  const separated = velocity.map(partsOf);
  if (separated.some((parts) => !parts)) return { total, parts: [total] };
  const parts = separated.flatMap((list = [], axis) =>
    list.map(({ space, factor }) =>
      fluxOf(
        sections.map((_, pair) => component(pair, axis, space, 0)),
        undefined,
        factor,
      ),
    ),
  );
  return { total, parts: parts.filter(({ pairs }) => pairs.length > 0) };
}

/**
 * Water that a given flow does not balance at a site, as on the outline, enters or leaves there at the site's own
 * concentration. With advection this makes the term q·∇c. A site on a named boundary is left to that boundary.
 */
export function openFlowTerm(name: string, unknowns: Unknowns, flux: LinkFlux, isNamed: Uint8Array): Term {
  if (flux.degree === 0) return steadyOpenFlowTerm(name, unknowns, flux, isNamed);
  const { indices } = flux.ends;
  const inflow = (link: number, end: number, flow: number): number =>
    isNamed[indices[2 * link + end]] ? 0 : end === 0 ? flow : -flow;
  return {
    name,
    role: "flux",
    degree: "general",
    factor: flux.factor,
    equations: unknowns.of(flux.ends),
    unknowns: flux.unknowns,
    residual(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      for (let end = 0; end < 2; end++) out[end] = -inflow(link, end, flow) * values[end];
    },
    jacobian(link: number, values: Float64Array, time: number, out: Float64Array): void {
      const flow = flux.value(link, values, time);
      out.fill(0, 0, 4);
      for (let end = 0; end < 2; end++) out[3 * end] = -inflow(link, end, flow);
    },
  };
}

/** The same for flows that change only by their factor. It is summed site by site, and most sites balance. */
function steadyOpenFlowTerm(name: string, unknowns: Unknowns, flux: LinkFlux, isNamed: Uint8Array): Term {
  const { indices } = flux.ends;
  const [net, gross] = [new Float64Array(unknowns.count), new Float64Array(unknowns.count)];
  const unread = new Float64Array(2);
  for (let end = 0; end < indices.length; end++) {
    const flow = flux.value(end >> 1, unread, 0);
    net[indices[end]] += end % 2 === 0 ? flow : -flow;
    gross[indices[end]] += Math.abs(flow);
  }
  const sites = range(0, unknowns.count).filter(
    (site) => !isNamed[site] && Math.abs(net[site]) > ROUND_OFF * gross[site],
  );
  const rows = unknowns.perSite(sites, ["concentration"]);
  return {
    name,
    role: "flux",
    degree: 1,
    factor: flux.factor,
    equations: rows,
    unknowns: rows,
    residual(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = -net[sites[cell]] * values[0];
    },
    jacobian(cell: number, _values: Float64Array, _time: number, out: Float64Array): void {
      out[0] = -net[sites[cell]];
    },
  };
}

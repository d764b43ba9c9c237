import { range } from "../numerics/index-lists.js";
import type { Term } from "../numerics/problem.js";
import type { Aquifer, Boundary } from "./aquifer.js";
import { carriedSoluteTerm, suppliedSoluteTerms } from "./boundaries/carried-solute.js";
import { ownedSites } from "./boundaries/fixed.js";
import { FiniteElements } from "./grid/finite-elements.js";
import { type Conductances, isotropic, product, siteMeans } from "./grid/grid.js";
import { advectionTerm, stabilizationTerm } from "./physics/advection.js";
import type { CellFlux } from "./physics/cell-flux.js";
import { dispersionTerms } from "./physics/dispersion.js";
import { eddyTerms } from "./physics/eddies.js";
import { givenFlow, openFlowTerm } from "./physics/given-flow.js";
import { conduction, type LinkFlux, transferTerm } from "./physics/links.js";
import { openEdgeTerms } from "./physics/open-edges.js";
import { productionTerms } from "./physics/production.js";
import { boreStorageTerms, poreStorageTerm } from "./physics/storage.js";
import { triangleAdvectionTerm } from "./physics/triangle-advection.js";
import type { Scales } from "./scales.js";
import { separated } from "./varying.js";
import { type Layout, openConductances, type WaterBalance } from "./water-balance.js";

// Shares of the typical flux and head difference that count as next to nothing.
const STILL = 1e-8;
const TRICKLE = 1e-8;

/** ∂/∂t[(θ + S·(h − h₀))·c] + ∇·(c·q − θ·D·∇c) = θ·production + inflows */
export interface SoluteBalance {
  readonly storage: readonly Term[];
  readonly transfers: readonly Term[];
  /** Per boundary. */
  readonly inflows: readonly (readonly Term[])[];
  /** Further lines of the budget, by name. */
  readonly sources: Readonly<Record<string, readonly Term[]>>;
}

/** Without a water balance, the flow is the aquifer's given velocity. */
export function soluteBalance(
  layout: Layout,
  water: WaterBalance | undefined,
  cellFlux: () => CellFlux,
  scales: Scales,
): SoluteBalance {
  const { aquifer, unknowns, openness, boundaries } = layout;
  const { grid } = aquifer;
  const { total, parts } = water ? { total: water.fluxIn(aquifer), parts: [] } : givenFlow(aquifer, unknowns, openness);
  const numbered = (name: string, part: number): string => (part === 0 ? name : `${name}, part ${part + 1}`);
  const diffusiveIn = ({ materials: { porosity, diffusion, thickness } }: Aquifer): Conductances =>
    openConductances(layout, isotropic(product(product(porosity, diffusion), thickness)));
  const diffusion = separated(aquifer, ["porosity", "diffusion"], (zone) => {
    const flux = conduction(grid.pairs, diffusiveIn(zone), unknowns.first("concentration"));
    return [transferTerm("diffusion", flux.unknowns, flux, 1)];
  });
  const advection = water
    ? computedAdvection(layout, water, cellFlux)
    : parts.map((flux, part) => advectionTerm(numbered("advection", part), unknowns, flux));

  // In a given flow, each boundary balances the water at its own sites. A later one takes a site from an earlier.
  const namers = new Map(
    water ? [] : boundaries.flatMap((boundary) => Array.from(boundary.sites, (site) => [site, boundary] as const)),
  );
  const isNamed = Uint8Array.from(range(0, unknowns.count), (site) => Number(namers.has(site)));
  const waterTerms = water
    ? [...water.transfers, ...water.inflows.flat()]
    : [transferTerm("flow", total.ends, total, total.degree)];
  const balancedSites = (boundary: Boundary): Int32Array =>
    water
      ? ownedSites(layout.owners, "head", boundary)
      : boundary.sites.filter((site) => namers.get(site) === boundary);

  return {
    storage: [
      ...separated(aquifer, ["porosity"], (zone) => [poreStorageTerm(zone, unknowns)]),
      ...boreStorageTerms(aquifer, unknowns),
    ],
    transfers: [
      ...advection,
      ...diffusion,
      ...dispersionTerms(aquifer, unknowns, cellFlux, openness, STILL * scales.flux),
      ...(aquifer.isStabilized ? [stabilization(layout, total, diffusiveIn(aquifer).values, STILL * scales.flux)] : []),
      ...(water?.exchanges.map((exchange) => exchange.soluteTerm(TRICKLE * scales.variation.head)) ?? []),
    ],
    inflows: boundaries.map((boundary, index) =>
      inflowTerms(layout, boundary, water?.inflows[index] ?? [], balancedSites(boundary), waterTerms),
    ),
    sources: {
      production: separated(aquifer, ["porosity"], (zone) => productionTerms(zone, unknowns)),
      "given flow": water
        ? []
        : parts.map((flux, part) => openFlowTerm(numbered("open flow", part), unknowns, flux, isNamed)),
    },
  };
}

function computedAdvection(layout: Layout, water: WaterBalance, cellFlux: () => CellFlux): Term[] {
  const { aquifer, unknowns, openness } = layout;
  const { grid } = aquifer;
  // Stabilisation prevents oscillation link by link, so it needs the links' own advection.
  const isTriangles = grid.mesh.cells.indices.length === 3 * grid.measures.length;
  const galerkin = grid instanceof FiniteElements && isTriangles && !aquifer.isStabilized ? grid : undefined;
  const inCells = separated(aquifer, ["conductivity"], (zone) => [
    galerkin
      ? triangleAdvectionTerm(zone, galerkin, unknowns, openness)
      : advectionTerm("advection", unknowns, water.fluxIn(zone)),
    ...eddyTerms(zone, unknowns, openness),
  ]);
  return [...inCells, ...(galerkin ? openEdgeTerms(layout, galerkin, cellFlux) : [])];
}

function inflowTerms(
  { unknowns, owners }: Layout,
  boundary: Boundary,
  own: readonly Term[],
  balanced: Int32Array,
  allWater: readonly Term[],
): Term[] {
  // Where the boundary holds the concentration itself, that accounts for all its solute.
  const carries = (site: number): boolean => owners.concentration.get(site) !== boundary;
  const { supply, leak } = boundary;
  const sites = ((supply ?? leak)?.sites ?? balanced).filter(carries);
  if (sites.length === 0) return [];
  if (!supply && !leak) return [carriedSoluteTerm(unknowns, boundary, sites, allWater, 1)];
  const weights = supply?.weights.filter((_, i) => carries(supply.sites[i]));
  const linear = supply && weights && suppliedSoluteTerms(unknowns, boundary, { ...supply, sites, weights });
  return linear ?? [carriedSoluteTerm(unknowns, boundary, sites, own, -1)];
}

/**
 * A link's dispersive conductance per unit of flow is the longitudinal dispersivity over its length. It also counts as
 * mixing by the `still` flux, since upwinding in proportion to |F| would feed on round-off in stratified water at rest.
 */
function stabilization({ aquifer, unknowns }: Layout, flux: LinkFlux, diffusive: Float64Array, still: number): Term {
  const { grid, materials } = aquifer;
  const { from, to, tail, tip, points } = grid.pairs;
  const dispersivity = siteMeans(grid, materials.longitudinal, materials.thickness);
  const sections = grid.conductances(isotropic(materials.thickness)).values;
  const [resting, dispersive] = [0, 1].map(() => new Float64Array(flux.pairs.length));
  for (const [link, pair] of flux.pairs.entries()) {
    const length = Math.hypot(...[points.x, points.y, points.z].map((axis) => axis[tip[pair]] - axis[tail[pair]]));
    resting[link] = Math.max(diffusive[pair], still * Math.abs(sections[pair]) * length);
    dispersive[link] = Math.min(dispersivity[from[pair]], dispersivity[to[pair]]) / length;
  }
  return stabilizationTerm(unknowns, flux, resting, dispersive);
}

import { range } from "../numerics/index-lists.js";
import type { Term } from "../numerics/problem.js";
import type { Aquifer, Boundary } from "./aquifer.js";
import { carriedSoluteTerm, suppliedSoluteTerms } from "./boundaries/carried-solute.js";
import { ownedSites } from "./boundaries/fixed.js";
import { FiniteElements } from "./grid/finite-elements.js";
import { type Conductances, isotropic, product, siteMeans } from "./grid/grid.js";
import { advectionTerm, FORMS, type Form, stabilizationTerm } from "./physics/advection.js";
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

/**
 * θ·∂c/∂t + q·∇c − ∇·(θ·D·∇c) = θ·production + inflows·(c_in − c). A surrogate balances water only on average, and in the
 * conservative form each local imbalance would make or destroy solute. That form serves the budget.
 */
export interface SoluteBalance {
  readonly storage: readonly Term[];
  /** All the terms but storage, in the form that is solved. The lists below are in the conservative form. */
  readonly solved: readonly Term[];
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

  const mixing = [
    ...(water ? advectionCorrections(layout, cellFlux) : []),
    ...diffusion,
    ...dispersionTerms(aquifer, unknowns, cellFlux, openness, STILL * scales.flux),
    ...(aquifer.isStabilized ? [stabilization(layout, total, diffusiveIn(aquifer).values, STILL * scales.flux)] : []),
  ];
  const inForm = (form: Form): Pick<SoluteBalance, "transfers" | "inflows"> => ({
    transfers: [
      ...(water ? computedAdvection(layout, water, form) : []),
      ...parts.map((flux, part) => advectionTerm(numbered("advection", part), unknowns, flux, form)),
      ...mixing,
      ...(water?.exchanges.map((exchange) => exchange.soluteTerm(TRICKLE * scales.variation.head, form)) ?? []),
    ],
    inflows: boundaries.map((boundary, index) =>
      inflowTerms(layout, boundary, water?.inflows[index] ?? [], balancedSites(boundary), waterTerms, form),
    ),
  });
  const advective = inForm(FORMS.advective);
  const production = separated(aquifer, ["porosity"], (zone) => productionTerms(zone, unknowns));
  return {
    storage: [
      ...separated(aquifer, ["porosity"], (zone) => [poreStorageTerm(zone, unknowns)]),
      ...boreStorageTerms(aquifer, unknowns),
    ],
    solved: [...advective.transfers, ...advective.inflows.flat(), ...production],
    ...inForm(FORMS.conservative),
    sources: {
      production,
      "given flow": parts.map((flux, part) => openFlowTerm(numbered("open flow", part), unknowns, flux, isNamed)),
    },
  };
}

/** Stabilisation prevents oscillation link by link, so it needs the links' own advection. */
function galerkinGrid({ grid, isStabilized }: Aquifer): FiniteElements | undefined {
  const isTriangles = grid.mesh.cells.indices.length === 3 * grid.measures.length;
  return grid instanceof FiniteElements && isTriangles && !isStabilized ? grid : undefined;
}

function computedAdvection({ aquifer, unknowns, openness }: Layout, water: WaterBalance, form: Form): Term[] {
  const galerkin = galerkinGrid(aquifer);
  return separated(aquifer, ["conductivity"], (zone) => [
    galerkin
      ? triangleAdvectionTerm(zone, galerkin, unknowns, openness, form)
      : advectionTerm("advection", unknowns, water.fluxIn(zone), form),
  ]);
}

/** They move no water, so they are the same in both forms. */
function advectionCorrections(layout: Layout, cellFlux: () => CellFlux): Term[] {
  const { aquifer, unknowns, openness } = layout;
  const galerkin = galerkinGrid(aquifer);
  return [
    ...separated(aquifer, ["conductivity"], (zone) => eddyTerms(zone, unknowns, openness)),
    ...(galerkin ? openEdgeTerms(layout, galerkin, cellFlux) : []),
  ];
}

function inflowTerms(
  { unknowns, owners }: Layout,
  boundary: Boundary,
  own: readonly Term[],
  balanced: Int32Array,
  allWater: readonly Term[],
  form: Form,
): Term[] {
  // Where the boundary holds the concentration itself, that accounts for all its solute.
  const carries = (site: number): boolean => owners.concentration.get(site) !== boundary;
  const { supply, leak } = boundary;
  const sites = ((supply ?? leak)?.sites ?? balanced).filter(carries);
  if (sites.length === 0) return [];
  if (!supply && !leak) return [carriedSoluteTerm(unknowns, boundary, sites, allWater, 1, form)];
  const weights = supply?.weights.filter((_, i) => carries(supply.sites[i]));
  const linear = supply && weights && suppliedSoluteTerms(unknowns, boundary, { ...supply, sites, weights }, form);
  return linear ?? [carriedSoluteTerm(unknowns, boundary, sites, own, -1, form)];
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

import { range } from "../numerics/index-lists.js";
import type { Term } from "../numerics/problem.js";
import type { Aquifer, Boundary } from "./aquifer.js";
import { carriedSoluteTerm, suppliedSoluteTerms } from "./boundaries/carried-solute.js";
import { ownedSites } from "./boundaries/fixed.js";
import { loadTerms } from "./boundaries/loads.js";
import { FiniteElements } from "./grid/finite-elements.js";
import { isotropic, product, siteMeans } from "./grid/grid.js";
import { advectionTerm, FORMS, type Form, stabilizationTerm } from "./physics/advection.js";
import type { CellFlux } from "./physics/cell-flux.js";
import { dispersionTerms } from "./physics/dispersion.js";
import { eddyTerms } from "./physics/eddies.js";
import { galerkinAdvectionTerm } from "./physics/galerkin-advection.js";
import { givenFlow, openFlowTerm } from "./physics/given-flow.js";
import { conduction, type LinkFlux, transferTerm } from "./physics/links.js";
import { openEdgeTerms } from "./physics/open-edges.js";
import { boreStorageTerms, poreStorageTerm } from "./physics/storage.js";
import { triangleAdvectionTerm } from "./physics/triangle-advection.js";
import { conductionTerms, restingDiffusivity, solidHeatTerms } from "./processes/heat.js";
import { immobileWater } from "./processes/immobile.js";
import { decayTerms, producedTerms } from "./processes/reactions.js";
import { inRegions, type Wetness, wetted } from "./processes/regions.js";
import { dissolvedTerms, drainableSites, heldPoreTerms, inSitesForm } from "./processes/soil-solute.js";
import { sorbedTerms } from "./processes/sorption.js";
import type { Scales } from "./scales.js";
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
  /** The parts of `storage` that have lines of their own. */
  readonly reservoirs: Readonly<Record<string, readonly Term[]>>;
  /** 1 at the sites that are solved in the conservative form, if any are. */
  readonly drainable?: Uint8Array;
}

/** Without a water balance, the flow is the aquifer's given velocity. */
export function soluteBalance(
  layout: Layout,
  water: WaterBalance | undefined,
  cellFlux: () => CellFlux,
  scales: Scales,
): SoluteBalance {
  const { aquifer, unknowns, openness, boundaries, regions } = layout;
  const { heat } = aquifer;
  const given = water ? undefined : givenFlow(aquifer, unknowns, openness);
  const parts = given?.parts ?? [];
  const numbered = (name: string, part: number): string => (part === 0 ? name : `${name}, part ${part + 1}`);

  // In a given flow, each boundary balances the water at its own sites. A later one takes a site from an earlier.
  const namers = new Map(
    water ? [] : boundaries.flatMap((boundary) => Array.from(boundary.sites, (site) => [site, boundary] as const)),
  );
  const isNamed = Uint8Array.from(range(0, unknowns.count), (site) => Number(namers.has(site)));
  const waterTerms = [
    ...(water ? [...water.transfers, ...water.inflows.flat()] : []),
    ...(given ? [transferTerm("flow", given.total.ends, given.total, given.total.degree)] : []),
  ];
  const balancedSites = (boundary: Boundary): Int32Array =>
    water
      ? ownedSites(layout.owners, "head", boundary)
      : boundary.sites.filter((site) => namers.get(site) === boundary);

  const mixing = [
    ...(water ? advectionCorrections(layout, cellFlux) : []),
    ...(heat ? conductionTerms(layout, heat) : diffusionTerms(layout)),
    ...dispersionTerms(aquifer, unknowns, cellFlux, openness, STILL * scales.flux),
    ...inRegions(aquifer.isStabilized ? regions : [], [], (zone, wetness) =>
      [water?.fluxIn(zone, wetness) ?? given?.total].flatMap((flux) =>
        flux ? stabilization({ ...layout, aquifer: zone }, flux, wetness, STILL * scales.flux) : [],
      ),
    ),
  ];
  const immobile = immobileWater(layout);
  const loads = boundaries.map((boundary) => loadTerms(unknowns, boundary));
  const inForm = (form: Form): Pick<SoluteBalance, "transfers" | "inflows"> => ({
    transfers: [
      ...(water ? computedAdvection(layout, water, form) : []),
      ...parts.map((flux, part) => advectionTerm(numbered("advection", part), unknowns, flux, form)),
      ...mixing,
      ...(water?.exchanges.map((exchange) => exchange.soluteTerm(TRICKLE * scales.variation.head, form)) ?? []),
      ...(immobile?.exchange ?? []),
    ],
    inflows: boundaries.map((boundary, index) => [
      ...inflowTerms(layout, boundary, water?.inflows[index] ?? [], balancedSites(boundary), waterTerms, form),
      ...loads[index],
    ]),
  });
  const [advective, conservative] = [FORMS.advective, FORMS.conservative].map(inForm);
  const [moving, conserving] = [advective, conservative].map(({ transfers, inflows }) => [
    ...transfers,
    ...inflows.flat(),
  ]);
  const drainable = drainableSites(regions, unknowns);
  const typical = scales.variation.concentration;
  const production = [...producedTerms(layout), ...(immobile?.production ?? [])];
  const decay = [...decayTerms(layout, typical), ...(immobile?.decay ?? [])];
  const reservoirs = {
    "sorbed storage": sorbedTerms(layout, typical, "sorbed solute", "storage", [[]]),
    "solid storage": heat ? solidHeatTerms(layout, heat) : [],
    "immobile storage": immobile?.storage ?? [],
  };
  return {
    storage: [
      ...inRegions(regions, ["porosity"], (zone, wetness) =>
        wetness ? heldPoreTerms({ ...layout, aquifer: zone }, wetness) : [poreStorageTerm(zone, unknowns)],
      ),
      ...boreStorageTerms(aquifer, unknowns),
      ...(water && drainable ? water.storage.flatMap((term) => dissolvedTerms(term, unknowns, drainable)) : []),
      ...Object.values(reservoirs).flat(),
    ],
    solved: [
      ...moving.map((term, index) => (drainable ? inSitesForm(term, conserving[index], drainable) : term)),
      ...production,
      ...decay,
    ],
    ...conservative,
    sources: {
      production,
      decay,
      "given flow": parts.map((flux, part) => openFlowTerm(numbered("open flow", part), unknowns, flux, isNamed)),
    },
    reservoirs,
    drainable,
  };
}

function diffusionTerms(layout: Layout): Term[] {
  const { unknowns, regions } = layout;
  return inRegions(regions, ["porosity", "diffusion"], ({ grid, materials }, wetness) => {
    const tensors = isotropic(product(product(materials.porosity, materials.diffusion), materials.thickness));
    const flux = conduction(grid.pairs, openConductances(layout, tensors), unknowns.first("concentration"));
    return wetted([transferTerm("diffusion", flux.unknowns, flux, 1)], wetness?.saturation, unknowns.count);
  });
}

/** Stabilisation prevents oscillation link by link, so it needs the links' own advection. So do heat and soils. */
function galerkinGrid({ grid, isStabilized, heat, materials }: Aquifer): FiniteElements | undefined {
  if (heat || materials.media?.soils.length || grid.mesh.hasGaussPoints) return undefined;
  const isTriangles = grid.mesh.cells.indices.length === 3 * grid.measures.length;
  return grid instanceof FiniteElements && isTriangles && !isStabilized ? grid : undefined;
}

function computedAdvection({ aquifer, unknowns, openness, regions }: Layout, water: WaterBalance, form: Form): Term[] {
  const { grid } = aquifer;
  if (grid.mesh.hasGaussPoints && grid instanceof FiniteElements)
    return inRegions(regions, ["conductivity"], (zone) => [galerkinAdvectionTerm(zone, grid, unknowns, form)]);
  const galerkin = galerkinGrid(aquifer);
  return inRegions(regions, ["conductivity"], (zone, wetness) => [
    galerkin
      ? triangleAdvectionTerm(zone, galerkin, unknowns, openness, form)
      : advectionTerm("advection", unknowns, water.fluxIn(zone, wetness), form),
  ]);
}

/** They move no water, so they are the same in both forms. */
function advectionCorrections(layout: Layout, cellFlux: () => CellFlux): Term[] {
  const { aquifer, unknowns, openness, regions } = layout;
  const galerkin = galerkinGrid(aquifer);
  return [
    ...inRegions(regions, ["conductivity"], (zone, wetness) =>
      wetted(eddyTerms(zone, unknowns, openness), wetness?.conductivity, unknowns.count),
    ),
    ...(galerkin ? openEdgeTerms(layout, galerkin, cellFlux) : []),
  ];
}

function inflowTerms(
  { aquifer, unknowns, owners }: Layout,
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
  // Vapour leaves solute behind, but takes its heat along.
  if (aquifer.heat && leak?.kind === "evapotranspiration")
    return [carriedSoluteTerm(unknowns, { ...boundary, leak: undefined }, sites, own, -1, form)];
  const weights = supply?.weights.filter((_, i) => carries(supply.sites[i]));
  const linear = supply && weights && suppliedSoluteTerms(unknowns, boundary, { ...supply, sites, weights }, form);
  return linear ?? [carriedSoluteTerm(unknowns, boundary, sites, own, -1, form)];
}

/**
 * A link's dispersive conductance per unit of flow is the longitudinal dispersivity over its length. It also counts as
 * mixing by the `still` flux, since upwinding in proportion to |F| would feed on round-off in stratified water at rest.
 */
function stabilization(layout: Layout, flux: LinkFlux, wetness: Wetness | undefined, still: number): Term {
  const { aquifer, unknowns } = layout;
  const { grid, materials } = aquifer;
  // A soil may dry out, so its diffusion is not counted on.
  const conducting = materials.thickness.map((thickness, cell) =>
    wetness ? 0 : restingDiffusivity(aquifer, cell) * thickness,
  );
  const diffusive = openConductances(layout, isotropic(conducting)).values;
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

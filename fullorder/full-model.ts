import { range } from "../numerics/index-lists.js";
import type { Output, Problem, Term } from "../numerics/problem.js";
import type { Aquifer } from "./aquifer.js";
import { type Cut, cutsOf, opennessOf } from "./boundaries/barriers.js";
import { compartments } from "./boundaries/compartments.js";
import { findOwners, fixedValues, ownedSites } from "./boundaries/fixed.js";
import { responsiveHead } from "./boundaries/leaks.js";
import type { Account, Ledger } from "./budget/budget.js";
import { fieldNamesOf } from "./field-names.js";
import type { LakeBooks } from "./lakes/books.js";
import { lakeSites } from "./lakes/sites.js";
import { axesOf } from "./mesh/mesh.js";
import { type CellFlux, darcyFlux, fluxField, givenFlux } from "./physics/cell-flux.js";
import type { WaterTable } from "./physics/water-table.js";
import { immobileSites, withEmptySitesFixed } from "./processes/immobile.js";
import { type Region, regionsOf, siteSaturation } from "./processes/regions.js";
import { drainedCells } from "./processes/unsaturated.js";
import { warmCells } from "./processes/warm-water.js";
import { estimateScales, type Scales } from "./scales.js";
import { type SoluteBalance, soluteBalance } from "./solute-balance.js";
import { extended, type FieldName, Unknowns } from "./unknowns.js";
import { type Layout, type WaterBalance, waterBalance, wellBoundaries } from "./water-balance.js";

export interface FullModel extends Layout {
  readonly problem: Problem;
  /** The same equations in conservative form, whose terms `accounts` refer to. */
  readonly ledger: Ledger;
  readonly accounts: readonly Account[];
  readonly scales: Scales;
  readonly waterTable?: WaterTable;
  readonly lakes?: readonly LakeBooks[];
  /** The sites of each part of the aquifer in which nothing holds the head, so that it is pinned at the first. */
  readonly floating: readonly Int32Array[];
  /** By name, each field's values at the mesh's nodes, and then those that follow from them. */
  nodalFields(state: Float64Array): Record<string, Float64Array>;
  /** x, y and z for each cell. */
  darcyFlux(state: Float64Array, time: number): Float64Array;
}

/** Density is linear in c, so fluid mass, which is the water balance plus η times the solute's, is conserved as well. */
export function fullModel(
  aquifer: Aquifer,
  outputsOf: (unknowns: Unknowns, regions: readonly Region[]) => readonly Output[] = () => [],
): FullModel {
  const { grid, barriers, barometer } = aquifer;
  const unknowns = new Unknowns(aquifer);
  const cuts = barriers.map((barrier) => cutsOf(grid, barrier));
  const layout: Layout = {
    aquifer,
    unknowns,
    owners: findOwners(aquifer.boundaries),
    openness: opennessOf(aquifer, cuts),
    boundaries: [...aquifer.boundaries, ...wellBoundaries(aquifer)],
    regions: regionsOf(aquifer),
  };
  const scales = estimateScales(layout);
  let builtFlux: CellFlux | undefined;
  const cellFlux = (): CellFlux => {
    builtFlux ??= unknowns.has("head")
      ? drainedCells(aquifer, warmCells(aquifer, darcyFlux(aquifer, layout.openness)), layout.regions)
      : givenFlux(aquifer);
    return builtFlux;
  };
  const water = unknowns.has("head") ? waterBalance(layout) : undefined;
  const solute = unknowns.has("concentration") ? soluteBalance(layout, water, cellFlux, scales) : undefined;
  const accounts = [
    ...(water ? accountsOf(layout, "head", water, cuts) : []),
    ...(solute ? accountsOf(layout, "concentration", solute, cuts) : []),
  ];
  const { head, floating } = water ? startingHead(layout, water) : { head: undefined, floating: [] };

  const weights = normWeights(layout);
  const names = fieldNamesOf(aquifer);
  const initial = new Float64Array(names.length * unknowns.count);
  if (head) initial.set(head);
  if (solute) initial.set(withWells(aquifer, aquifer.initialConcentration), unknowns.first("concentration"));
  const isImmobile = names.includes("immobile") ? immobileSites(layout) : undefined;
  if (isImmobile) {
    const values = aquifer.initialImmobile ?? aquifer.initialConcentration;
    initial.set(
      values.map((value, site) => value * isImmobile[site]),
      initial.length - unknowns.count,
    );
  }
  const positions = axesOf(grid.mesh.geometry).map((axis) => unknowns.positions[axis]);
  const internal = [water, solute].flatMap((balance) => (balance ? [...balance.storage, ...balance.transfers] : []));
  const problem: Problem = {
    fields: names.map((name, field) => ({
      name,
      weights,
      scale: scales.variation[unknowns.fields[field] ?? "concentration"],
      positions,
    })),
    initial,
    initialAt: aquifer.initialAt && ((unknown) => initialValue(layout, unknown, isImmobile) ?? initial[unknown]),
    fixed: withEmptySitesFixed(
      layout,
      fixedValues(
        aquifer,
        unknowns,
        layout.owners,
        floating.map((sites) => sites[0]),
      ),
    ),
    outputs: outputsOf(unknowns, layout.regions),
    terms: [
      ...(water ? [...water.storage, ...water.transfers, ...water.inflows.flat()] : []),
      ...(solute ? [...solute.storage, ...solute.solved] : []),
    ].filter((term) => term.equations.indices.length > 0),
  };
  const ledger: Ledger = {
    ...problem,
    terms: [...internal, ...accounts.flatMap(({ wall, terms }) => (wall ? [] : terms))],
    balances: unknowns.fields,
    reservoirs: Object.entries(solute?.reservoirs ?? {})
      .filter(([, terms]) => terms.length > 0)
      .map(([name, terms]) => ({ name, field: "concentration", terms })),
    drainable: solute?.drainable,
  };
  const atNodes = (state: Float64Array, field: number): Float64Array =>
    grid.atNodes(state.subarray(field * unknowns.count));
  const saturation = layout.regions.some(({ wetness }) => wetness) ? siteSaturation(layout.regions) : undefined;
  const nodalFields = (state: Float64Array): Record<string, Float64Array> => ({
    ...Object.fromEntries(names.map((name, field) => [name, atNodes(state, field)])),
    ...(saturation && { saturation: grid.atNodes(grid.positions.z.map((_, site) => saturation(site, state[site]))) }),
    ...(water &&
      barometer && { pressure: atNodes(state, 0).map((own, node) => barometer.pressure(own, grid.mesh.z[node])) }),
  });
  return {
    ...layout,
    problem,
    ledger,
    accounts,
    scales,
    floating,
    waterTable: water?.waterTable,
    nodalFields,
    darcyFlux: (state, time) =>
      fluxField(
        aquifer,
        cellFlux(),
        unknowns.fields.map((_, field) => atNodes(state, field)),
        time,
      ),
  };
}

function accountsOf(
  layout: Layout,
  field: FieldName,
  balance: WaterBalance | SoluteBalance,
  cuts: readonly (readonly Cut[])[],
): Account[] {
  const { aquifer, unknowns, owners, boundaries } = layout;
  const { from, to } = aquifer.grid.pairs;
  const none = new Int32Array();
  const crossing = boundaries.flatMap((boundary, index) => {
    if (field === "head" && !(boundary.head || boundary.supply || boundary.leak)) return [];
    return {
      name: boundary.name,
      field,
      terms: balance.inflows[index],
      fixed: unknowns.at(field, ownedSites(owners, field, boundary)),
    };
  });
  const sources = Object.entries<readonly Term[]>("sources" in balance ? balance.sources : {})
    .filter(([, terms]) => terms.length > 0)
    .map(([name, terms]) => ({ name, field, terms, fixed: none }));
  const walls = aquifer.barriers.map(({ name }, wall) => {
    const ends = (wantsLeft: boolean): Int32Array =>
      unknowns.at(
        field,
        Int32Array.from(cuts[wall], ({ pair, isFromLeft }) => (isFromLeft === wantsLeft ? from : to)[pair]),
      );
    return { name, field, terms: balance.transfers, fixed: none, wall: { left: ends(true), right: ends(false) } };
  });
  return [...crossing, ...sources, ...walls];
}

/** A well starts with the values around the top of its screen. */
function withWells({ wells }: Aquifer, values: Float64Array): Float64Array {
  const tops = wells.map(({ connections }) => connections[connections.length - 1]);
  return extended(
    values,
    tops.map(({ sites, weights }) => weights.reduce((sum, weight, i) => sum + weight * values[sites[i]], 0)),
  );
}

/** In the present scenario, for a field whose start depends on that. */
function initialValue({ aquifer, unknowns }: Layout, unknown: number, isImmobile?: Uint8Array): number | undefined {
  const field: FieldName | undefined = unknowns.fields[Math.floor(unknown / unknowns.count)];
  const site = unknown % unknowns.count;
  if (!field && (aquifer.initialImmobile || !isImmobile?.[site])) return undefined;
  const at = aquifer.initialAt?.[field ?? "concentration"];
  const top = aquifer.wells[site - aquifer.grid.positions.x.length]?.connections.at(-1);
  return at && (top?.weights.reduce((sum, weight, i) => sum + weight * at(top.sites[i]), 0) ?? at(site));
}

/** Where neither storage nor a fixed head holds the head, a leak must respond from the first guess on, or it floats. */
function startingHead(
  { aquifer, unknowns, owners }: Layout,
  water: WaterBalance,
): { head: Float64Array; floating: Int32Array[] } {
  const head = withWells(aquifer, aquifer.initialHead);
  const roots = compartments(unknowns.count, water.transfers);
  const held = new Set<number>();
  const storage = aquifer.duration > 0 ? water.storage : [];
  const lakes = lakeSites(aquifer).map(({ site, lake }) => [site, ...lake.bed.sites]);
  for (const sites of [owners.head.keys(), ...lakes, ...storage.map((term) => term.equations.indices)])
    for (const site of sites) held.add(roots[site]);
  const leaky = new Set<number>();
  for (const { leak } of aquifer.boundaries) {
    for (const site of leak?.sites.filter((each) => !held.has(roots[each])) ?? []) {
      if (leak) head[site] = responsiveHead(leak, unknowns, site);
      leaky.add(roots[site]);
    }
  }
  const sites = range(0, unknowns.count);
  const loose = sites.filter((site) => roots[site] === site && !held.has(site) && !leaky.has(site));
  return { head, floating: Array.from(loose, (root) => sites.filter((site) => roots[site] === root)) };
}

/**
 * Halfway between each site's volume and the mean volume. Errors are judged node by node, and a mesh is refined where
 * the answer matters, so the small cells around a well must count in the POD. A well or a lake counts as one mean site.
 */
function normWeights({ aquifer: { grid, materials }, unknowns }: Layout): Float64Array {
  const volumes = grid.lump(materials.thickness);
  const mean = volumes.reduce((sum, volume) => sum + volume) / volumes.length;
  return extended(
    volumes.map((volume) => (volume + mean) / 2),
    Array(unknowns.count - volumes.length).fill(mean),
  );
}

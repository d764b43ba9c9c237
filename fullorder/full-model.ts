import { range } from "../numerics/index-lists.js";
import type { Output, Problem, Term } from "../numerics/problem.js";
import type { Aquifer } from "./aquifer.js";
import { type Cut, cutsOf, opennessOf } from "./boundaries/barriers.js";
import { compartments } from "./boundaries/compartments.js";
import { findOwners, fixedValues, ownedSites } from "./boundaries/fixed.js";
import { responsiveHead } from "./boundaries/leaks.js";
import type { Account } from "./budget/budget.js";
import { axesOf } from "./mesh/mesh.js";
import { type CellFlux, darcyFlux, fluxField, givenFlux } from "./physics/cell-flux.js";
import type { WaterTable } from "./physics/water-table.js";
import { estimateScales, type Scales } from "./scales.js";
import { type SoluteBalance, soluteBalance } from "./solute-balance.js";
import { extended, type FieldName, Unknowns } from "./unknowns.js";
import { type Layout, type WaterBalance, waterBalance, wellBoundaries } from "./water-balance.js";

export interface FullModel extends Layout {
  readonly problem: Problem;
  /** The same equations in conservative form, whose terms `accounts` refer to. */
  readonly ledger: Problem;
  readonly accounts: readonly Account[];
  readonly scales: Scales;
  readonly waterTable?: WaterTable;
  /** The sites of each part of the aquifer in which nothing holds the head, so that it is pinned at the first. */
  readonly floating: readonly Int32Array[];
  /** By name, each field's values at the mesh's nodes. */
  nodalFields(state: Float64Array): Record<string, Float64Array>;
  /** x, y and z for each cell. */
  darcyFlux(state: Float64Array, time: number): Float64Array;
}

/** Density is linear in c, so fluid mass, which is the water balance plus η times the solute's, is conserved as well. */
export function fullModel(
  aquifer: Aquifer,
  outputsOf: (unknowns: Unknowns) => readonly Output[] = () => [],
): FullModel {
  const { grid, barriers } = aquifer;
  const unknowns = new Unknowns(aquifer);
  const cuts = barriers.map((barrier) => cutsOf(grid, barrier));
  const layout: Layout = {
    aquifer,
    unknowns,
    owners: findOwners(aquifer.boundaries),
    openness: opennessOf(aquifer, cuts),
    boundaries: [...aquifer.boundaries, ...wellBoundaries(aquifer)],
  };
  const scales = estimateScales(layout);
  let builtFlux: CellFlux | undefined;
  const cellFlux = (): CellFlux => {
    builtFlux ??= unknowns.has("head") ? darcyFlux(aquifer, layout.openness) : givenFlux(aquifer);
    return builtFlux;
  };
  const water = unknowns.has("head") ? waterBalance(layout) : undefined;
  const solute = unknowns.has("concentration") ? soluteBalance(layout, water, cellFlux, scales) : undefined;
  const accounts = [
    ...(water ? accountsOf(layout, "head", water, cuts) : []),
    ...(solute ? accountsOf(layout, "concentration", solute, cuts) : []),
  ];
  const { head, floating } = water ? startingHead(layout, water) : { head: undefined, floating: [] };

  const weights = normWeights(aquifer);
  const initial = new Float64Array(unknowns.fields.length * unknowns.count);
  if (head) initial.set(head);
  if (solute) initial.set(withWells(aquifer, aquifer.initialConcentration), unknowns.first("concentration"));
  const positions = axesOf(grid.mesh.geometry).map((axis) => unknowns.positions[axis]);
  const internal = [water, solute].flatMap((balance) => (balance ? [...balance.storage, ...balance.transfers] : []));
  const problem: Problem = {
    fields: unknowns.fields.map((name) => ({ name, weights, scale: scales.variation[name], positions })),
    initial,
    initialAt: aquifer.initialAt && ((unknown) => initialValue(layout, unknown) ?? initial[unknown]),
    fixed: fixedValues(
      aquifer,
      unknowns,
      layout.owners,
      floating.map((sites) => sites[0]),
    ),
    outputs: outputsOf(unknowns),
    terms: [
      ...(water ? [...water.storage, ...water.transfers, ...water.inflows.flat()] : []),
      ...(solute ? [...solute.storage, ...solute.solved] : []),
    ].filter((term) => term.equations.indices.length > 0),
  };
  const ledger = { ...problem, terms: [...internal, ...accounts.flatMap(({ wall, terms }) => (wall ? [] : terms))] };
  const nodalFields = (state: Float64Array): Record<string, Float64Array> =>
    Object.fromEntries(unknowns.fields.map((field) => [field, grid.atNodes(state.subarray(unknowns.first(field)))]));
  return {
    ...layout,
    problem,
    ledger,
    accounts,
    scales,
    floating,
    waterTable: water?.waterTable,
    nodalFields,
    darcyFlux: (state, time) => fluxField(aquifer, cellFlux(), Object.values(nodalFields(state)), time),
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
function initialValue({ aquifer, unknowns }: Layout, unknown: number): number | undefined {
  const at = aquifer.initialAt?.[unknowns.fields[Math.floor(unknown / unknowns.count)]];
  const site = unknown % unknowns.count;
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
  for (const sites of [owners.head.keys(), ...storage.map((term) => term.equations.indices)])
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
 * the answer matters, so the small cells around a well must count in the POD. A well counts as one mean site.
 */
function normWeights({ grid, materials, wells }: Aquifer): Float64Array {
  const volumes = grid.lump(materials.thickness);
  const mean = volumes.reduce((sum, volume) => sum + volume) / volumes.length;
  return extended(
    volumes.map((volume) => (volume + mean) / 2),
    wells.map(() => mean),
  );
}

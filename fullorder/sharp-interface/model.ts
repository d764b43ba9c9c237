// Two fluids in plan view. The head's equations balance all the water, and the interface's the salt water. Tested with
// modes of h and of Z they then lose energy as the true ones do, which keeps a surrogate stable. The budget takes the
// second from the first, to follow fresh and salt water apart.
import { evenLists, range } from "../../numerics/index-lists.js";
import type { Output, Problem, Term } from "../../numerics/problem.js";
import type { Aquifer } from "../aquifer.js";
import { ownedSites } from "../boundaries/fixed.js";
import { type FullModel, fullModel } from "../full-model.js";
import { extent } from "../mesh/mesh.js";
import { transferTerm } from "../physics/links.js";
import { supplyParts } from "../physics/source.js";
import { type FieldName, Unknowns } from "../unknowns.js";
import { type Layout, waterBalance } from "../water-balance.js";
import { fixedLevels, holdsInterface, saltCrossingTerm, seaWeightTerm } from "./layer-boundaries.js";
import { freshFlux, onNetworks, saltFlux } from "./layer-flow.js";
import { flushingTerms, saltStorageTerms, waterStorageTerms } from "./layer-storage.js";
import { Layers, type Seawater } from "./layers.js";
import { type Balances, type Crossing, ledgerOf } from "./ledger.js";
import { Screen } from "./screens.js";
import { startOf } from "./start.js";
import { transitionTerms } from "./transition.js";

export function sharpInterfaceModel(
  aquifer: Aquifer,
  seawater: Seawater,
  outputsOf: (unknowns: Unknowns) => readonly Output[],
): FullModel {
  const { grid, materials } = aquifer;
  // Boundaries and wells move as much water as they would in plain flow.
  const specificYield = materials.specificYield.map((value, cell) =>
    Number.isNaN(materials.bottom[cell]) ? 0 : value || materials.porosity[cell],
  );
  const plain = fullModel({ ...aquifer, physics: "flow", materials: { ...materials, specificYield } });
  const unknowns = new Unknowns(aquifer);
  const layout: Layout = { ...plain, aquifer, unknowns };
  const layers = new Layers(aquifer, seawater);
  const balances = balancesOf(layout, layers, plain);
  const { water, salt, saltFlow, crossings } = balances;

  const start = startOf(layout, layers, plain.problem.initial);
  const initialAt = (unknown: number): number => {
    const [field, site] = [Math.floor(unknown / unknowns.count), unknown % unknowns.count];
    const around = aquifer.wells[site - layers.base.length]?.connections[0];
    return (
      around?.weights.reduce((sum, weight, i) => sum + weight * start(around.sites[i])[field], 0) ?? start(site)[field]
    );
  };
  const followsSea =
    !seawater.initialInterface &&
    aquifer.boundaries.some(({ isSea, head, leak }) => isSea && (leak || head?.dependsOnTime));
  const [head] = plain.problem.fields;
  const depth = extent(layers.thickness)[1];
  const variation = { head: Math.max(head.scale, seawater.excess * depth), interface: depth };
  const problem: Problem = {
    fields: (["head", "interface"] as const).map((name) => ({ ...head, name, scale: variation[name] })),
    initial: Float64Array.from(range(0, 2 * unknowns.count), initialAt),
    initialAt: aquifer.initialAt || (followsSea && aquifer.duration > 0) ? initialAt : undefined,
    fixed: plain.problem.fixed && fixedLevels(layout, layers, plain.problem.fixed),
    outputs: outputsOf(unknowns),
    terms: [
      ...water,
      ...salt,
      ...saltFlow.map((term) => inBothBalances(unknowns, term)),
      ...crossings.flatMap((crossing) => [...crossing.water, ...crossing.salt]),
    ].filter((term) => term.equations.indices.length > 0),
  };
  const { scales } = plain;
  const negligible = scales.negligible.head * (variation.head / head.scale);
  return {
    ...plain,
    ...layout,
    ...ledgerOf(layout, problem, balances, plain.accounts),
    problem,
    scales: {
      ...scales,
      variation: { ...scales.variation, ...variation },
      negligible: { ...scales.negligible, head: negligible, interface: negligible },
    },
    nodalFields: (state) => ({ head: grid.atNodes(state), interface: grid.atNodes(state.subarray(unknowns.count)) }),
    darcyFlux: (state, time) => meanFlux(plain, layers, state, time),
  };
}

function balancesOf(layout: Layout, layers: Layers, plain: FullModel): Balances {
  const { aquifer, unknowns, owners, boundaries } = layout;
  const { inflows, exchanges } = waterBalance(plain);
  const isFree = (field: FieldName, site: number): boolean =>
    field === "head" ? !owners.head.has(site) : !holdsInterface(owners.head.get(site));
  const unit = aquifer.materials.thickness.map(() => 1);
  const freshFlow = onNetworks(layout, unit, (network) => [
    transferTerm("flow of fresh water", network.ends, freshFlux(layout, layers, network), "general"),
  ]);
  const saltFlow = onNetworks(layout, unit, (network) => [
    transferTerm("flow of salt water", network.ends, saltFlux(layout, layers, network), "general"),
  ]);
  const screens = aquifer.wells.map((well, index) => new Screen(unknowns, layers, well, layers.base.length + index));
  const transfers = [...freshFlow, ...exchanges.map((exchange) => exchange.waterTerm())];
  const supplies = boundaries.map(({ name, leak, isSea }, index) => [
    ...inflows[index],
    ...(isSea && leak?.kind === "generalHead" ? [seaWeightTerm(layout, layers, name, leak)] : []),
  ]);
  const crossings = boundaries.map((boundary, index): Crossing => {
    const { supply, leak } = boundary;
    const water = supplies[index];
    const screen = screens[index - aquifer.boundaries.length];
    if (screen) return { boundary, water, salt: [screen.saltTerm()], wellSite: screen.site };
    const onlyEnters =
      supply &&
      supplyParts(unknowns, supply)?.every(
        ({ amounts, factor }) => factor === undefined && amounts.every((amount) => amount >= 0),
      );
    const sites = (supply ?? leak)?.sites ?? ownedSites(owners, "head", boundary);
    if (onlyEnters || holdsInterface(boundary)) return { boundary, water, salt: [] };
    const [terms, sign] = boundary.head
      ? [[...transfers, ...saltFlow, ...supplies.flat()], 1 as const]
      : [water, -1 as const];
    return { boundary, water, salt: [saltCrossingTerm(layout, layers, boundary, sites, terms, sign)] };
  });
  const [mixing, flushing] = [transitionTerms(layout, layers), flushingTerms(layout, layers, isFree)];
  return {
    water: [...waterStorageTerms(layout, layers, isFree), ...transfers],
    salt: [
      ...saltStorageTerms(layout, layers, isFree),
      ...mixing,
      ...flushing,
      ...screens.map((screen) => screen.interfaceTerm()),
    ],
    saltFlow,
    crossings,
    freshFlow,
    mixing,
    flushing,
  };
}

/** A transfer between two sites, added to the interface's equations as well as the head's. */
function inBothBalances(unknowns: Unknowns, term: Term): Term {
  return {
    ...term,
    equations: unknowns.of(evenLists(term.equations.indices, 2)),
    residual(link: number, values: Float64Array, time: number, out: Float64Array): void {
      term.residual(link, values, time, out);
      out[2] = out[0];
      out[3] = out[1];
    },
    jacobian(link: number, values: Float64Array, time: number, out: Float64Array): void {
      term.jacobian(link, values, time, out);
      for (let k = 0; k < 8; k++) out[8 + k] = out[k];
    },
  };
}

/** The Darcy flux of both layers, as a mean over the saturated thickness. */
function meanFlux(plain: FullModel, layers: Layers, state: Float64Array, time: number): Float64Array {
  const { grid } = plain.aquifer;
  const { starts, indices } = grid.mesh.cells;
  const elevations = state.subarray(plain.unknowns.count);
  const shares = grid.atNodes(
    layers.base.map((base, site) => {
      const salt = layers.within(site, state[site], elevations[site]) - base;
      return salt && salt / (layers.surface(site, state[site]) - base);
    }),
  );
  const byInterface = plain.darcyFlux(elevations, time);
  return plain.darcyFlux(state, time).map((flux, entry) => {
    const cell = Math.floor(entry / 3);
    let sum = 0;
    for (let corner = starts[cell]; corner < starts[cell + 1]; corner++) sum += shares[indices[corner]];
    return flux + (layers.excess * byInterface[entry] * sum) / (starts[cell + 1] - starts[cell]);
  });
}

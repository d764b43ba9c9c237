import { evenLists } from "../../numerics/index-lists.js";
import type { Problem, Term } from "../../numerics/problem.js";
import type { Account } from "../budget/budget.js";
import { rerouted } from "../budget/rerouted.js";
import type { Forcing } from "../forcing.js";
import type { FullModel } from "../full-model.js";
import { FORMS, type Form } from "../physics/advection.js";
import { storesWater } from "../physics/storage.js";
import type { FieldName } from "../unknowns.js";
import { LakeBed } from "./bed.js";
import type { LakeBooks } from "./books.js";
import { LakeContents } from "./contents.js";
import { type LakeLine, openWaterLines } from "./open-water.js";
import { type LakeSite, lakeSites } from "./sites.js";

// Of the typical flow through the aquifer. It counts as next to nothing.
const TRICKLE = 1e-8;
const NONE = new Int32Array();

/** Adds the equations of the lakes, for which `model` has sites. In the aquifer's budgets each is one line. */
export function withLakes(model: FullModel): FullModel {
  const sites = lakeSites(model.aquifer);
  if (sites.length === 0) return model;
  const lakes = sites.map((site) => lakeEquations(model, site));
  const { problem, ledger } = model;
  const seepage = lakes.flatMap((lake) => lake.seepage);
  const names = new Set(sites.map(({ name }) => name));
  return {
    ...model,
    problem: {
      ...problem,
      ...startOf(model, lakes),
      terms: [...problem.terms, ...lakes.flatMap(({ terms }) => terms)],
    },
    ledger: { ...ledger, terms: [...ledger.terms, ...seepage.flatMap(({ terms }) => terms)] },
    accounts: [...seepage, ...model.accounts.filter(({ name }) => !names.has(name))],
    lakes: lakes.map(({ books }) => books),
  };
}

interface LakeEquations extends LakeSite {
  readonly bed: LakeBed;
  readonly terms: readonly Term[];
  /** The aquifer's side of the bed. */
  readonly seepage: readonly Account[];
  readonly books: LakeBooks;
}

function lakeEquations(model: FullModel, place: LakeSite): LakeEquations {
  const { name, lake, site } = place;
  const { aquifer, unknowns, scales, ledger } = model;
  const bed = new LakeBed(model, name, lake, site);
  const contents = new LakeContents(unknowns, name, lake, site);
  const hasSolute = unknowns.has("concentration");
  const typicalFlow = scales.flux * lake.basin.area(lake.level.at(...lake.at, 0));
  const isSteady = aquifer.duration === 0;
  const solid =
    hasSolute && lake.saturation < Infinity ? [contents.precipitateTerm(isSteady ? typicalFlow : undefined)] : [];
  const stored = [contents.waterTerm(), ...(hasSolute ? [contents.soluteTerm()] : []), ...solid];
  const open = openWaterLines(unknowns, name, lake, site);
  const own = [...stored, ...open.flatMap(({ water, solute }) => [water ?? [], solute ?? []].flat())];

  const water = bed.waterTerm();
  const trickle = TRICKLE * typicalFlow;
  const formAt = (bedSite: number): Form => (ledger.drainable?.[bedSite] ? FORMS.conservative : FORMS.advective);
  const solute = hasSolute ? bed.soluteTerm(trickle) : undefined;
  const sideOf = (term: Term, end: 0 | 1): Term =>
    rerouted(
      term,
      evenLists(
        term.equations.indices.filter((_, entry) => entry % 2 === end),
        1,
      ),
      [end],
    );
  const through = (lineName: string, end: 0 | 1): LakeLine => ({
    name: lineName,
    water: sideOf(water, end),
    solute: solute && sideOf(solute, end),
  });
  const precipitate = solid.map((term) => ({
    name: "precipitate",
    field: "concentration" as const,
    terms: [term],
    fixed: NONE,
  }));
  const accounts = [through("groundwater", 1), ...open].flatMap(accountsOf);
  return {
    ...place,
    bed,
    terms: [water, ...(hasSolute ? [bed.soluteTerm(trickle, formAt)] : []), ...own],
    seepage: accountsOf(through(name, 0)),
    books: {
      name,
      accounts: isSteady ? [...accounts, ...precipitate] : accounts,
      ledger: {
        ...ledger,
        terms: stored,
        reservoirs: isSteady ? [] : precipitate,
        drainable: new Uint8Array(unknowns.count).fill(1),
      },
    },
  };
}

function accountsOf({ name, water, solute }: LakeLine): Account[] {
  const terms: [FieldName, Term | undefined][] = [
    ["head", water],
    ["concentration", solute],
  ];
  return terms.flatMap(([field, term]) => (term ? { name, field, terms: [term], fixed: NONE } : []));
}

/** Where the heads are only a guess, those of a bed begin at rest, so that the lake has a hold on them. */
function startOf(
  { aquifer, unknowns, problem }: FullModel,
  lakes: readonly LakeEquations[],
): Pick<Problem, "initial" | "initialAt"> {
  const initial = problem.initial.slice();
  const given = new Map<number, () => number>();
  for (const { lake, concentration, site, bed } of lakes) {
    const first =
      (forcing: Forcing): (() => number) =>
      () =>
        forcing.at(...lake.at, 0);
    given.set(site, first(lake.level));
    if (unknowns.has("concentration")) given.set(unknowns.first("concentration") + site, first(concentration));
    if (aquifer.duration > 0 && storesWater(aquifer.materials)) continue;
    for (const [cell, bedSite] of bed.sites.entries())
      initial[bedSite] = bed.restingHead(cell, first(lake.level)(), first(concentration)()) + lake.basin.film;
  }
  for (const [unknown, value] of given) initial[unknown] = value();
  const varies =
    problem.initialAt ||
    lakes.some(({ lake, concentration }) => lake.level.dependsOnTime || concentration.dependsOnTime);
  const initialAt = (unknown: number): number =>
    given.get(unknown)?.() ?? problem.initialAt?.(unknown) ?? initial[unknown];
  return { initial, initialAt: varies ? initialAt : undefined };
}

import { listAt } from "../../numerics/index-lists.js";
import type { Problem, Term } from "../../numerics/problem.js";
import type { Boundary } from "../aquifer.js";
import { ownedSites } from "../boundaries/fixed.js";
import type { Account } from "../budget/budget.js";
import { rerouted } from "../budget/rerouted.js";
import type { Layout } from "../water-balance.js";
import { holdsInterface } from "./layer-boundaries.js";

/** What a boundary or a well exchanges: all the water, and the salt water among it. */
export interface Crossing {
  readonly boundary: Boundary;
  readonly water: readonly Term[];
  readonly salt: readonly Term[];
  readonly wellSite?: number;
}

export interface Balances {
  /** Within the aquifer, in the head's equations and in the interface's. Neither holds `saltFlow`, which is in both. */
  readonly water: readonly Term[];
  readonly salt: readonly Term[];
  /** Between the head's equations. */
  readonly saltFlow: readonly Term[];
  readonly crossings: readonly Crossing[];
  /** Those among `water` and `salt` that have lines in the budget. */
  readonly freshFlow: readonly Term[];
  readonly mixing: readonly Term[];
  readonly flushing: readonly Term[];
}

/** The same equations as balances of fresh water, in the head's place, and of salt water, with their budgets' lines. */
export function ledgerOf(
  { unknowns, owners }: Layout,
  problem: Problem,
  { water, salt, saltFlow, crossings, freshFlow, mixing, flushing }: Balances,
  plainAccounts: readonly Account[],
): { ledger: Problem; accounts: Account[] } {
  const none = new Int32Array();
  const asFresh = (term: Term, site?: number): Term => {
    const { starts, indices } = term.equations;
    const rows = indices.map((row) => site ?? row - unknowns.count);
    return rerouted(term, { starts, indices: rows }, [...listAt(term.equations, 0).keys()], -1);
  };
  const takenFromFresh = (terms: readonly Term[]): Term[] => terms.map((term) => asFresh(term));
  const saltTransfers = saltFlow.map((term) => ({ ...term, equations: unknowns.of(term.equations, ["interface"]) }));
  // At a fixed head, the fresh water that crosses is what it takes to hold that head.
  const notHeld = crossings.flatMap((crossing) => (crossing.boundary.head ? [] : crossing.salt));

  const lines = crossings.flatMap(({ boundary, wellSite, ...terms }): Account[] => {
    const { name, head } = boundary;
    const held = head ? ownedSites(owners, "head", boundary) : none;
    const fresh = head ? [] : [...terms.water, ...terms.salt.map((term) => asFresh(term, wellSite))];
    const heldInterface = holdsInterface(boundary) ? unknowns.at("interface", held) : none;
    return [
      { name, field: "head", terms: fresh, fixed: held },
      { name, field: "interface", terms: terms.salt, fixed: heldInterface },
    ];
  });
  const flushed: Account[] = [
    { name: "flushing", field: "head", terms: takenFromFresh(flushing), fixed: none },
    { name: "flushing", field: "interface", terms: flushing, fixed: none },
  ];
  const walls = plainAccounts.flatMap(({ name, wall }): Account[] => {
    if (!wall) return [];
    const [left, right] = [wall.left, wall.right].map((sites) => unknowns.at("interface", sites));
    return [
      { name, field: "head", terms: [...freshFlow, ...takenFromFresh(mixing)], fixed: none, wall },
      { name, field: "interface", terms: [...saltTransfers, ...mixing], fixed: none, wall: { left, right } },
    ];
  });
  const terms = [
    ...water,
    ...salt,
    ...saltTransfers,
    ...takenFromFresh([...salt, ...notHeld]),
    ...crossings.flatMap((crossing) => [...crossing.water, ...crossing.salt]),
  ];
  return { ledger: { ...problem, terms }, accounts: [...lines, ...(flushing.length > 0 ? flushed : []), ...walls] };
}

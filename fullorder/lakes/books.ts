import type { Account, Ledger } from "../budget/budget.js";

/** The budgets that a lake keeps for itself. */
export interface LakeBooks {
  readonly name: string;
  readonly ledger: Ledger;
  readonly accounts: readonly Account[];
}

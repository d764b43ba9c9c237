import { type IndexLists, listAt, listCount, positionsOf, range, sortedUnion } from "../../numerics/index-lists.js";
import { fieldStarts, type Problem, type Term } from "../../numerics/problem.js";
import type { StepWeights } from "../../numerics/solve/schemes.js";
import type { Tape } from "../../numerics/tape.js";
import { CellLoop, termWeight } from "../../numerics/terms/cell-loop.js";
import type { FieldName } from "../unknowns.js";
import { Reservoir } from "./reservoir.js";
import { StoredWater } from "./stored-water.js";

/** A line of a budget: what some terms add to a field's equations, and what it takes to hold some of its unknowns. */
export interface Account {
  readonly name: string;
  readonly field: FieldName;
  readonly terms: readonly Term[];
  readonly fixed: Int32Array;
  /** For the flow through a wall: the unknowns on its two sides, pair by pair. From left to right counts as in. */
  readonly wall?: { readonly left: Int32Array; readonly right: Int32Array };
}

/** A model's equations in conservative form. */
export interface Ledger extends Problem {
  /** What each of the first fields is a balance of. By default the fields' names say so. */
  readonly balances?: readonly FieldName[];
  /** The storage terms that have a line of their own. */
  readonly reservoirs?: readonly Pick<Account, "name" | "field" | "terms">[];
  /** 1 at the sites whose storage terms hold the solute of all their water. */
  readonly drainable?: Uint8Array;
}

/** Amounts since the start, summed node by node, both ≥ 0. What storage releases counts as in. */
export interface BudgetLine {
  readonly name: string;
  readonly field: FieldName;
  /** The flow through a wall stays within the aquifer, and is no part of the totals. */
  readonly internal: boolean;
  totalIn: number;
  totalOut: number;
}

/** The flux of some terms at some equations, integrated over each step by the time stepper's own rule. */
class FluxIntegral {
  readonly amounts: Float64Array;
  private readonly rates: Float64Array;
  private readonly loops: { loop: CellLoop; cells: Int32Array }[];

  constructor(
    terms: readonly Term[],
    readonly rows: Int32Array,
    private readonly scratch: Float64Array,
    counts: (equations: Int32Array) => boolean = () => true,
  ) {
    const places = positionsOf(rows, scratch.length);
    const touches = ({ starts, indices }: IndexLists, cell: number): boolean => {
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) if (places[indices[entry]] >= 0) return true;
      return false;
    };
    this.loops = terms.map((term) => ({
      loop: new CellLoop(term),
      cells: range(0, listCount(term.equations)).filter(
        (cell) => touches(term.equations, cell) && counts(listAt(term.equations, cell)),
      ),
    }));
    this.amounts = new Float64Array(rows.length);
    this.rates = new Float64Array(rows.length);
  }

  replay(tape: Tape): void {
    tape.arrays(this.amounts, this.rates);
  }

  advance(state: Float64Array, time: number, { end, start, carry }: StepWeights): void {
    const { rows, scratch, amounts, rates } = this;
    for (let i = 0; i < rows.length; i++) scratch[rows[i]] = 0;
    for (const { loop, cells } of this.loops)
      loop.addResidual(state, time, termWeight(loop.term, time, 0, 1), scratch, cells);
    for (let i = 0; i < rows.length; i++) {
      amounts[i] = carry * amounts[i] + start * rates[i] + end * scratch[rows[i]];
      rates[i] = scratch[rows[i]];
    }
  }
}

/**
 * Follows a run's water and solute. Storage comes from the states and each boundary from its own terms, and no line
 * is found by difference, so the budget closes only if the scheme conserves and the solver has converged.
 */
export class Budget {
  /** The accounts in their order, then each field's storage, and then the reservoirs. */
  readonly lines: BudgetLine[];
  private readonly sources: FluxIntegral[];
  private readonly held: FluxIntegral;
  private readonly heldPlaces: Int32Array;
  private readonly storage: CellLoop[];
  private readonly starts: number[];
  private readonly stored: Float64Array;
  private readonly change: Float64Array;
  private readonly reservoirs: Reservoir[];
  private readonly storedWater: StoredWater | undefined;

  constructor(
    problem: Ledger,
    private readonly accounts: readonly Account[],
    private readonly steady: boolean,
  ) {
    const size = problem.initial.length;
    const scratch = new Float64Array(size);
    const { balances = problem.fields.map(({ name }) => name as FieldName), reservoirs = [] } = problem;
    const stores = [...balances.map((field) => ({ name: "storage", field })), ...reservoirs];
    this.lines = [...accounts, ...stores.map((store) => ({ ...store, wall: undefined }))].map(
      ({ name, field, wall }) => ({
        name,
        field,
        internal: !!wall,
        totalIn: 0,
        totalOut: 0,
      }),
    );
    this.sources = accounts.map(({ terms, wall }) => {
      if (!wall) return new FluxIntegral(terms, sortedUnion(terms.map((term) => term.equations.indices)), scratch);
      const pairs = new Set(Array.from(wall.left, (left, i) => left * size + wall.right[i]));
      const isCut = (rows: Int32Array): boolean =>
        rows.some((left) => rows.some((right) => pairs.has(left * size + right)));
      return new FluxIntegral(terms, sortedUnion([wall.right]), scratch, isCut);
    });
    const fluxes = problem.terms.filter((term) => term.role === "flux");
    this.held = new FluxIntegral(fluxes, sortedUnion(accounts.map((account) => account.fixed)), scratch);
    this.heldPlaces = positionsOf(this.held.rows, size);
    this.storage = problem.terms.filter((term) => term.role === "storage").map((term) => new CellLoop(term));
    this.starts = fieldStarts(problem.fields.slice(0, balances.length));
    this.reservoirs = reservoirs.map(({ terms }) => new Reservoir(terms, scratch));
    this.stored = new Float64Array(size);
    this.change = new Float64Array(size);
    this.storedWater =
      balances.includes("head") && balances.includes("concentration")
        ? new StoredWater(this.starts[1], problem.drainable)
        : undefined;
  }

  start(state: Float64Array): void {
    this.measure(state, 0, { end: 0, start: 0, carry: 0 });
  }

  addStep(state: Float64Array, time: number, weights: StepWeights): void {
    const { change, held, heldPlaces, starts, accounts } = this;
    this.measure(state, time, weights);
    for (const [index, { fixed }] of accounts.entries()) {
      const { amounts } = this.sources[index];
      for (let i = 0; i < amounts.length; i++) book(this.lines[index], -amounts[i]);
      for (let i = 0; i < fixed.length; i++)
        book(this.lines[index], change[fixed[i]] + held.amounts[heldPlaces[fixed[i]]]);
    }
    for (const [index, { rows, changes }] of this.reservoirs.entries()) {
      for (let i = 0; i < rows.length; i++) {
        book(this.lines[accounts.length + starts.length - 1 + index], -changes[i]);
        change[rows[i]] -= changes[i];
      }
    }
    for (let field = 0; field + 1 < starts.length; field++) {
      const line = this.lines[accounts.length + field];
      for (let i = starts[field]; i < starts[field + 1]; i++) book(line, -change[i]);
    }
  }

  replay(tape: Tape): void {
    for (const line of this.lines) [line.totalIn, line.totalOut] = [line.totalIn, line.totalOut].map(tape.number);
    tape.arrays(this.stored);
    for (const part of [this.held, ...this.sources, ...this.reservoirs, this.storedWater]) part?.replay(tape);
  }

  /** |in − out| over their mean, or over `negligible` where next to nothing moves. */
  closure(field: FieldName, negligible: number): number {
    const lines = this.lines.filter((line) => line.field === field && !line.internal);
    const totalIn = lines.reduce((sum, line) => sum + line.totalIn, 0);
    const totalOut = lines.reduce((sum, line) => sum + line.totalOut, 0);
    return Math.abs(totalIn - totalOut) / Math.max((totalIn + totalOut) / 2, negligible);
  }

  private measure(state: Float64Array, time: number, weights: StepWeights): void {
    const { stored, change } = this;
    for (const integral of [this.held, ...this.sources]) integral.advance(state, time, weights);
    if (this.steady) return;
    for (const reservoir of this.reservoirs) reservoir.measure(state, time);
    change.set(stored);
    stored.fill(0);
    for (const loop of this.storage) loop.addResidual(state, time, termWeight(loop.term, time, 1, 0), stored);
    for (let i = 0; i < stored.length; i++) change[i] = stored[i] - change[i];
    if (weights.end > 0) this.storedWater?.addSolute(state, weights, change);
  }
}

function book(line: BudgetLine, inflow: number): void {
  if (inflow > 0) line.totalIn += inflow;
  else line.totalOut -= inflow;
}

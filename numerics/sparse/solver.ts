import { type Block, Krylov } from "../krylov/krylov.js";
import type { LinearSolver } from "../linear-solver.js";
import { type FrontPlan, planFronts } from "./front-plan.js";
import { factorBytes, factorCostOf, type SparseLu, sparseLu } from "./lu.js";
import type { SparseMatrix } from "./matrix.js";
import { dominanceOf, Relaxation } from "./relaxation.js";

// The share of its error that a solve may leave: where one solve is the answer, and where Newton iterates anyway.
const [EXACT, ROUGH] = [1e-14, 0.02];
// The same for GMRES, whose estimate of the error is itself rough, and stalls short of round-off.
const [KRYLOV_EXACT, KRYLOV_ROUGH] = [1e-11, 0.01];
// Above this size, so few sweeps beat any factors, and no ordering is sought.
const [LARGE, FEW_SWEEPS] = [5000, 4];
// Sweeps that cannot be proved to converge are tried where a factorisation is this dear, and the diagonal not too weak.
const [DEAR_FACTORS, WEAKEST_DIAGONAL] = [40, 3];
// Preparing sweeps, or multigrid, is worth about this many iterations.
const [SWEEPS_FACTOR_COST, KRYLOV_FACTOR_COST] = [6, 3];
// Multigrid is cheaper once a factorisation takes this many multiplications per entry of the matrix.
const [KRYLOV_FROM_EXACT, KRYLOV_FROM_ROUGH] = [60_000, 15_000];
const MOST_FACTOR_BYTES = 1.5 * 2 ** 30;

export interface Structure {
  /** Of the unknowns, an array per axis. */
  readonly positions: readonly Float64Array[];
  readonly blocks: readonly Block[];
}

/**
 * The cheapest of three methods: LU; Gauss–Seidel sweeps, as for transport in short steps in 3D; or, where the factors
 * would be large, GMRES with multigrid. Should that stall, the factors are made after all if they fit.
 */
export function sparseSolver(
  matrix: SparseMatrix,
  unknowns: Int32Array,
  structure: Structure,
  isExact: boolean,
): LinearSolver {
  return new ChoosingSolver(matrix, unknowns, structure, isExact);
}

class ChoosingSolver implements LinearSolver {
  hasStalled = false;
  private sizes: { factorSize: number; factorCost: number; fits: boolean } | undefined;
  private plan: FrontPlan | undefined;
  private lu: SparseLu | undefined;
  private krylov: Krylov | undefined;
  private sweeping: { relaxation: Relaxation; sweeps: number } | undefined;
  private iterated = 0;

  constructor(
    private readonly matrix: SparseMatrix,
    private readonly unknowns: Int32Array,
    private readonly structure: Structure,
    private readonly isExact: boolean,
  ) {}

  get factorCost(): number {
    if (this.sweeping) return SWEEPS_FACTOR_COST;
    const { factorCost } = this.survey();
    return this.krylov ? KRYLOV_FACTOR_COST : factorCost;
  }

  get work(): number {
    return (this.lu?.work ?? 0) + (this.krylov?.work ?? 0) + this.iterated;
  }

  get isIterative(): boolean {
    return this.sweeping !== undefined;
  }

  factor(): number {
    this.sweeping = this.chooseSweeps();
    if (this.sweeping) return -1;
    this.survey();
    if (!this.krylov) return this.direct().factor();
    this.krylov.prepare();
    return -1;
  }

  solve(rightSide: Float64Array, solution: Float64Array): void {
    const { sweeping, krylov } = this;
    if (sweeping) {
      this.iterated += sweeping.sweeps * sweeping.relaxation.sweepCost;
      sweeping.relaxation.solve(rightSide, solution, sweeping.sweeps);
    } else if (!krylov) this.direct().solve(rightSide, solution);
    else {
      const accuracy = this.isExact ? KRYLOV_EXACT : KRYLOV_ROUGH;
      this.hasStalled = !(krylov.solve(rightSide, solution, accuracy) <= accuracy);
      if (this.hasStalled) this.rescue(krylov, rightSide, solution);
    }
  }

  /** A half-made correction would pass for a small error, so without factors there is none. */
  private rescue(krylov: Krylov, rightSide: Float64Array, solution: Float64Array): void {
    if (this.survey().fits && this.direct().factor() < 0) {
      this.iterated += krylov.work;
      [this.krylov, this.hasStalled] = [undefined, false];
      this.direct().solve(rightSide, solution);
    } else for (const unknown of this.unknowns) solution[unknown] = Number.NaN;
  }

  /** Finds what factors would cost, and so whether multigrid is to stand in for them. */
  private survey(): NonNullable<typeof this.sizes> {
    if (this.sizes) return this.sizes;
    const { matrix, unknowns, structure } = this;
    const plan = planFronts(matrix, unknowns, structure.positions);
    const fits = factorBytes(plan) <= MOST_FACTOR_BYTES;
    const most = (this.isExact ? KRYLOV_FROM_EXACT : KRYLOV_FROM_ROUGH) * plan.sources.length;
    if (!fits || plan.multiplications > most) this.krylov = new Krylov(matrix, unknowns, structure.blocks);
    else this.plan = plan;
    this.sizes = { factorSize: plan.factorSize, factorCost: factorCostOf(plan), fits };
    return this.sizes;
  }

  private direct(): SparseLu {
    this.lu ??= sparseLu(this.matrix, this.unknowns, this.structure.positions, this.plan);
    this.plan = undefined;
    return this.lu;
  }

  /**
   * If no row's other entries add up to more than q times its diagonal, each sweep shrinks the error by q at least, which
   * gives their number. A solve that need not be exact may also take as many as a trial needed.
   */
  private chooseSweeps(): typeof this.sweeping {
    const { matrix, unknowns, isExact } = this;
    const dominance = dominanceOf(matrix, unknowns, WEAKEST_DIAGONAL);
    const proven =
      dominance < 1 ? Math.max(1, Math.ceil(Math.log(isExact ? EXACT : ROUGH) / Math.log(dominance))) : Infinity;
    if (proven <= FEW_SWEEPS && unknowns.length > LARGE)
      return { relaxation: new Relaxation(matrix, unknowns), sweeps: proven };
    if (!(dominance < WEAKEST_DIAGONAL)) return undefined;
    const { factorSize, factorCost } = this.survey();
    const mayTry = !isExact && factorCost > DEAR_FACTORS;
    // Even a sweep over the diagonal alone costs this much.
    if (this.krylov || (2 * proven * unknowns.length > factorSize && !mayTry)) return undefined;
    const relaxation = new Relaxation(matrix, unknowns);
    const affordable = Math.floor(factorSize / relaxation.sweepCost);
    const sweeps = proven > affordable && mayTry ? relaxation.sweepsFor(ROUGH, affordable) : proven;
    return sweeps <= affordable ? { relaxation, sweeps } : undefined;
  }
}

import { subtract } from "../dense/vector.js";
import type { CorrectionNorm } from "./correction-norm.js";

// A change with less than this share of its length in a new direction adds only noise.
const INDEPENDENT = 1e-6;

/**
 * Anderson mixing of Picard sweeps. Where buoyancy couples the fields strongly, plain sweeps crawl or diverge. The
 * earlier sweeps show how the correction changes as the state moves, and the move that cancels most of it is taken.
 */
export class SweepMixer {
  /** The largest ratio so far of a move to the change of the correction: the error per unit of correction. */
  gain = 1;
  /** Orthonormal changes of the correction, and the moves that cause them. */
  private readonly changes: Float64Array[] = [];
  private readonly moves: Float64Array[] = [];
  private count = 0;

  constructor(private readonly norm: CorrectionNorm) {}

  clear(): void {
    this.count = 0;
    this.gain = 1;
  }

  /** Learns from two states and their corrections. */
  add(state: Float64Array, correction: Float64Array, nextState: Float64Array, nextCorrection: Float64Array): void {
    const { norm, changes, moves } = this;
    if (this.count === changes.length) for (const list of [changes, moves]) list.push(new Float64Array(state.length));
    const [change, move] = [changes[this.count], moves[this.count]];
    subtract(nextCorrection, 1, correction, change);
    subtract(nextState, 1, state, move);
    const whole = Math.sqrt(norm.product(change, change));
    if (!(whole > 0 && Number.isFinite(whole))) return;
    this.gain = Math.max(this.gain, Math.sqrt(norm.product(move, move)) / whole);
    for (let j = 0; j < this.count; j++) {
      const along = norm.product(changes[j], change);
      subtract(change, along, changes[j], change);
      subtract(move, along, moves[j], move);
    }
    const length = Math.sqrt(norm.product(change, change));
    if (length < INDEPENDENT * whole) return;
    for (let i = 0; i < change.length; i++) {
      change[i] /= length;
      move[i] /= length;
    }
    this.count++;
  }

  /** Turns the plain sweep `trial` = state − correction into the mixed one. */
  improve(correction: Float64Array, trial: Float64Array): void {
    for (let j = 0; j < this.count; j++) {
      const [change, move] = [this.changes[j], this.moves[j]];
      const along = this.norm.product(change, correction);
      for (let i = 0; i < trial.length; i++) trial[i] -= along * (move[i] - change[i]);
    }
  }
}

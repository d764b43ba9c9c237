// A k-d tree in three dimensions that can leave out all points from some index on, as sequential simulation needs.
import { distance } from "./variogram.js";

const LEAF_SIZE = 12;

export class NeighbourSearch {
  /** What `find` found, nearest first. */
  readonly found: Int32Array;
  private readonly distances: Float64Array;
  private readonly order: Int32Array;
  /** Per node, whose children are 2 · node and 2 · node + 1. */
  private readonly axes: Uint8Array;
  private readonly cuts: Float64Array;
  private readonly lowestIndex: Int32Array;
  private count = 0;

  /** `coordinates` has three for each point. */
  constructor(
    private readonly coordinates: Float64Array,
    most: number,
  ) {
    this.found = new Int32Array(most);
    this.distances = new Float64Array(most);
    this.order = Int32Array.from({ length: coordinates.length / 3 }, (_, index) => index);
    const nodes = 4 * Math.ceil(this.order.length / LEAF_SIZE) + 2;
    this.axes = new Uint8Array(nodes);
    this.cuts = new Float64Array(nodes);
    this.lowestIndex = new Int32Array(nodes);
    this.build(1, 0, this.order.length);
  }

  /** Finds the points nearest to point `target` of `targets` among those with an index below `limit`, and counts them. */
  find(targets: Float64Array, target: number, limit: number = this.order.length): number {
    this.count = 0;
    this.visit(1, 0, this.order.length, targets, target, limit);
    return this.count;
  }

  private visit(node: number, start: number, end: number, targets: Float64Array, target: number, limit: number): void {
    if (this.lowestIndex[node] >= limit) return;
    if (end - start <= LEAF_SIZE) {
      for (let entry = start; entry < end && this.order[entry] < limit; entry++)
        this.offer(this.order[entry], distance(this.coordinates, this.order[entry], targets, target));
      return;
    }
    const middle = (start + end) >> 1;
    const offset = targets[3 * target + this.axes[node]] - this.cuts[node];
    if (offset < 0) this.visit(2 * node, start, middle, targets, target, limit);
    else this.visit(2 * node + 1, middle, end, targets, target, limit);
    if (this.count === this.found.length && Math.abs(offset) >= this.distances[this.count - 1]) return;
    if (offset < 0) this.visit(2 * node + 1, middle, end, targets, target, limit);
    else this.visit(2 * node, start, middle, targets, target, limit);
  }

  private offer(index: number, away: number): void {
    const { found, distances } = this;
    if (this.count < found.length) this.count++;
    else if (away >= distances[this.count - 1]) return;
    let place = this.count - 1;
    for (; place > 0 && distances[place - 1] > away; place--) {
      found[place] = found[place - 1];
      distances[place] = distances[place - 1];
    }
    found[place] = index;
    distances[place] = away;
  }

  private build(node: number, start: number, end: number): void {
    const { coordinates, order } = this;
    if (end - start <= LEAF_SIZE) {
      this.lowestIndex[node] = order.subarray(start, end).sort()[0];
      return;
    }
    const spans = [0, 1, 2].map((axis) => {
      let [low, high] = [Number.POSITIVE_INFINITY, Number.NEGATIVE_INFINITY];
      for (let entry = start; entry < end; entry++) {
        low = Math.min(low, coordinates[3 * order[entry] + axis]);
        high = Math.max(high, coordinates[3 * order[entry] + axis]);
      }
      return high - low;
    });
    const axis = Math.max(0, spans.indexOf(Math.max(...spans)));
    const middle = (start + end) >> 1;
    order.subarray(start, end).sort((a, b) => coordinates[3 * a + axis] - coordinates[3 * b + axis]);
    this.axes[node] = axis;
    this.cuts[node] = coordinates[3 * order[middle] + axis];
    this.build(2 * node, start, middle);
    this.build(2 * node + 1, middle, end);
    this.lowestIndex[node] = Math.min(this.lowestIndex[2 * node], this.lowestIndex[2 * node + 1]);
  }
}

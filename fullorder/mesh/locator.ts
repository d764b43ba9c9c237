import Flatbush from "flatbush";
import { listAt } from "../../numerics/index-lists.js";
import { Element } from "./elements.js";
import { AXES, axesOf, cellCount, lengthTolerance, type Mesh, type Point } from "./mesh.js";
import { shapeOf, shapeSlopes } from "./shapes.js";

const NEWTON_STEPS = 12;

export interface Location {
  readonly cell: number;
  readonly nodes: Int32Array;
  /** The values of the nodes' shape functions at the point. */
  readonly weights: Float64Array;
}

/** Finds the cell that holds a point. A point on the outline is inside. */
export class Locator {
  private readonly tolerance: number;
  private readonly element: Element;
  private readonly gradients: Float64Array = new Float64Array(24);
  private index: Flatbush | undefined;

  constructor(private readonly mesh: Mesh) {
    this.tolerance = lengthTolerance(mesh);
    this.element = new Element(mesh);
  }

  locate(point: Point): Location | undefined {
    const { mesh, tolerance } = this;
    const { starts, indices } = mesh.cells;
    for (const cell of this.candidates(point)) {
      let [low, high] = [Infinity, -Infinity];
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
        low = Math.min(low, mesh.z[indices[entry]]);
        high = Math.max(high, mesh.z[indices[entry]]);
      }
      const weights =
        point[2] > high + tolerance || point[2] < low - tolerance ? undefined : this.weightsIn(cell, point);
      if (weights) return { cell, nodes: listAt(mesh.cells, cell), weights };
    }
    return undefined;
  }

  /** The cells whose boxes hold the point; in 3D, at any height. */
  candidates([x, y, z]: Point): number[] {
    const { tolerance } = this;
    const second = axesOf(this.mesh.geometry)[1] === "y" ? y : z;
    this.index ??= this.buildIndex();
    return this.index.search(x - tolerance, second - tolerance, x + tolerance, second + tolerance);
  }

  /** The shape functions at a point, if the cell holds it. Newton inverts the mapping, in one step for a simplex. */
  weightsIn(cell: number, point: Point): Float64Array | undefined {
    const { mesh, gradients } = this;
    const shape = shapeOf(mesh, cell);
    const { offsets } = this.element.load(cell);
    const origin = mesh.cells.indices[mesh.cells.starts[cell]];
    const target = axesOf(mesh.geometry).map((axis) => point[AXES.indexOf(axis)] - mesh[axis][origin]);
    let at = target.map(() => 0.3);
    for (let step = 0; step < NEWTON_STEPS; step++) {
      const values = shape.values(at);
      const miss = target.map((aim, axis) =>
        values.reduce((rest, value, i) => rest - value * offsets[3 * i + axis], aim),
      );
      this.element.map(shapeSlopes(shape, at), gradients);
      if (Math.hypot(...miss) <= 1e-3 * this.tolerance) {
        const slack = (i: number): number => this.tolerance * Math.hypot(...gradients.subarray(3 * i, 3 * i + 3));
        return values.every((value, i) => value >= -slack(i)) ? Float64Array.from(values) : undefined;
      }
      // A reference coordinate is Σ φ·(its value at the corner), so its gradient follows from those of the φ.
      const changes = values.map((_, i) => miss.reduce((sum, part, axis) => sum + part * gradients[3 * i + axis], 0));
      at = at.map((old, axis) => changes.reduce((sum, change, i) => sum + change * shape.corners[i][axis], old));
    }
    return undefined;
  }

  private buildIndex(): Flatbush {
    const { mesh } = this;
    const { starts, indices } = mesh.cells;
    const [first, second] = axesOf(mesh.geometry).map((axis) => mesh[axis]);
    const boxes = new Flatbush(cellCount(mesh));
    for (let cell = 0; cell < cellCount(mesh); cell++) {
      let [left, low, right, high] = [Infinity, Infinity, -Infinity, -Infinity];
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) {
        left = Math.min(left, first[indices[entry]]);
        right = Math.max(right, first[indices[entry]]);
        low = Math.min(low, second[indices[entry]]);
        high = Math.max(high, second[indices[entry]]);
      }
      boxes.add(left, low, right, high);
    }
    boxes.finish();
    return boxes;
  }
}

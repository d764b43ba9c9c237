import type { Aquifer } from "../aquifer.js";
import { FiniteElements, MOST_PAIRS } from "../grid/finite-elements.js";
import { Element } from "../mesh/elements.js";
import { AXES, axesOf, cellCount, centre } from "../mesh/mesh.js";
import { scaledByConductivity } from "../varying.js";

/** A cell's Darcy flux along the mesh's own axes. Its `values` are the nodes' heads, then their concentrations. */
export interface CellFlux {
  readonly dimension: number;
  /** Whether it depends on neither the state nor time. */
  readonly isConstant: boolean;
  value(cell: number, values: Float64Array, time: number, out: Float64Array): void;
  /** Writes the derivative of one component by each value. `flux` is the result of `value`. */
  gradient(cell: number, values: Float64Array, axis: number, flux: Float64Array, out: Float64Array): void;
}

/** Calls `visit` for each pair i < j of a cell's corners, with its place among them and the share that walls leave open. */
export function pairVisitor(
  { grid }: Aquifer,
  openness: Float64Array,
): (cell: number, visit: (i: number, j: number, k: number, open: number) => void) => void {
  const pairs = new Int32Array(MOST_PAIRS);
  const { starts } = grid.mesh.cells;
  const walled = grid instanceof FiniteElements && openness.some((share) => share < 1) ? grid : undefined;
  return (cell, visit) => {
    const count = starts[cell + 1] - starts[cell];
    walled?.pairsOf(cell, pairs);
    for (let i = 0, k = 0; i < count; i++)
      for (let j = i + 1; j < count; j++, k++) visit(i, j, k, walled ? openness[pairs[k]] : 1);
  };
}

/** q = Σ F·d / volume over the cell's own links, which is exact for a uniform flux and as consistent as they are. */
export function darcyFlux(aquifer: Aquifer, openness: Float64Array): CellFlux {
  const { grid, buoyancy, thickening, physics } = aquifer;
  const { mesh } = grid;
  const { starts, indices } = mesh.cells;
  const dimension = axesOf(mesh.geometry).length;
  const fields = physics === "flow" ? 1 : 2;
  const slopes = new Float64Array(dimension * fields * indices.length);
  const element = new Element(mesh);
  const conductances = new Float64Array(MOST_PAIRS);
  const visitPairs = pairVisitor(aquifer, openness);
  const factorOf = scaledByConductivity(aquifer, (cell, tensors) => {
    const { count, offsets, measure } = element.load(cell);
    slopes.fill(0, fields * dimension * starts[cell], fields * dimension * starts[cell + 1]);
    element.conductances(tensors, 6 * cell, conductances);
    visitPairs(cell, (i, j, k, open) => {
      const weight = (buoyancy * (mesh.z[indices[starts[cell] + i]] - mesh.z[indices[starts[cell] + j]])) / 2;
      for (let axis = 0; axis < dimension; axis++) {
        const row = fields * (dimension * starts[cell] + axis * count);
        const share = (open * conductances[k] * (offsets[3 * j + axis] - offsets[3 * i + axis])) / measure;
        slopes[row + i] += share;
        slopes[row + j] -= share;
        if (fields === 1) continue;
        slopes[row + count + i] += share * weight;
        slopes[row + count + j] += share * weight;
      }
    });
  });

  function viscosity(count: number, values: Float64Array): number {
    let sum = 0;
    if (thickening !== 0) for (let i = count; i < 2 * count; i++) sum += values[i];
    return 1 + (thickening * sum) / count;
  }

  return {
    dimension,
    isConstant: false,
    value(cell: number, values: Float64Array, _time: number, out: Float64Array): void {
      const count = starts[cell + 1] - starts[cell];
      const mobility = factorOf(cell) / viscosity(count, values);
      for (let axis = 0, row = fields * dimension * starts[cell]; axis < dimension; axis++, row += fields * count) {
        let sum = 0;
        for (let i = 1; i < count; i++) sum += slopes[row + i] * (values[i] - values[0]);
        for (let i = count; i < fields * count; i++) sum += slopes[row + i] * values[i];
        out[axis] = sum * mobility;
      }
    },
    gradient(cell: number, values: Float64Array, axis: number, flux: Float64Array, out: Float64Array): void {
      const count = starts[cell + 1] - starts[cell];
      const factor = factorOf(cell);
      const mobility = 1 / viscosity(count, values);
      const row = fields * (dimension * starts[cell] + axis * count);
      for (let i = 0; i < fields * count; i++)
        out[i] = (factor * slopes[row + i] - (i < count ? 0 : (thickening * flux[axis]) / count)) * mobility;
    },
  };
}

/** q = θ·v at the cell's centre. */
export function givenFlux({ grid: { mesh }, materials, velocity }: Aquifer): CellFlux {
  const components = axesOf(mesh.geometry).map((axis) => velocity[AXES.indexOf(axis)]);
  return {
    dimension: components.length,
    isConstant: velocity.every(({ dependsOnTime }) => !dependsOnTime),
    value(cell: number, _values: Float64Array, time: number, out: Float64Array): void {
      const [x, y, z] = centre(mesh, cell);
      for (let axis = 0; axis < components.length; axis++)
        out[axis] = materials.porosity[cell] * components[axis].at(x, y, z, time);
    },
    gradient(_cell: number, _values: Float64Array, _axis: number, _flux: Float64Array, out: Float64Array): void {
      out.fill(0);
    },
  };
}

/** x, y and z of every cell's flux, from each field's values at the nodes. */
export function fluxField(
  { grid: { mesh } }: Aquifer,
  flux: CellFlux,
  fields: readonly Float64Array[],
  time: number,
): Float64Array {
  const { starts, indices } = mesh.cells;
  const places = axesOf(mesh.geometry).map((axis) => AXES.indexOf(axis));
  const result = new Float64Array(3 * cellCount(mesh));
  const [values, local] = [new Float64Array(16), new Float64Array(3)];
  for (let cell = 0; 3 * cell < result.length; cell++) {
    for (let field = 0, k = 0; field < fields.length; field++) {
      for (let entry = starts[cell]; entry < starts[cell + 1]; entry++) values[k++] = fields[field][indices[entry]];
    }
    flux.value(cell, values, time, local);
    for (let axis = 0; axis < places.length; axis++) result[3 * cell + places[axis]] = local[axis];
  }
  return result;
}

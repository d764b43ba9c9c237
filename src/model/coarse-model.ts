import Flatbush from "flatbush";
import type { Weighted } from "../../fullorder/grid/grid.js";
import { axesOf, nodePoint, type Point } from "../../fullorder/mesh/mesh.js";
import { indexLists } from "../../numerics/index-lists.js";
import type { CoarseTask } from "../../rom/adaptive/plan.js";
import { InputError } from "../errors.js";
import { buildSetup, type Setup } from "./setup.js";
import type { Site } from "./site.js";

// As a mere direction its solution may be as rough as its own mesh makes it. Two-grid measures a small error on it.
const [DIRECTION_TOLERANCE, TWO_GRID_TOLERANCE] = [1e-3, 1e-6];
const NEIGHBOURS = 64;

/** The same model with longer cells and steps, as `adaptive.coarse` asks. */
export function coarseTask(fine: Setup): CoarseTask {
  const { factor, steps } = fine.adaptive.coarse;
  const { site, model } = factor === 1 ? fine : coarsened(fine, factor);
  const { unknowns, aquifer } = fine.model;
  const siteCount = aquifer.grid.positions.x.length;
  const interpolate = interpolator(site);
  const rows = Array.from({ length: unknowns.count }, (_, place): Weighted => {
    // Wells follow the sites, in both models.
    const same = factor === 1 || place >= siteCount;
    const twin = Int32Array.of(place + model.unknowns.count - unknowns.count);
    return same ? { sites: twin, weights: Float64Array.of(1) } : interpolate(nodePoint(unknowns.positions, place));
  });
  const { starts, indices } = indexLists(rows.map(({ sites }) => sites));
  const weights = new Float64Array(indices.length);
  for (const [place, row] of rows.entries()) weights.set(row.weights, starts[place]);
  const { schedule, solver } = fine;
  const rough = fine.adaptive.indicator === "two-grid" ? TWO_GRID_TOLERANCE : DIRECTION_TOLERANCE;
  return {
    problem: { ...model.problem, outputs: [] },
    times: Float64Array.from(steps, (step) => schedule.times[step]),
    settings: {
      ...solver,
      tolerance: Math.max(solver.tolerance, rough),
      scheme: schedule.scheme,
      jumps: schedule.jumps,
    },
    fineSteps: steps,
    refined(state: Float64Array): Float64Array {
      const result = new Float64Array(fine.model.problem.initial.length);
      for (let field = 0, at = 0; field < model.problem.fields.length; field++) {
        const first = field * model.unknowns.count;
        for (let place = 0; place < unknowns.count; place++, at++)
          for (let entry = starts[place]; entry < starts[place + 1]; entry++)
            result[at] += weights[entry] * state[first + indices[entry]];
      }
      return result;
    },
  };
}

function coarsened({ definition }: Setup, factor: number): Setup {
  try {
    return buildSetup(definition, undefined, factor);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(
      error.diagnostics.map((diagnostic) => ({
        ...diagnostic,
        cause: `on the coarse mesh, ${diagnostic.cause}`,
        remedy: "Lower adaptive.coarse.factor: 1 keeps the mesh. Or use the indicator augmented-residual.",
      })),
    );
  }
}

/** A point outside the mesh, as beyond a curved surface, takes the value of the nearest site. */
function interpolator({ mesh, grid, locator }: Site): (point: Point) => Weighted {
  const { positions } = grid;
  const second = axesOf(mesh.geometry)[1] === "y" ? 1 : 2;
  let index: Flatbush | undefined;
  const nearest = (point: Point): number => {
    if (!index) {
      index = new Flatbush(positions.x.length);
      for (const [site, x] of positions.x.entries()) index.add(x, nodePoint(positions, site)[second]);
      index.finish();
    }
    const distance = (site: number): number =>
      Math.hypot(...nodePoint(positions, site).map((own, axis) => own - point[axis]));
    return index
      .neighbors(point[0], point[second], NEIGHBOURS)
      .reduce((best, site) => (distance(site) < distance(best) ? site : best));
  };
  return (point) => {
    const location = locator.locate(point);
    return location
      ? grid.interpolation(location)
      : { sites: Int32Array.of(nearest(point)), weights: Float64Array.of(1) };
  };
}

import { nodePoint } from "../../fullorder/mesh/mesh.js";
import { fieldStarts } from "../../numerics/problem.js";
import type { FailureReason } from "../../numerics/solve/settings.js";
import { coefficientStarts, type TrialSpace } from "../../rom/trial-space.js";
import { SolveError } from "../errors.js";
import type { Run } from "../execution/run.js";
import type { Setup } from "../model/setup.js";
import { coordinatesOf, describePoint } from "../model/site.js";
import { withUnit } from "../wording.js";

const EXPLANATIONS: Record<FailureReason, [cause: string, remedy: string]> = {
  singular: [
    "the equations do not determine the solution",
    "Check that water and solute can reach and leave that place.",
  ],
  "not finite": ["a value became infinite or undefined", "Check the formulas that apply there at that time."],
  diverged: [
    "the iterations diverged",
    "Check the rates and their units. For a sharp front, refine the mesh or set solver.stabilization.",
  ],
  "too slow": [
    "the iterations did not converge",
    "Raise solver.maxIterations, shorten the step, or refine the mesh there.",
  ],
};

/** Why a run stopped, if it did. `space` is given for a surrogate's run. */
export function solveErrorOf(
  setup: Setup,
  { failure: error }: Pick<Run, "failure">,
  space?: TrialSpace,
  advice: string = "Train it on more of the run, or with other numbers of modes.",
): SolveError | undefined {
  if (!error) return undefined;
  const { problem, aquifer, unknowns } = setup.model;
  const { reason, unknown } = error.failure;
  const starts = space ? coefficientStarts(space) : fieldStarts(problem.fields);
  const index = starts.findLastIndex((start) => start <= unknown);
  const field = problem.fields[index].name;
  const [cause, remedy] = EXPLANATIONS[reason];
  const when =
    setup.schedule.scheme === "steady"
      ? "to find a steady state"
      : `after time ${withUnit(error.time, setup.units.time ?? "")}`;
  if (space) {
    return new SolveError(
      `The surrogate failed ${when}: ${cause}, most of all in ${field}.\n  ${advice}`,
      error.time,
      field,
    );
  }
  const { mesh } = aquifer.grid;
  const site = unknown - starts[index];
  const point = nodePoint(unknowns.positions, site);
  const well = aquifer.wells[site - aquifer.grid.positions.x.length];
  const place = `${well ? `in well ${well.name}, ` : ""}at ${describePoint(mesh, point)}`;
  const message = `The full model failed ${when}: ${cause}, most of all in ${field} ${place}.\n  ${remedy}`;
  return new SolveError(message, error.time, field, coordinatesOf(mesh, point));
}

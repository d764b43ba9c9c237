import { basename } from "node:path";
import { columnsOf } from "../../../numerics/dense/matrix.js";
import { SolveError } from "../../errors.js";
import type { KeptStates } from "../../execution/kept-states.js";
import { FIELD_DIMENSIONS } from "../../model/observations.js";
import type { Setup } from "../../model/setup.js";
import { DIMENSIONS, type Dimension, unitLabel } from "../../model/units.js";
import type { Outcome, Recording } from "../../studies/outcome.js";
import type { Solution } from "../../studies/results.js";
import { namedFields } from "../../studies/runs.js";
import type { Trained } from "../../studies/trained.js";
import { VERSION } from "../../version.js";
import type { ReportBudget, ReportData, ReportField, ReportMesh, ReportSurrogate } from "../data.js";
import { renderReport } from "../render.js";
import { setupTables } from "./setup-tables.js";

const LEADING_MODES = 4;
const BUDGET_DIMENSIONS: Record<ReportBudget["name"], [amount: Dimension, rate: Dimension]> = {
  water: [DIMENSIONS.volume, DIMENSIONS.volumeRate],
  solute: [DIMENSIONS.mass, DIMENSIONS.massRate],
};

/** `solution` and `recording` are those of the outcome's leading run: the full model's, if it ran. */
export function reportOf(outcome: Outcome, solution: Solution, recording: Recording): string {
  const { setup, full, reduced, trained, failure } = outcome;
  const { units, schedule } = setup;
  const { times } = solution;
  const steady = schedule.scheme === "steady";
  const data: ReportData = {
    title: setup.name,
    description: setup.entries.description,
    modelFile: basename(setup.definition.file),
    version: VERSION,
    created: new Date().toISOString(),
    lengthUnit: units.length ?? "",
    timeUnit: units.time ?? "",
    steady,
    failure: failure === undefined ? undefined : describeFailure(failure),
    warnings: [...outcome.warnings],
    setup: setupTables(setup),
    mesh: meshOf(setup),
    frameTimes: steady ? [0] : [0, ...Array.from(recording.frames.states.keys(), (step) => times[step])],
    fields: fieldsOf(outcome, recording, times.length),
    times,
    observations: setup.observations.map(({ output: { name }, label, dimension, at }) => ({
      name,
      label,
      unit: unitLabel(units, dimension),
      at: at && [...at],
      full: full?.solution.observations[name],
      reduced: reduced && padded(reduced.solution.observations[name], times.length),
    })),
    budgets: recording.budget.budgets().map(({ name, closure, lines }) => ({
      name,
      closure,
      amountUnit: unitLabel(units, BUDGET_DIMENSIONS[name][0]),
      rateUnit: unitLabel(units, BUDGET_DIMENSIONS[name][1]),
      lines: lines.map(({ rateIn, rateOut, ...totals }) => ({
        ...totals,
        netRate: rateIn.map((rate, i) => rate - rateOut[i]),
      })),
    })),
    surrogate: trained && surrogateOf(trained),
    seconds: { full: full?.seconds, reduced: reduced?.seconds },
  };
  return renderReport(data);
}

function describeFailure(failure: unknown): string {
  if (failure instanceof SolveError) return failure.message.replace(/\n\s*/g, " ");
  return failure instanceof Error && failure.name !== "AbortError" ? failure.message : "The run was interrupted.";
}

/** A surrogate that failed has no values for the later steps. */
function padded(series: Float64Array, length: number): Float64Array {
  return new Float64Array(length).map((_, i) => series[i] ?? Number.NaN);
}

function meshOf({ model, boundaries }: Setup): ReportMesh {
  const { x, z, triangles } = model.aquifer.elements.mesh;
  return {
    axes: ["x", "z"],
    coordinates: new Float64Array(2 * x.length).map((_, i) => (i % 2 === 0 ? x : z)[i >> 1]),
    triangles,
    boundaries: boundaries.map(({ name, nodes, edges }) => {
      const onEdges = new Set(edges.flat());
      return { name, edges: Int32Array.from(edges.flat()), nodes: nodes.filter((node) => !onEdges.has(node)) };
    }),
  };
}

function fieldsOf({ setup, full, comparison }: Outcome, recording: Recording, steps: number): ReportField[] {
  const statesOf = ({ initial, states }: KeptStates): Float64Array[] =>
    setup.schedule.scheme === "steady" && states.size > 0 ? [...states.values()] : [initial, ...states.values()];
  const errors = comparison?.errors();
  return Object.entries(FIELD_DIMENSIONS).map(([name, dimension], field) => {
    const frames = (kept: KeptStates): Float64Array[] => statesOf(kept).map((state) => namedFields(setup, state)[name]);
    return {
      name,
      unit: unitLabel(setup.units, dimension),
      full: full && frames(recording.frames),
      reduced: full ? comparison && frames(comparison.frames) : frames(recording.frames),
      bounds: name === "concentration" ? recording.health.excursions() : undefined,
      error: comparison && errors && { ...errors[name], series: padded(comparison.series(field), steps) },
    };
  });
}

function surrogateOf({ setup, reduction, singularValues, snapshots, until, seconds }: Trained): ReportSurrogate {
  return {
    snapshots,
    trainedUntil: until,
    trainSeconds: seconds,
    tolerance: setup.reduction.tolerance,
    bases: reduction.space.fields.map(({ modes }, field) => ({
      field: setup.model.problem.fields[field].name,
      modes: modes.columns,
      singularValues: singularValues[field],
      leadingModes: columnsOf(modes).slice(0, LEADING_MODES),
    })),
  };
}

import { columnsOf } from "../../../numerics/dense/matrix.js";
import { indexLists } from "../../../numerics/index-lists.js";
import { modesInUse } from "../../../rom/kinds.js";
import { SolveError } from "../../errors.js";
import type { KeptStates } from "../../execution/kept-states.js";
import type { PlacedBoundary } from "../../model/boundaries.js";
import { FIELD_DIMENSIONS } from "../../model/observations.js";
import type { Setup } from "../../model/setup.js";
import { DIMENSIONS, type Dimension, unitLabel } from "../../model/units.js";
import type { Outcome, Recording } from "../../studies/outcome.js";
import type { Solution } from "../../studies/results.js";
import type { Trained } from "../../studies/trained.js";
import type { ReportBoundary, ReportBudget, ReportData, ReportField, ReportSurrogate } from "../data.js";
import { renderReport } from "../render.js";
import { courseOf } from "./course.js";
import { headingOf, trainingOf } from "./origins.js";
import { setupTables } from "./setup-tables.js";
import { timeUnitOf } from "./written-units.js";

const LEADING_MODES = 4;
const BUDGET_DIMENSIONS: Record<ReportBudget["name"], [amount: Dimension, rate: Dimension]> = {
  water: [DIMENSIONS.volume, DIMENSIONS.volumeRate],
  solute: [DIMENSIONS.mass, DIMENSIONS.massRate],
};

/** `solution` and `recording` are those of the outcome's leading run: the full model's, if it ran. */
export function reportOf(outcome: Outcome, solution: Solution, recording: Recording): string {
  const { setup, full, reduced, trained, failure } = outcome;
  const { units, schedule } = setup;
  const { unit: timeUnit, scale: timeScale } = timeUnitOf(setup);
  const times = solution.times.map((time) => time / timeScale);
  const steady = schedule.scheme === "steady";
  const data: ReportData = {
    ...headingOf(setup),
    lengthUnit: units.length ?? "",
    timeUnit,
    timeScale,
    steady,
    failure: failure === undefined ? undefined : describeFailure(failure),
    warnings: [...outcome.warnings],
    setup: setupTables(setup),
    mesh: setup.site.mesh,
    boundaries: setup.boundaries.map((boundary) => boundaryOf(setup, boundary)),
    wells: setup.model.aquifer.wells.map(({ name, at, screen }) => ({
      name,
      at,
      screen: setup.site.mesh.geometry === "plan" ? undefined : screen,
    })),
    frameTimes: steady ? [0] : [0, ...Array.from(recording.frames.states.keys(), (step) => times[step])],
    fields: fieldsOf(outcome, recording, times.length),
    times,
    observations: setup.observations.map(({ name, label, dimension, at }) => ({
      name,
      label,
      unit: unitLabel(units, dimension),
      at,
      full: full?.solution.observations[name],
      reduced: reduced && padded(reduced.solution.observations[name], times.length),
    })),
    budgets: (recording.sampled ? [] : recording.budget.budgets()).map(({ name, closure, lines }) => ({
      name,
      closure,
      amountUnit: unitLabel(units, BUDGET_DIMENSIONS[name][0]),
      rateUnit: unitLabel(units, BUDGET_DIMENSIONS[name][1]),
      lines: lines.map(({ rateIn, rateOut, ...totals }) => ({
        ...totals,
        netRate: rateIn.map((rate, i) => rate - rateOut[i]),
      })),
    })),
    surrogate: trained && surrogateOf(trained, outcome, timeScale),
    course: outcome.course && courseOf(setup, outcome.course, times),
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

function boundaryOf({ site: { mesh } }: Setup, { name, selection, support, barrier }: PlacedBoundary): ReportBoundary {
  const lines = barrier?.lines ?? selection.lines;
  const nodes = lines || (support?.pieces.length && support.kind !== "points") ? new Int32Array() : selection.nodes();
  const isAreal = mesh.geometry === "plan" && support?.kind === "surface";
  const chosen = new Set(nodes);
  const faces = support
    ? support.pieces
    : selection.outline().filter((face) => face.nodes.every((node) => chosen.has(node)));
  const hasFaces = !lines && !isAreal && support?.kind !== "points";
  return {
    name,
    lines,
    nodes,
    faces: indexLists(hasFaces ? faces.map((face) => face.nodes) : []),
    cells: Int32Array.from(isAreal ? support.pieces : [], ({ cell }) => cell),
  };
}

function fieldsOf({ setup, full, comparison, estimate }: Outcome, recording: Recording, steps: number): ReportField[] {
  const statesOf = ({ initial, states }: KeptStates): Float64Array[] =>
    setup.schedule.scheme === "steady" && states.size > 0 ? [...states.values()] : [initial, ...states.values()];
  const errors = comparison?.errors();
  return setup.model.unknowns.fields.map((name, field) => {
    const frames = (kept: KeptStates): Float64Array[] =>
      statesOf(kept).map((state) => setup.model.nodalFields(state)[name]);
    return {
      name,
      unit: unitLabel(setup.units, FIELD_DIMENSIONS[name]),
      full: full && frames(recording.frames),
      reduced: full ? comparison && frames(comparison.frames) : frames(recording.frames),
      bounds: name === "concentration" ? recording.health.excursions() : undefined,
      estimate: estimate?.[name],
      error: comparison && errors && { ...errors[name], series: padded(comparison.series(field), steps) },
    };
  });
}

function surrogateOf(trained: Trained, outcome: Outcome, timeScale: number): ReportSurrogate {
  const { setup, reduction, singularValues, until, seconds } = trained;
  return {
    ...trainingOf(trained, outcome.setup),
    isNew: outcome.isNew,
    trainedUntil: until / timeScale,
    trainSeconds: seconds,
    tolerance: setup.reduction.tolerance,
    windows: reduction.kind === "windowed" ? reduction.windows.length : undefined,
    bases: reduction.space.fields.map(({ modes }, field) => ({
      field: setup.model.problem.fields[field].name,
      modes: modesInUse(reduction)[field],
      singularValues: singularValues[field],
      leadingModes: columnsOf(modes)
        .slice(0, LEADING_MODES)
        .map((mode) => setup.site.grid.atNodes(mode)),
    })),
  };
}

import { shownFieldsOf } from "../../../fullorder/field-names.js";
import { columnsOf } from "../../../numerics/dense/matrix.js";
import { modesInUse } from "../../../rom/kinds.js";
import { SolveError } from "../../errors.js";
import type { KeptStates } from "../../execution/kept-states.js";
import { FIELD_DIMENSIONS } from "../../model/observations.js";
import { DIMENSIONS, type Dimension, unitLabel } from "../../model/units.js";
import type { RecordedBudget } from "../../studies/budget-recorder.js";
import type { Outcome, Recording } from "../../studies/outcome.js";
import type { Solution } from "../../studies/results.js";
import type { Trained } from "../../studies/trained.js";
import type { ReportData, ReportField, ReportSurrogate } from "../data.js";
import { renderReport } from "../render.js";
import { courseOf } from "./course.js";
import { mapDataOf } from "./map-data.js";
import { headingOf, trainingOf } from "./origins.js";
import { setupTables } from "./setup-tables.js";
import { timeUnitOf } from "./written-units.js";

const LEADING_MODES = 4;
const BUDGET_DIMENSIONS: Record<RecordedBudget["quantity"], [amount: Dimension, rate: Dimension]> = {
  water: [DIMENSIONS.volume, DIMENSIONS.volumeRate],
  solute: [DIMENSIONS.mass, DIMENSIONS.massRate],
  heat: [DIMENSIONS.energy, DIMENSIONS.power],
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
    ...mapDataOf(setup),
    timeUnit,
    timeScale,
    steady,
    failure: failure === undefined ? undefined : describeFailure(failure),
    warnings: [...outcome.warnings],
    setup: setupTables(setup),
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
    budgets: (recording.sampled ? [] : recording.budget.budgets()).map(({ title, quantity, closure, lines }) => ({
      name: title,
      closure,
      amountUnit: unitLabel(units, BUDGET_DIMENSIONS[quantity][0]),
      rateUnit: unitLabel(units, BUDGET_DIMENSIONS[quantity][1]),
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

function fieldsOf({ setup, full, comparison, estimate }: Outcome, recording: Recording, steps: number): ReportField[] {
  const statesOf = ({ initial, states }: KeptStates): Float64Array[] =>
    setup.schedule.scheme === "steady" && states.size > 0 ? [...states.values()] : [initial, ...states.values()];
  const errors = comparison?.errors();
  return shownFieldsOf(setup.model.aquifer).map((name, field) => {
    const frames = (kept: KeptStates): Float64Array[] =>
      statesOf(kept).map((state) => setup.model.nodalFields(state)[name]);
    return {
      name,
      unit: unitLabel(setup.units, FIELD_DIMENSIONS[name]),
      full: full && frames(recording.frames),
      reduced: full ? comparison && frames(comparison.frames) : frames(recording.frames),
      bounds: name === "concentration" || name === "temperature" ? recording.health.excursions() : undefined,
      estimate: estimate?.[name],
      error: comparison && errors?.[name] && { ...errors[name], series: padded(comparison.series(field), steps) },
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

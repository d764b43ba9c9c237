import { modelOf } from "../model/model.js";
import type { Outcome } from "./outcome.js";
import type { Summary } from "./results.js";
import { byField, modeCounts } from "./trained.js";

export function summarize(outcome: Outcome): Summary {
  const { setup, full, reduced, recording, trained, comparison, estimate, course, warnings } = outcome;
  const validation = trained?.validation;
  const unseen = outcome.isNew && validation ? validation.errors : [];
  const { nodes, steps, parameters } = modelOf(setup);
  const solution = (full ?? reduced)?.solution;
  const closures = recording?.budget.budgets().map(({ name, closure }) => [name, closure]) ?? [];
  const health = full && setup.model.unknowns.has("concentration") ? recording?.health : undefined;
  const tolerance = course ? setup.adaptive.tolerance : comparison && setup.reduction.tolerance;
  const saving = full && reduced && full.seconds - reduced.seconds;
  const summary: Summary = {
    nodes,
    steps,
    parameters,
    modes: course ? byField(setup, course.modes) : trained && modeCounts(trained),
    observations:
      solution &&
      Object.fromEntries(Object.entries(solution.observations).map(([name, series]) => [name, orNull(series.at(-1))])),
    seconds:
      (solution || trained) &&
      present({ full: full?.seconds, [course ? "adaptive" : "reduced"]: reduced?.seconds, train: trained?.seconds }),
    speedup: full && reduced && full.seconds / reduced.seconds,
    breakEven: trained && saving !== undefined ? (saving > 0 ? Math.ceil(trained.seconds / saving) : null) : undefined,
    budget: full && Object.fromEntries(closures),
    undershoot: health?.excursions()?.undershoot,
    overshoot: health?.excursions()?.overshoot,
    peclet: health && orNull(health.peclet),
    errors: comparison?.errors(),
    estimate: estimate && byField(setup, Object.values(estimate).map(orNull)),
    updates: course?.updates,
    fullSteps: course?.fullSteps,
    fullRuns: trained?.fullRuns,
    validation: validation && { runs: validation.runs, nrmse: byField(setup, validation.errors.map(orNull)) },
    tolerance,
    toleranceMet:
      comparison && tolerance !== undefined ? Math.max(comparison.largestNrmse(), ...unseen) <= tolerance : undefined,
    warnings,
  };
  return present(summary);
}

function orNull(value: number | undefined): number | null {
  return value !== undefined && Number.isFinite(value) ? value : null;
}

function present<Entries extends object>(entries: Entries): Entries {
  return Object.fromEntries(Object.entries(entries).filter(([, value]) => value !== undefined)) as Entries;
}

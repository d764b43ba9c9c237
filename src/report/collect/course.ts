import { isSteered } from "../../../rom/adaptive/plan.js";
import type { Setup } from "../../model/setup.js";
import type { Course } from "../../studies/adaptive-run.js";
import type { ReportCourse } from "../data.js";

/** `times` are those of the report. A run that was stopped may have looked beyond them. */
export function courseOf({ adaptive, model }: Setup, course: Course, times: Float64Array): ReportCourse {
  const { log, stretches, updates, fullSteps, ranges } = course;
  const timeOf = (step: number): number => times[Math.min(step, times.length) - 1] ?? 0;
  const [checks, estimates] = [
    log.checks.filter(({ step }) => step <= times.length),
    log.estimates.filter(({ step }) => step <= times.length),
  ];
  const sizes = log.switches.flatMap(({ step, modes }) => (modes ? { step, modes } : []));
  return {
    indicator: adaptive.indicator,
    isSteered: isSteered(adaptive),
    tolerance: adaptive.tolerance,
    updates,
    fullSteps,
    stretches: stretches.map(({ from, to }) => [timeOf(from), timeOf(to)]),
    checks: {
      times: Float64Array.from(checks, ({ step }) => timeOf(step)),
      values: Float64Array.from(checks, ({ value }) => value),
      thresholds: Float64Array.from(checks, ({ threshold }) => threshold),
    },
    updateTimes: sizes.map(({ step }) => timeOf(step)),
    estimateTimes: Float64Array.from(estimates, ({ step }) => timeOf(step)),
    fields: model.problem.fields.map(({ name }, field) => ({
      name,
      modes: sizes.map(({ modes }) => modes[field]),
      estimates: Float64Array.from(estimates, ({ errors }) => errors[field] / ranges[field]),
    })),
  };
}

import { axesOf } from "../../../fullorder/mesh/mesh.js";
import type { Digest } from "../../../numerics/sampling/digest.js";
import { modesInUse } from "../../../rom/kinds.js";
import type { EnsemblePlan } from "../../model/ensemble/plan.js";
import type { Setup } from "../../model/setup.js";
import { brief, counted } from "../../wording.js";
import type { FullRuns } from "../search/full-runs.js";
import { effortOf } from "../study.js";
import { byField } from "../trained.js";
import { errorInObservation, errorOf } from "./checks.js";
import type { Learner } from "./learner.js";
import type { MemberLog } from "./member-files.js";
import type { Members } from "./members.js";
import type { Ensemble, EnsembleSummary, MemberCheck } from "./results.js";
import type { Route } from "./route.js";
import type { Sensitivity } from "./sensitivity.js";
import { type FieldTally, type ObservationTally, timeAfter } from "./tallies.js";

// Of a probability: by this much the surrogate's error may widen its interval without a warning.
const NOTABLE_WIDENING = 0.1;

/** All that the files and the report tell of an ensemble. */
export interface Findings {
  readonly setup: Setup;
  readonly plan: EnsemblePlan;
  readonly result: Ensemble;
  /** By observation, at the last time. */
  readonly finals: readonly Digest[];
  readonly sensitivity?: Sensitivity;
  /** How often all the members were run, since the full model rejected some. */
  readonly passes: number;
}

/** One run through all the members. */
export interface Pass {
  /** From 1. */
  readonly number: number;
  readonly log: MemberLog;
  readonly observations: ObservationTally;
  readonly fields: FieldTally;
  readonly checks: readonly MemberCheck[];
}

interface Work {
  readonly start: number;
  readonly runs: FullRuns;
  readonly learner: Learner;
  readonly reduced: Members["reduced"];
}

export function findingsOf(
  setup: Setup,
  route: Route,
  pass: Pass,
  sensitivity: Sensitivity | undefined,
  work: Work,
): Findings {
  const { plan } = route;
  const { mesh } = setup.site;
  const { log, observations, fields, checks } = pass;
  const statistics = observations.statistics();
  const exceedance = observations.exceedance((name) => errorInObservation(checks, name));
  const last = observations.steps.length - 1;
  const summary: EnsembleSummary = {
    nodes: mesh.x.length,
    steps: setup.schedule.times.length,
    members: plan.members,
    fullMembers: observations.counts.full,
    failedMembers: observations.counts.failed,
    failures: log.failures,
    statistics: Object.fromEntries(Object.entries(statistics).map(([name, series]) => [name, series[last]])),
    exceedance: Object.fromEntries(
      Object.entries(exceedance).map(([name, series]) => [
        name,
        { atEnd: series[last].atTime, atAnyTime: series[last].byThen },
      ]),
    ),
    ...(sensitivity && {
      sensitivity: Object.fromEntries(
        setup.observations.map(({ name }, k) => [
          name,
          Object.fromEntries(sensitivity.groups.map((group, i) => [group, sensitivity.found[k][last].indices[i]])),
        ]),
      ),
    }),
    checks,
    ...verdictOf(setup, checks),
    ...costOf(setup, plan.members + (sensitivity?.runs ?? 0), work),
    warnings: [
      ...setup.warnings,
      ...plan.warnings,
      ...route.warnings,
      ...warningsOf(setup, route, pass, work),
      ...blurredRisks(plan, pass, exceedance),
    ],
  };
  const result: Ensemble = {
    summary,
    times: Float64Array.from(observations.steps, (step) => timeAfter(setup, step)),
    statistics,
    exceedance,
    coordinates: Object.fromEntries(axesOf(mesh.geometry).map((axis) => [axis, mesh[axis].slice()])),
    maps: fields.maps(),
  };
  const finals = observations.digests.map((series) => series[last]);
  return { setup, plan, result, finals, sensitivity, passes: pass.number };
}

/** A check that the full model cannot finish confirms nothing. */
function verdictOf(
  setup: Setup,
  checks: readonly MemberCheck[],
): Pick<EnsembleSummary, "errors" | "tolerance" | "toleranceMet"> {
  if (checks.length === 0) return {};
  const { tolerance } = setup.reduction;
  const errors = setup.model.problem.fields.map(({ name }) => ({
    nrmse: Math.max(...checks.map(({ nrmse }) => nrmse[name])),
  }));
  return {
    errors: byField(setup, errors),
    ...(tolerance !== undefined && { tolerance, toleranceMet: checks.every((check) => errorOf(check) <= tolerance) }),
  };
}

function costOf(
  setup: Setup,
  evaluations: number,
  { start, runs, learner, reduced }: Work,
): Pick<EnsembleSummary, "fullRuns" | "reducedRuns" | "modes" | "seconds" | "updates" | "speedup"> {
  if (!learner.trained) return effortOf(setup, start, runs);
  const effort = effortOf(setup, start, runs, { count: reduced.count, modes: modesInUse(learner.trained.reduction) });
  const { fitting, runs: trainingRuns } = learner.seconds;
  // Threads and runs kept from before shorten the time by the clock, and not the cost.
  const cost = Math.max(effort.seconds.study, runs.seconds + fitting + reduced.seconds);
  return {
    ...effort,
    updates: learner.rebuilds,
    seconds: { ...effort.seconds, reduced: reduced.seconds / reduced.count, train: fitting + trainingRuns },
    speedup: (evaluations * effort.seconds.full) / cost,
  };
}

function warningsOf(setup: Setup, { isFull, plan }: Route, { log, observations }: Pass, { learner }: Work): string[] {
  const { reduced, full } = observations.counts;
  const absent = setup.observations.flatMap(({ name }, k) => {
    const lacking = reduced + full - observations.digests[k][observations.steps.length - 1].count;
    return lacking === 0
      ? []
      : `${name} is absent at the end in ${counted(lacking, "member")}, which its statistics leave out, and which cross no threshold then.`;
  });
  return [
    !isFull && !learner.trained && "The full model fails where training begins, so every run is a full one.",
    log.failed.members > 0 &&
      `${log.failed.members} of ${plan.members} members failed. The statistics are those of the rest, and may be biased.`,
    log.failed.sensitivity > 0 &&
      `${counted(log.failed.sensitivity, "run")} for the Sobol indices failed, so those may be biased.`,
    ...absent,
  ].filter((warning) => warning !== false);
}

/** A tolerance is a share of a whole field's range, and can be coarse beside a limit in one well. */
function blurredRisks(
  { thresholds }: EnsemblePlan,
  { observations, checks }: Pass,
  blurred: Ensemble["exceedance"],
): string[] {
  const sharp = observations.exceedance(() => 0);
  const widthOf = (series: (typeof sharp)[string]): number => {
    const { low, high } = series[series.length - 1].byThen;
    return high - low;
  };
  return thresholds
    .filter(
      ({ name, kind }) => kind === "observation" && widthOf(blurred[name]) - widthOf(sharp[name]) > NOTABLE_WIDENING,
    )
    .map(
      ({ name, subject }) =>
        `The surrogate errs by about ${brief(errorInObservation(checks, subject), 2)} in ${subject}, which widens the interval of "${name}". Lower reduction.tolerance, or use --full.`,
    );
}

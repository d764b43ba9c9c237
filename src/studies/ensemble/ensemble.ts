import { join } from "node:path";
import { hashed } from "../../../numerics/sampling/hash.js";
import { latinPoints } from "../../../numerics/sampling/latin-points.js";
import { sobolPoints } from "../../../numerics/sampling/sobol-points.js";
import { writeAtomically } from "../../formats/files.js";
import { withOverrides } from "../../model/disk.js";
import { drawValues } from "../../model/ensemble/inputs.js";
import { type EnsemblePlan, readEnsemble } from "../../model/ensemble/plan.js";
import type { Model } from "../../model/model.js";
import type { Setup } from "../../model/setup.js";
import { type FullRuns, withFullRuns } from "../search/full-runs.js";
import type { StudyOptions } from "../study.js";
import { CheckChooser, errorOf, runChecks } from "./checks.js";
import { type Findings, findingsOf, type Pass } from "./findings.js";
import { Learner } from "./learner.js";
import { MemberLog } from "./member-files.js";
import { type Design, Members } from "./members.js";
import type { Ensemble } from "./results.js";
import { type Route, routeOf } from "./route.js";
import { sensitivityOf } from "./sensitivity.js";
import { writeTables } from "./tables.js";
import { FieldTally, ObservationTally } from "./tallies.js";

const MOST_PASSES = 3;

export interface EnsembleOptions extends StudyOptions {
  /** Replaces the model's number of members. */
  readonly members?: number;
}

/**
 * Monte Carlo over what the model leaves uncertain. It still returns if members fail, or if the full model does not
 * confirm them: see `summary.failedMembers` and `summary.toleranceMet`.
 */
export async function ensemble(model: Model, options: EnsembleOptions = {}): Promise<Ensemble> {
  const start = performance.now();
  const setup = withOverrides(model.setup, options.parameters);
  const route = routeOf(setup, readEnsemble(setup, options.members), options);
  return withFullRuns(setup, options, async (runs) => {
    const findings = await study(setup, route, runs, options, start);
    if (options.out !== undefined) {
      writeTables(options.out, findings);
      const { ensembleReport } = await import("../../report/ensemble/render.js");
      writeAtomically(join(options.out, "report.html"), [ensembleReport(findings)]);
    }
    return findings.result;
  });
}

async function study(
  setup: Setup,
  route: Route,
  runs: FullRuns,
  options: StudyOptions,
  start: number,
): Promise<Findings> {
  const { plan } = route;
  const { tolerance = Infinity } = setup.reduction;
  const learner = new Learner(setup, plan, runs, options);
  learner.trained = route.given;
  if (!route.isFull && !route.given) await learner.train();
  const members = new Members(setup, runs, learner, options);
  const design = designOf(plan, setup.definition.seed);

  const runPass = async (number: number): Promise<Pass> => {
    const log = new MemberLog(setup, options.out);
    const [observations, fields] = [new ObservationTally(setup, plan), new FieldTally(setup, plan)];
    const chooser = new CheckChooser(setup, plan, hashed(setup.definition.seed, number));
    try {
      for await (const member of members.of(design))
        for (const keeper of [log, observations, fields, chooser]) keeper.add(member);
    } finally {
      log.flush();
    }
    return {
      number,
      log,
      observations,
      fields,
      checks: await runChecks(setup, chooser.chosen(), runs, learner, options),
    };
  };

  try {
    let pass = await runPass(1);
    // If the estimate has let one poor member pass, it may have let others.
    while (pass.number < MOST_PASSES && pass.checks.some((check) => errorOf(check) > tolerance)) {
      learner.distrust();
      await learner.rebuild();
      pass = await runPass(pass.number + 1);
    }
    const { log } = pass;
    const sensitivity =
      plan.sensitivityRows > 0
        ? await sensitivityOf(setup, plan, members, (member) => log.addFailure(member, "sensitivity"))
        : undefined;
    log.finish();
    return findingsOf(setup, route, pass, sensitivity, { start, runs, learner, reduced: members.reduced });
  } finally {
    await members.close();
  }
}

function designOf({ members, sampling, inputs, mapSteps }: EnsemblePlan, seed: number): Design {
  const pointAt = sampling === "sobol" ? sobolPoints(inputs.length)(seed) : latinPoints(members, inputs.length, seed);
  return { stage: "members", count: members, steps: mapSteps, valuesAt: (index) => drawValues(inputs, pointAt(index)) };
}

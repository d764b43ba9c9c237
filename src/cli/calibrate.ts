import type { Model } from "../model/model.js";
import { unitLabel } from "../model/units.js";
import { parameterUnitOf } from "../report/collect/written-units.js";
import { calibrate } from "../studies/calibration/calibrate.js";
import type { StudyOptions } from "../studies/study.js";
import { brief, counted, withUnit } from "../wording.js";
import type { StudyReply } from "./studies.js";

const MOST_ROWS = 30;

export async function calibrateCommand(model: Model, options: StudyOptions): Promise<StudyReply> {
  const { setup } = model;
  const summary = await calibrate(model, options);
  const { parameters, intervals, unidentified, posterior, rmseByObservation } = summary;
  const estimates = Object.entries(intervals).map(([name, interval]) => {
    const { unit, scale } = parameterUnitOf(setup, name);
    const ends = interval.map((end) => brief(end / scale, 4)).join(" to ");
    const doubt = unidentified.includes(name) ? ", not identified" : "";
    return [name, `${withUnit(Number(parameters[name]) / scale, unit, 5)} (95%: ${ends})${doubt}`];
  });
  const measured = setup.observations.filter(({ name }) => Object.hasOwn(rmseByObservation, name));
  const units = new Set(measured.map(({ dimension }) => unitLabel(setup.units, dimension)));
  const rmse = units.size === 1 ? `RMSE ${withUnit(summary.rmse, [...units][0], 3)}, ` : "";
  const marginals = Object.values(posterior?.parameters ?? {});
  const rhat = Math.max(...marginals.map((each) => each.rhat));
  const effective = Math.round(Math.min(...marginals.map((each) => each.effectiveSamples)));
  const rows = [
    ...estimates.slice(0, MOST_ROWS),
    ...(estimates.length > MOST_ROWS ? [["…", `${estimates.length - MOST_ROWS} more in parameters.csv`]] : []),
    [
      "misfit",
      `${rmse}weighted squares ${brief(summary.objective, 4)}, over ${counted(summary.measurements, "measurement")}`,
    ],
    ...(posterior
      ? [["posterior", `${posterior.samples} draws, ${effective} or more effective, R-hat up to ${brief(rhat, 4)}`]]
      : []),
  ];
  const remedy = posterior
    ? "Raise calibration.samples, or start from the estimates."
    : "Start from the estimates with --set, or vary fewer parameters.";
  return {
    summary,
    rows,
    shortfall: summary.converged ? undefined : `The calibration has not converged.\n  ${remedy}`,
  };
}

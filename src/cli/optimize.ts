import type { Model } from "../model/model.js";
import { readOptimization } from "../model/optimization.js";
import { parameterUnitOf } from "../report/collect/written-units.js";
import { optimize } from "../studies/optimization/optimize.js";
import { shortfallOf, unitOfFormula } from "../studies/optimization/statements.js";
import type { StudyOptions } from "../studies/study.js";
import { brief, withUnit } from "../wording.js";
import type { StudyReply } from "./studies.js";

export async function optimizeCommand(model: Model, options: StudyOptions): Promise<StudyReply> {
  const { setup } = model;
  const summary = await optimize(model, options);
  const { objective, constraints } = readOptimization(setup);
  const percent = (share: number): string => `${brief(100 * share, 3)}%`;
  const rows = [
    ...Object.entries(summary.parameters).map(([name, value]) => {
      const { unit, scale } = parameterUnitOf(setup, name);
      return [name, withUnit(value / scale, unit, 5)];
    }),
    [
      "objective",
      `${objective.formula.text} = ${withUnit(summary.objective, unitOfFormula(setup, objective.formula), 5)}`,
    ],
    ...summary.constraints.map(({ name, value, holds, binding }, index) => {
      const state = holds ? (binding ? ", at its limit" : "") : ", broken";
      return [
        name,
        Number.isNaN(value) ? "absent" : withUnit(value, unitOfFormula(setup, constraints[index].subject), 4) + state,
      ];
    }),
    ...summary.reliabilities.map(({ name, achieved, low, high, samples }) => [
      "reliability",
      `${name}: ${percent(achieved)} of ${samples} samples (${percent(low)} to ${percent(high)})`,
    ]),
  ];
  const cause = shortfallOf(summary);
  const remedy = summary.feasible ? "Start from them with --set." : "Ease a limit, or widen a range.";
  return { summary, rows, shortfall: cause && `${cause}\n  ${remedy}` };
}

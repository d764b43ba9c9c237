import type { Sample, SampleSummary } from "../../studies/samples.js";
import type { Trained } from "../../studies/trained.js";
import { concentrationFirst } from "../findings.js";
import { renderSamplesReport } from "../samples/render.js";
import { headingOf, trainingOf } from "./origins.js";
import { parameterUnitOf } from "./written-units.js";

export function samplesReportOf(trained: Trained, { samples, errors, tolerance, seconds }: SampleSummary): string {
  const training = trainingOf(trained);
  const scales = training.ranges.map(({ name }) => parameterUnitOf(trained.setup, name).scale);
  const fields = concentrationFirst(Object.keys(errors), (field) => field);
  const inOrder = (figures: Sample["nrmse"]): number[] => fields.map((field) => figures[field] ?? Number.NaN);
  return renderSamplesReport({
    ...headingOf(trained.setup),
    fields,
    training,
    trainSeconds: seconds.train,
    tolerance,
    scenarios: samples.map(({ parameters, nrmse, estimate, ...rest }) => ({
      ...rest,
      values: training.ranges.map(({ name }, axis) => parameters[name] / scales[axis]),
      nrmse: inOrder(nrmse),
      estimate: inOrder(estimate),
    })),
  });
}

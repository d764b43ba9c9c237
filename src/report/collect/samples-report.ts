import type { SampleSummary } from "../../studies/samples.js";
import type { Trained } from "../../studies/trained.js";

export function samplesReportOf(_trained: Trained, _summary: SampleSummary): string {
  return "";
}

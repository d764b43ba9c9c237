import { renderDocument } from "../document.js";
import { formatCount, formatPercent } from "../format.js";
import { timingSection } from "../sections/speed.js";
import { trainingSection } from "../sections/training.js";
import type { SamplesData } from "./data.js";
import { estimateSection, parameterSection } from "./figures.js";
import { completed, largestError, medianTiming } from "./findings.js";
import { scenarioSection } from "./scenarios.js";
import { samplesSummary } from "./verdict.js";

export function renderSamplesReport(data: SamplesData): string {
  const speed = timingSection(
    medianTiming(data),
    `Median of ${formatCount(completed(data).length, "completed run")}`,
    `at an NRMSE of up to ${formatPercent(largestError(data)?.nrmse ?? Number.NaN)}`,
  );
  const sections = [
    estimateSection(data),
    parameterSection(data),
    scenarioSection(data),
    speed,
    trainingSection(data.training),
  ];
  return renderDocument(data, {
    kind: "Surrogate check on unseen scenarios",
    summary: samplesSummary(data),
    sections: sections.filter((section) => section !== undefined),
  });
}

import type { ReportData } from "./data.js";
import { renderDocument } from "./document.js";
import { accuracySection } from "./sections/accuracy.js";
import { basisSection } from "./sections/basis.js";
import type { Section } from "./sections/blocks.js";
import { budgetSection } from "./sections/budgets.js";
import { courseSection } from "./sections/course.js";
import { fieldSection } from "./sections/fields.js";
import { meshData } from "./sections/mesh.js";
import { observationSection } from "./sections/observations.js";
import { setupSection } from "./sections/setup.js";
import { speedSection } from "./sections/speed.js";
import { reportKind, summary } from "./sections/summary.js";
import { trainingSection } from "./sections/training.js";
import { type View, viewsOf } from "./views/views.js";

const SECTIONS: ((data: ReportData, views: readonly View[]) => Section | undefined)[] = [
  fieldSection,
  courseSection,
  accuracySection,
  observationSection,
  budgetSection,
  ({ surrogate }) => surrogate && trainingSection(surrogate),
  basisSection,
  speedSection,
  setupSection,
];

export function renderReport(data: ReportData): string {
  const views = viewsOf(data);
  return renderDocument(data, {
    kind: reportKind(data),
    summary: summary(data),
    sections: SECTIONS.flatMap((section) => section(data, views) ?? []),
    payload: meshData(data, views),
  });
}

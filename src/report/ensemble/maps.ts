import type { ShownField } from "../../../fullorder/field-names.js";
import { FIELD_DIMENSIONS } from "../../model/observations.js";
import { unitLabel } from "../../model/units.js";
import type { Findings } from "../../studies/ensemble/findings.js";
import type { ReportField } from "../data.js";
import { concentrationFirst } from "../findings.js";
import { capitalise } from "../format.js";
import { embedJson, html } from "../html.js";
import type { ViewerPayload } from "../payload.js";
import { figure, note, type Section } from "../sections/blocks.js";
import { INTRODUCTIONS, maps, player } from "../sections/fields.js";
import { affordableFrames, packField } from "../views/frames.js";
import type { View } from "../views/views.js";
import { condition, timeLabel } from "./shared.js";

const CERTAINTY = { minimum: 0, maximum: 100, undershoot: 0, overshoot: 0 };

export function mapSection({ setup, plan, result }: Findings, views: readonly View[]): Section | undefined {
  if (result.maps.length === 0 || views[0].slice.triangles.length === 0) return undefined;
  const frames = (key: string): Float64Array[] => result.maps.map(({ fields }) => fields[key]);
  const names = Object.keys(setup.model.nodalFields(setup.model.problem.initial));
  const fields: ReportField[] = [
    ...plan.thresholds
      .filter(({ kind }) => kind === "field")
      .map((threshold) => ({
        name: `probability of ${condition(setup, threshold)}`,
        unit: "%",
        full: frames(`probability.${threshold.name}`).map((shares) => shares.map((share) => 100 * share)),
        bounds: CERTAINTY,
      })),
    ...concentrationFirst(names, (name) => name).flatMap((name) => {
      const unit = unitLabel(setup.units, FIELD_DIMENSIONS[name as ShownField]);
      return [
        { name: `mean ${name}`, unit, full: frames(`${name}.mean`) },
        { name: `standard deviation of ${name}`, unit, full: frames(`${name}.deviation`) },
      ];
    }),
  ];
  const kept = affordableFrames(fields, views, result.maps.length);
  const payload: ViewerPayload = {
    source: "Ensemble",
    timeLabels: kept.map((frame) => timeLabel(setup, result.maps[frame].time)),
    fields: fields.map((field) => packField(field, views, kept)),
  };
  const when = html`<span data-time>${payload.timeLabels.at(-1)}</span>`;
  const figures = fields.map(
    ({ name }, i) =>
      html`<div data-field>${figure(`map-${i + 1}`, html`${capitalise(name)} at ${when}.`, maps(views, "field"))}</div>`,
  );
  const introduction = INTRODUCTIONS[setup.site.mesh.geometry];
  return {
    id: "fields",
    title: "Maps",
    content: [
      introduction && html`<p>${introduction}</p>`,
      html`<div id="viewer">${embedJson(payload)}<div class="controls">${player(payload)}</div>${figures}</div>`,
      note("Each node is summed up by itself, so a map is no member's own: a mean front is broader than any real one."),
    ],
  };
}

import type { ReportData, ReportField } from "../data.js";
import { concentrationFirst, isPrediction } from "../findings.js";
import { capitalise, formatTime } from "../format.js";
import { embedJson, html, type Markup } from "../html.js";
import { quantise } from "../packing.js";
import type { FieldPayload, ViewerPayload } from "../payload.js";
import { finiteRange, isFlat, type Range, spanOf } from "../range.js";
import { figure, type Section } from "./blocks.js";

const FRAME_BITS = 16;
/** A difference is read to three digits, so it needs fewer levels than the field. */
const DIFFERENCE_BITS = 14;

export function fieldSection(data: ReportData): Section | undefined {
  const fields = concentrationFirst(data.fields, (field) => field.name).flatMap((field) => packField(field) ?? []);
  if (fields.length === 0 || data.mesh.triangles.length === 0) return undefined;
  const payload: ViewerPayload = {
    source: isPrediction(data) ? "Surrogate" : "Full model",
    timeLabels: data.frameTimes.map((time) =>
      data.steady ? "steady state" : `t = ${formatTime(time, data.timeUnit)}`,
    ),
    fields,
  };
  const lastTime = payload.timeLabels.at(-1);
  const subject = html`<span data-field-name>${capitalise(fields[0].name)}</span> at <span data-time>${lastTime}</span>`;
  const compared = fields.some((field) => field.differences);
  const caption = html`${subject}: ${payload.source.toLowerCase()}${compared && ", with the surrogate’s isolines overlaid"}.`;
  const differenceCaption = html`${subject}: surrogate minus full model, on a scale fitted to this frame.`;
  return {
    id: "fields",
    title: "Computed fields",
    content: html`<div id="viewer">${embedJson(payload)}${controls(payload)}
${figure("field-figure", caption, html`<div id="field-map"></div>`)}
${compared && figure("difference-figure", differenceCaption, html`<div id="difference-map"></div>`)}
</div>`,
  };
}

function controls({ fields, timeLabels }: ViewerPayload): Markup {
  const last = timeLabels.length - 1;
  const options = fields.map((field) => html`<option>${capitalise(field.name)}</option>`);
  const selector = html`<label>Field <select id="field-select" autocomplete="off">${options}</select></label>`;
  const player = html`<div class="player"><button id="play" type="button">Play</button>
<input id="time-slider" type="range" aria-label="Time" min="0" max="${last}" value="${last}" autocomplete="off">
<span id="time-label" data-time>${timeLabels[last]}</span></div>`;
  return html`<div class="controls">${fields.length > 1 && selector}${last > 0 && player}</div>`;
}

function packField({ name, unit, full, reduced, bounds }: ReportField): FieldPayload | undefined {
  const frames = full ?? reduced;
  if (!frames?.length) return undefined;
  const limits: Range | undefined = bounds && [bounds.minimum, bounds.maximum];
  const allowed = limits && Number.isFinite(spanOf(limits)) && !isFlat(limits) ? limits : undefined;
  const reached = finiteRange(frames) ?? [0, 0];
  const difference = (frame: Float64Array, i: number): Float64Array =>
    frame.map((value, node) => (reduced?.[i]?.[node] ?? Number.NaN) - value);
  return {
    name,
    unit,
    // A plume far below its source concentration would be invisible on the physical range.
    range: allowed && spanOf(reached) > spanOf(allowed) / 2 ? allowed : reached,
    bounds: allowed,
    frames: frames.map((frame) => quantise(frame, FRAME_BITS)),
    differences: reduced && full?.map((frame, i) => quantise(difference(frame, i), DIFFERENCE_BITS)),
  };
}

import type { ReportData, ReportField } from "../data.js";
import { concentrationFirst, isPrediction } from "../findings.js";
import { capitalise, formatTime } from "../format.js";
import { type Content, embedJson, html, type Markup } from "../html.js";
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
  return {
    id: "fields",
    title: "Computed fields",
    content: html`<div id="viewer">${embedJson(payload)}<div class="controls">${player(payload)}</div>
${fields.map((field) => fieldFigures(field, payload))}</div>`,
  };
}

function player({ timeLabels }: ViewerPayload): Content {
  const last = timeLabels.length - 1;
  if (last < 1) return undefined;
  return html`<div class="player"><button id="play" type="button">Play</button>
<input id="time-slider" type="range" aria-label="Time" min="0" max="${last}" value="${last}" autocomplete="off">
<span id="time-label" data-time>${timeLabels[last]}</span></div>`;
}

/** Every field has figures of its own, since a printed report cannot switch between them. */
function fieldFigures({ name, differences }: FieldPayload, { source, timeLabels }: ViewerPayload): Markup {
  const when = html`<span data-time>${timeLabels.at(-1)}</span>`;
  const overlay = differences && ", with the surrogate’s isolines overlaid";
  const caption = html`${capitalise(name)} at ${when} from the ${source.toLowerCase()}${overlay}.`;
  const differenceCaption = html`Surrogate minus full model for ${name} at ${when}, on a scale fitted to this frame.`;
  const map = html`<div data-map></div>`;
  return html`<div data-field>${figure(`${name}-map`, caption, map)}
${differences && figure(`${name}-difference`, differenceCaption, map)}</div>`;
}

function packField({ name, unit, full, reduced, bounds }: ReportField): FieldPayload | undefined {
  const frames = full ?? reduced;
  if (!frames?.length) return undefined;
  const reached = finiteRange(frames) ?? [0, 0];
  const allowed: Range | undefined = bounds && [bounds.minimum, bounds.maximum];
  // A plume far below its source concentration would be invisible on the physical range, and have no isochlors.
  const isPhysical = allowed !== undefined && !isFlat(allowed) && spanOf(reached) > spanOf(allowed) / 2;
  const difference = (frame: Float64Array, i: number): Float64Array =>
    frame.map((value, node) => (reduced?.[i]?.[node] ?? Number.NaN) - value);
  return {
    name,
    unit,
    range: isPhysical ? allowed : reached,
    isPhysical,
    frames: frames.map((frame) => quantise(frame, FRAME_BITS)),
    differences: reduced && full?.map((frame, i) => quantise(difference(frame, i), DIFFERENCE_BITS)),
  };
}

import type { Geometry } from "../../../fullorder/mesh/mesh.js";
import type { ReportData } from "../data.js";
import { concentrationFirst, isPrediction, reducedName } from "../findings.js";
import { capitalise, formatTime } from "../format.js";
import { type Content, embedJson, html, type Markup } from "../html.js";
import type { FieldPayload, ViewerPayload } from "../payload.js";
import { affordableFrames, framesOf, packField } from "../views/frames.js";
import type { View } from "../views/views.js";
import { figure, note, panel, type Section } from "./blocks.js";

export const INTRODUCTIONS: Partial<Record<Geometry, string>> = {
  axisymmetric: "The model is axisymmetric: each map is a radial section, which turns about the axis x = 0.",
  plan: "The model is a plan view: each map shows the aquifer from above.",
  volume: `The model is three-dimensional, and is shown on a horizontal slice, its top and bottom surfaces and two
vertical sections, whose traces are marked on the plans. Plans mark wells and observations at any depth, and
sections only those close to them.`,
};

export function fieldSection(data: ReportData, views: readonly View[]): Section | undefined {
  const stored = concentrationFirst(data.fields, (field) => field.name).filter((field) => framesOf(field).length > 0);
  if (stored.length === 0 || views[0].slice.triangles.length === 0) return undefined;
  const frameCount = Math.min(...stored.map((field) => framesOf(field).length));
  const kept = affordableFrames(stored, views, frameCount);
  const payload: ViewerPayload = {
    source: isPrediction(data) ? reducedName(data) : "Full model",
    timeLabels: kept.map((frame) =>
      data.steady ? "steady state" : `t = ${formatTime(data.frameTimes[frame], data.timeUnit)}`,
    ),
    fields: stored.map((field) => packField(field, views, kept)),
  };
  const introduction = INTRODUCTIONS[data.mesh.geometry];
  return {
    id: "fields",
    title: "Computed fields",
    content: [
      introduction && html`<p>${introduction}</p>`,
      headNote(data),
      stored.some(({ name }) => name === "immobile") &&
        note("“Immobile” is the concentration in the water that does not flow. It is 0 where there is no such water."),
      kept.length < frameCount &&
        note(`To keep this file small, the maps show ${kept.length} of the ${frameCount} stored times.`),
      html`<div id="viewer">${embedJson(payload)}<div class="controls">${player(payload)}</div>
${payload.fields.map((field) => fieldFigures(field, payload, views))}</div>`,
    ],
  };
}

/** Why the maps may differ from a level that is read in a well. */
function headNote({ fields, wells }: ReportData): Content {
  const has = (name: string): boolean => fields.some((field) => field.name === name);
  const remarks = [
    has("concentration") && "Head is equivalent freshwater head, which in salty water stands above the water level.",
    has("temperature") && "Head is that of water at the reference temperature.",
    wells.length > 0 && "The maps show the head in the aquifer; inside a pumped well the drawdown is greater.",
  ].filter(Boolean);
  return has("head") && remarks.length > 0 && note(remarks.join(" "));
}

export function player({ timeLabels }: ViewerPayload): Content {
  const last = timeLabels.length - 1;
  if (last < 1) return undefined;
  return html`<div class="player"><button id="play" type="button">Play</button>
<input id="time-slider" type="range" aria-label="Time" min="0" max="${last}" value="${last}" autocomplete="off">
<span id="time-label" data-time>${timeLabels[last]}</span></div>`;
}

/** Every field has figures of its own, since a printed report cannot switch between them. */
function fieldFigures(
  { name, differences }: FieldPayload,
  { source, timeLabels }: ViewerPayload,
  views: readonly View[],
): Markup {
  const when = html`<span data-time>${timeLabels.at(-1)}</span>`;
  const overlay = differences && ", with the surrogate’s isolines overlaid";
  const caption = html`${capitalise(name)} at ${when} from the ${source.toLowerCase()}${overlay}.`;
  const differenceCaption = html`Surrogate minus full model for ${name} at ${when}, on a scale fitted to this frame.`;
  return html`<div data-field>${figure(`${name}-map`, caption, maps(views, "field"))}
${differences && figure(`${name}-difference`, differenceCaption, maps(views, "difference"))}</div>`;
}

export function maps(views: readonly View[], role: "field" | "difference"): Markup {
  const places = views.map(({ kind, title }, i) => {
    const place = html`<div data-view="${i}"></div>`;
    return kind === "whole" ? place : html`<div class="${kind}">${panel(title, place)}</div>`;
  });
  return html`<div data-maps="${role}"${views.length > 1 && html` class="slices"`}>${places}</div>`;
}

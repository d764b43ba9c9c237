import type { ReportBasis, ReportData } from "../data.js";
import type { Series } from "../drawing/chart.js";
import { MUTED_COLOUR, seriesColour } from "../drawing/palette.js";
import { concentrationFirst } from "../findings.js";
import { capitalise, formatCount, formatPercent } from "../format.js";
import { type Content, embedJson, html, type Markup } from "../html.js";
import { quantise } from "../packing.js";
import { largestMagnitude } from "../range.js";
import { sampleSlice } from "../slicing/slice.js";
import type { View } from "../views/views.js";
import { explained, figure, note, panel, type Section } from "./blocks.js";
import { chart } from "./charts.js";

/** Modes are only looked at, never read off. */
const MODE_BITS = 10;

export function basisSection({ surrogate }: ReportData, views: readonly View[]): Section | undefined {
  if (!surrogate?.bases.length) return undefined;
  const bases = concentrationFirst(surrogate.bases, (basis) => basis.field);
  const varying = bases.filter((basis) => basis.modes > 0 && basis.singularValues[0] > 0);
  const constant = bases.filter((basis) => basis.modes === 0);
  const spectra = html`<div class="panels">${varying.map(spectrum)}</div>`;
  return {
    id: "basis",
    title: "Reduced basis",
    content: [
      html`<p>The surrogate describes each field by a few spatial patterns, or modes, found by proper orthogonal
decomposition (POD) of the snapshots. The faster the singular values fall, the fewer modes it needs.</p>`,
      surrogate.windows !== undefined &&
        note(
          `One basis would need too many modes, so the run is split into ${surrogate.windows} parts with a basis each. The singular values are those of the whole run.`,
        ),
      constant.map(({ field }) => note(`${capitalise(field)} does not change in the snapshots, so it needs no modes.`)),
      varying.length > 0 &&
        figure("singular-values", "Singular values of the snapshots, with the kept modes marked.", spectra),
      surrogate.windows === undefined && varying.map((basis, index) => leadingModes(basis, index, views)),
    ],
  };
}

function spectrum({ field, modes, singularValues }: ReportBasis): Markup {
  const x = singularValues.map((_, i) => i + 1);
  // Anything smaller is round-off, and would only stretch the axis.
  const y = singularValues.map((value) => value / singularValues[0]).map((ratio) => (ratio > 1e-17 ? ratio : 0));
  const series: Series[] = [
    { label: "Kept", colour: seriesColour(0), mark: "dots", x: x.subarray(0, modes), y: y.subarray(0, modes) },
    { label: "Discarded", colour: MUTED_COLOUR, mark: "rings", x: x.subarray(modes), y: y.subarray(modes) },
  ];
  return panel(
    `${capitalise(field)}, ${formatCount(modes, "mode")} kept`,
    chart({
      xTitle: "Mode number",
      xRange: [0, Math.max(x.length + 1, 10)],
      yTitle: "Singular value over the largest (–)",
      logarithmic: true,
      series: series.filter((each) => each.x.length > 0),
    }),
  );
}

function leadingModes(basis: ReportBasis, index: number, views: readonly View[]): Content {
  const { field, singularValues, leadingModes: shapes } = basis;
  if (shapes.length === 0) return undefined;
  const energy = singularValues.reduce((sum, value) => sum + value ** 2, 0);
  const firstSection = views.find((view) => view.section);
  const shown = firstSection ? [views[0], firstSection] : [views[0]];
  const where = firstSection ? "on the horizontal slice and the section along x" : "over the whole domain";
  const panels = shapes.map((shape, i) => {
    const peak = largestMagnitude(shape) || 1;
    const scaled = shape.map((value) => value / peak);
    const share = formatPercent(singularValues[i] ** 2 / energy);
    const maps = shown.map((view) => {
      const values = embedJson(quantise(sampleSlice(view.slice, scaled), MODE_BITS));
      return html`<div data-mode data-view="${views.indexOf(view)}">${values}</div>`;
    });
    return panel(explained(`Mode ${i + 1}`, share), maps);
  });
  return figure(
    `modes-${index + 1}`,
    `Leading modes of ${field} ${where}, with their share of the snapshots’ energy.`,
    html`<div class="modes">${panels}</div><div data-mode-scale></div>`,
  );
}

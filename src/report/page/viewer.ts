import { colourBar } from "../drawing/colour-scale.js";
import { drawAtEveryWidth, element } from "../drawing/dom.js";
import { describePoint, isolineKey } from "../drawing/field-key.js";
import type { FieldMap, Picture } from "../drawing/field-map.js";
import { landmarkLegend } from "../drawing/landmark-legend.js";
import { legend, seriesEntry } from "../drawing/legend.js";
import { titleWithUnit } from "../format.js";
import type { FieldPayload, ViewerPayload, ViewKind } from "../payload.js";
import type { Atlas } from "./atlas.js";
import { connectPlayer } from "./controls.js";
import { allElements, embeddedData } from "./embedded.js";
import { framePictures } from "./pictures.js";

/** Of a field's map and of its difference. */
const MAX_PLOT_HEIGHTS: Record<ViewKind, number[]> = {
  whole: [400, 280],
  level: [440, 240],
  surface: [300, 240],
  section: [220, 160],
};
/** A plan is about square, and its wells need the room. */
const MAX_PLAN_HEIGHTS = [560, 380];

/** A figure: one map for each view, with a colour bar and a legend beneath them. */
interface Pane {
  maps: FieldMap[];
  key: HTMLElement;
}

/** Draws every field and its difference, and keeps them in step with the time slider. */
export function showFields(host: HTMLElement, atlas: Atlas): void {
  const { fields, timeLabels, source } = embeddedData<ViewerPayload>(host);
  const slider = host.querySelector<HTMLInputElement>("#time-slider");
  const playButton = host.querySelector<HTMLElement>("#play");
  const panesByField = allElements("[data-field]", host).map((group) => createPanes(group, atlas));
  panesByField[0][0].key.after(landmarkLegend(atlas.plates.map((plate) => plate.landmarks)));

  const show = (): void => {
    const frame = slider?.valueAsNumber ?? 0;
    for (const [index, field] of fields.entries()) {
      const picturesOn = framePictures(field, frame, source);
      const byView = atlas.plates.map((plate) =>
        picturesOn(plate, (point) => describePoint(point, plate.axes, plate.surface, atlas.lengthUnit)),
      );
      for (const [i, { maps, key }] of panesByField[index].entries()) {
        for (const [view, map] of maps.entries()) map.draw(byView[view][i]);
        key.replaceChildren(colourKey(byView[0][i], host.clientWidth), isolineLegend(byView[0][i], field));
      }
    }
    for (const label of allElements("[data-time]", host)) label.textContent = timeLabels[frame];
    if (slider) slider.ariaValueText = timeLabels[frame];
  };
  if (slider && playButton) connectPlayer(slider, playButton, show);
  drawAtEveryWidth(host, show);
}

function createPanes(group: HTMLElement, atlas: Atlas): Pane[] {
  return allElements("[data-maps]", group).map((host, i) => {
    const key = element("div", "map-key");
    host.after(key);
    const maps = allElements("[data-view]", host).map((place) => {
      const { kind, axes, landmarks } = atlas.plateOf(place);
      const names = [landmarks.hasSymmetryAxis ? "Radius x" : axes[0], axes[1]];
      const [xTitle, yTitle] = names.map((name) => titleWithUnit(name, atlas.lengthUnit));
      const heights = kind === "whole" && axes[1] === "y" ? MAX_PLAN_HEIGHTS : MAX_PLOT_HEIGHTS[kind];
      return atlas.addMap(place, { maxPlotHeight: heights[i], axisTitles: [xTitle, yTitle], landmarks });
    });
    return { maps, key };
  });
}

function colourKey({ values, scale, description }: Picture, width: number): HTMLElement {
  if (values.some(Number.isFinite)) return colourBar(scale, description, width);
  return element("div", "colour-bar", `${description}: no values at this time`);
}

function isolineLegend({ isolines }: Picture, field: FieldPayload): HTMLElement | string {
  if (!isolines?.levels.length) return "";
  const list = legend(
    isolines.fields.map(({ style }) => seriesEntry(style)),
    "Isolines",
  );
  list.append(element("li", "remark", isolineKey(field)));
  return list;
}

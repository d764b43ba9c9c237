import { colourBar } from "../drawing/colour-scale.js";
import { drawAtEveryWidth, element } from "../drawing/dom.js";
import { FieldMap, type MapOptions, type Picture } from "../drawing/field-map.js";
import { landmarkLegend } from "../drawing/landmarks.js";
import { legend, seriesEntry } from "../drawing/legend.js";
import type { Point, Surface } from "../drawing/surface.js";
import { formatResolved, titleWithUnit, withUnit } from "../format.js";
import type { FieldPayload, MeshPayload, ViewerPayload } from "../payload.js";
import { spanOf } from "../range.js";
import { connectPlayer } from "./controls.js";
import { allElements, embeddedData } from "./embedded.js";
import { framePictures, isolineKey } from "./pictures.js";

/** Of a field's map and of its difference. */
const MAX_PLOT_HEIGHTS = [400, 280];

/** A map with the colour bar and legend beneath it. */
interface Pane {
  map: FieldMap;
  key: HTMLElement;
}

/** Draws every field and its difference, and keeps them in step with the time slider. */
export function showFields(host: HTMLElement, mesh: MeshPayload, surface: Surface): FieldMap[] {
  const { fields, timeLabels, source } = embeddedData<ViewerPayload>(host);
  const slider = host.querySelector<HTMLInputElement>("#time-slider");
  const playButton = host.querySelector<HTMLElement>("#play");
  const panesByField = allElements("[data-field]", host).map((group) => createPanes(group, mesh, surface));
  panesByField[0][0].key.after(landmarkLegend(mesh));

  const show = (): void => {
    const frame = slider?.valueAsNumber ?? 0;
    for (const [index, field] of fields.entries()) {
      const pictures = framePictures(field, frame, source, (point) => describePoint(point, mesh, surface));
      for (const [i, picture] of pictures.entries()) {
        const { map, key } = panesByField[index][i];
        map.draw(picture);
        key.replaceChildren(colourKey(picture, host.clientWidth), isolineLegend(picture, field));
      }
    }
    for (const label of allElements("[data-time]", host)) label.textContent = timeLabels[frame];
    if (slider) slider.ariaValueText = timeLabels[frame];
  };
  if (slider && playButton) connectPlayer(slider, playButton, show);
  drawAtEveryWidth(host, show);
  return panesByField.flat().map((pane) => pane.map);
}

function createPanes(group: HTMLElement, mesh: MeshPayload, surface: Surface): Pane[] {
  const [xTitle, yTitle] = mesh.axes.map((axis) => titleWithUnit(axis, mesh.lengthUnit));
  return allElements("[data-map]", group).map((host, i) => {
    const key = element("div", "map-key");
    host.after(key);
    const options: MapOptions = { maxPlotHeight: MAX_PLOT_HEIGHTS[i], axisTitles: [xTitle, yTitle], landmarks: mesh };
    return { map: new FieldMap(host, surface, options), key };
  });
}

function colourKey({ values, scale, description }: Picture, width: number): HTMLElement {
  if (values.some(Number.isFinite)) return colourBar(scale, description, width);
  return element("div", "colour-bar", `${description}: no values at this time`);
}

function describePoint(point: Point, { axes, lengthUnit }: MeshPayload, { xRange, yRange }: Surface): string {
  const coordinates = [xRange, yRange].map(
    (range, i) => `${axes[i]} = ${withUnit(formatResolved(point[i], spanOf(range) / 500), lengthUnit)}`,
  );
  return coordinates.join(", ");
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

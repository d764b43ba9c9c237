import { colourBar } from "../drawing/colour-scale.js";
import { drawAtEveryWidth, element } from "../drawing/dom.js";
import { FieldMap, type Picture } from "../drawing/field-map.js";
import { landmarkLegend } from "../drawing/landmarks.js";
import { legend, seriesEntry } from "../drawing/legend.js";
import type { Point, Surface } from "../drawing/surface.js";
import { capitalise, formatResolved, titleWithUnit, withUnit } from "../format.js";
import type { FieldPayload, MeshPayload, ViewerPayload } from "../payload.js";
import { spanOf } from "../range.js";
import { connectPlayer } from "./controls.js";
import { allElements, embeddedData } from "./embedded.js";
import { framePictures, isolineKey } from "./pictures.js";

const MAX_PLOT_HEIGHT = 400;

/** Draws the field and its difference, and keeps them in step with the controls. */
export function showFields(host: HTMLElement, mesh: MeshPayload, surface: Surface): FieldMap[] {
  const { fields, timeLabels, source } = embeddedData<ViewerPayload>(host);
  const selector = host.querySelector<HTMLSelectElement>("#field-select");
  const slider = host.querySelector<HTMLInputElement>("#time-slider");
  const playButton = host.querySelector<HTMLElement>("#play");
  const [xTitle, yTitle] = mesh.axes.map((axis) => titleWithUnit(axis, mesh.lengthUnit));
  const panes = allElements("#field-map, #difference-map").map((mapHost) => {
    const key = element("div", "map-key");
    mapHost.after(key);
    const map = new FieldMap(mapHost, surface, {
      maxPlotHeight: MAX_PLOT_HEIGHT,
      axisTitles: [xTitle, yTitle],
      landmarks: mesh,
    });
    return { map, key, figure: mapHost.closest("figure") ?? mapHost };
  });
  panes[0].key.after(landmarkLegend(mesh));

  const show = (): void => {
    const field = fields[selector?.selectedIndex ?? 0];
    const frame = Math.min(slider?.valueAsNumber ?? 0, field.frames.length - 1);
    const pictures = framePictures(field, frame, source, (point) => describePoint(point, mesh, surface));
    for (const [i, { map, key, figure }] of panes.entries()) {
      const picture = pictures[i];
      figure.hidden = !picture;
      if (!picture) continue;
      map.draw(picture);
      key.replaceChildren(
        colourBar(picture.scale, picture.description, host.clientWidth),
        isolineLegend(picture, field),
      );
    }
    for (const label of allElements("[data-time]")) label.textContent = timeLabels[frame];
    for (const label of allElements("[data-field-name]")) label.textContent = capitalise(field.name);
    if (slider) slider.ariaValueText = timeLabels[frame];
  };
  selector?.addEventListener("change", show);
  if (slider && playButton) connectPlayer(slider, playButton, show);
  drawAtEveryWidth(host, show);
  return panes.map((pane) => pane.map);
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

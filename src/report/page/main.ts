import { colourBar, divergingScale } from "../drawing/colour-scale.js";
import { drawAtEveryWidth } from "../drawing/dom.js";
import { FieldMap } from "../drawing/field-map.js";
import { drawChart } from "../drawing/line-chart.js";
import { aspectOf, createSurface, type Surface } from "../drawing/surface.js";
import { type Packed, unpack } from "../packing.js";
import type { ChartPayload, MeshPayload } from "../payload.js";
import { addExaggerationControl } from "./controls.js";
import { allElements, embeddedData } from "./embedded.js";
import { showFields } from "./viewer.js";

const MODE_SCALE = divergingScale(1);
/** The modes of a domain no wider than this are readable four to a row. */
const COMPACT_ASPECT = 1.6;

function showChart(host: HTMLElement): void {
  const payload = embeddedData<ChartPayload>(host);
  const series = payload.series.map(({ x, y, ...style }) => ({
    ...style,
    x: unpack(x),
    y: unpack(y).map((value) => (payload.logarithmic ? 10 ** value : value)),
  }));
  drawAtEveryWidth(host, () => drawChart(host, { ...payload, series }));
}

function showMode(host: HTMLElement, surface: Surface): FieldMap {
  const values = unpack(embeddedData<Packed>(host));
  const map = new FieldMap(host, surface, { maxPlotHeight: 200 });
  map.draw({ values, scale: MODE_SCALE, description: "Map of the mode" });
  return map;
}

function showModeScale(host: HTMLElement): void {
  drawAtEveryWidth(host, () => host.replaceChildren(colourBar(MODE_SCALE, "Mode over its peak (–)", host.clientWidth)));
}

function showMaps(mesh: MeshPayload): void {
  const surface = createSurface(unpack(mesh.x), unpack(mesh.y), Int32Array.from(unpack(mesh.triangles)));
  document.body.classList.toggle("compact-domain", aspectOf(surface) < COMPACT_ASPECT);
  const maps = [
    ...allElements("#viewer").flatMap((host) => showFields(host, mesh, surface)),
    ...allElements("[data-mode]").map((host) => showMode(host, surface)),
  ];
  addExaggerationControl(surface, maps);
}

allElements("[data-chart]").forEach(showChart);
allElements("[data-mode-scale]").forEach(showModeScale);
allElements("#mesh-data")
  .map(embeddedData<MeshPayload>)
  .forEach(showMaps);
document.documentElement.dataset.ready = "true";

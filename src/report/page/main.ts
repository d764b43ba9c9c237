import { colourBar, divergingScale } from "../drawing/colour-scale.js";
import { drawAtEveryWidth } from "../drawing/dom.js";
import { drawChart } from "../drawing/line-chart.js";
import { aspectOf } from "../drawing/surface.js";
import { type Packed, unpack } from "../packing.js";
import type { ChartPayload, MeshPayload } from "../payload.js";
import { Atlas } from "./atlas.js";
import { allElements, embeddedData } from "./embedded.js";
import { showFields } from "./viewer.js";

const MODE_SCALE = divergingScale(1);
/** The modes of a domain no wider than this are readable four to a row. */
const COMPACT_ASPECT = 1.6;
/** Plans wider than this are too low to stand side by side. */
const LONG_ASPECT = 2.5;

function showChart(host: HTMLElement): void {
  const payload = embeddedData<ChartPayload>(host);
  const series = payload.series.map(({ x, y, ...style }) => ({
    ...style,
    x: unpack(x).map((value) => (payload.xLogarithmic ? 10 ** value : value)),
    y: unpack(y).map((value) => (payload.logarithmic ? 10 ** value : value)),
  }));
  drawAtEveryWidth(host, () => drawChart(host, { ...payload, series }));
}

function showMode(host: HTMLElement, atlas: Atlas): void {
  const values = unpack(embeddedData<Packed>(host));
  const map = atlas.addMap(host, { maxPlotHeight: 200 });
  map.draw({ values, scale: MODE_SCALE, description: "Map of the mode" });
}

function showModeScale(host: HTMLElement): void {
  drawAtEveryWidth(host, () => host.replaceChildren(colourBar(MODE_SCALE, "Mode over its peak (–)", host.clientWidth)));
}

function showMaps(mesh: MeshPayload): void {
  const atlas = new Atlas(mesh);
  const aspect = aspectOf(atlas.plates[0].surface);
  document.body.classList.toggle("compact-domain", aspect < COMPACT_ASPECT && atlas.plates.length === 1);
  document.body.classList.toggle("long-domain", aspect > LONG_ASPECT);
  for (const host of allElements("#viewer")) showFields(host, atlas);
  for (const host of allElements("[data-mode]")) showMode(host, atlas);
}

allElements("[data-chart]").forEach(showChart);
allElements("[data-mode-scale]").forEach(showModeScale);
allElements("#mesh-data")
  .map(embeddedData<MeshPayload>)
  .forEach(showMaps);
document.documentElement.dataset.ready = "true";

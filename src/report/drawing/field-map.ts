import { spanOf } from "../range.js";
import type { ColourScale } from "./colour-scale.js";
import { drawAtEveryWidth, element, sheet, svg } from "./dom.js";
import { exaggerationName, factorText } from "./exaggeration.js";
import { drawIsolines, type Isolines } from "./isoline-layer.js";
import type { Patch } from "./label-space.js";
import type { Landmarks } from "./landmark-types.js";
import { drawLandmarks, nameAt } from "./landmarks.js";
import { layOutMap, type MapLayout, outlinePath } from "./map-layout.js";
import { Raster } from "./raster.js";
import type { Point, Surface } from "./surface.js";

export interface MapOptions {
  maxPlotHeight: number;
  axisTitles?: [string, string];
  landmarks?: Landmarks;
  /** The vertical scale over the horizontal, at first. */
  exaggeration: number;
  isPlan: boolean;
  /** A larger region whose outline is drawn too. */
  footprint?: Surface;
}

export interface Picture {
  values: Float64Array;
  scale: ColourScale;
  /** What the map shows, for those who cannot see it. */
  description: string;
  isolines?: Isolines;
  /** Lines of text for the point under the pointer; `sample` reads any nodal field there. */
  readOut?: (point: Point, sample: (values: Float64Array) => number) => string[];
}

/** What depends on the map's size but not on the picture. */
interface View {
  layout: MapLayout;
  raster: Raster;
  image: ImageData;
  taken: Patch[];
}

/** Canvas pixels per CSS pixel: sharp on dense screens and on paper. */
const OVERSAMPLING = 2;

/** A filled field on a canvas, under a vector overlay of axes, isolines and landmarks. It follows its host's width. */
export class FieldMap {
  private readonly canvas = element("canvas", "");
  private readonly tooltip = element("div", "tooltip");
  private readonly frame = element("div", "map");
  private readonly isolineLayer = svg("g", {});
  private exaggeration: number;
  private view?: View;
  private picture?: Picture;

  constructor(
    host: HTMLElement,
    private readonly surface: Surface,
    private readonly options: MapOptions,
  ) {
    this.exaggeration = options.exaggeration;
    host.replaceChildren(this.frame);
    this.canvas.role = "img";
    this.canvas.addEventListener("pointermove", (event) => this.showReadOut(event));
    this.canvas.addEventListener("pointerdown", (event) => this.showReadOut(event));
    this.canvas.addEventListener("pointerleave", (event) => {
      // A finger leaves as soon as it lifts, which is when the values become visible.
      if (event.pointerType !== "touch") this.tooltip.hidden = true;
    });
    drawAtEveryWidth(this.frame, () => this.layOut());
  }

  draw(picture: Picture): void {
    this.picture = picture;
    this.tooltip.hidden = true;
    this.canvas.ariaLabel = picture.description;
    if (!this.view) return;
    const { layout, raster, image, taken } = this.view;
    raster.paint(picture.values, picture.scale, image.data);
    this.canvas.getContext("2d")?.putImageData(image, 0, 0);
    this.isolineLayer.replaceChildren(
      picture.isolines ? drawIsolines(this.surface, layout, picture.isolines, taken) : "",
    );
  }

  /** Stretches the vertical scale by `factor` against the horizontal, and says so on the map. */
  exaggerate(factor: number): void {
    this.exaggeration = factor;
    this.layOut();
  }

  private layOut(): void {
    const { surface, options, canvas, exaggeration } = this;
    const layout = layOutMap(surface, { ...options, exaggeration, width: this.frame.clientWidth });
    const { plot, width, height } = layout;
    canvas.width = Math.max(1, Math.round(OVERSAMPLING * plot.width));
    canvas.height = Math.max(1, Math.round(OVERSAMPLING * plot.height));
    // In percentages the canvas keeps in step with the overlay when a printer scales the page.
    canvas.style.left = `${(100 * plot.left) / width}%`;
    canvas.style.top = `${(100 * plot.top) / height}%`;
    canvas.style.width = `${(100 * plot.width) / width}%`;
    canvas.style.height = `${(100 * plot.height) / height}%`;

    const outlines = [options.footprint ?? [], surface].flat().map((region) => outlinePath(region, layout));
    const outline = svg("path", { class: "outline", d: outlines.join("") });
    const { under = "", over = "", taken = [] } = options.landmarks ? drawLandmarks(layout, options.landmarks) : {};
    const overlay = sheet(width, height, ...layout.axes, outline, under, this.isolineLayer, over);
    this.frame.replaceChildren(element("div", "layers", canvas, overlay, this.tooltip));
    if (exaggeration !== 1) {
      const statement = `${exaggerationName(exaggeration, options.isPlan)} ${factorText(exaggeration)}`;
      this.frame.append(element("div", "exaggeration", statement));
    }

    const raster = new Raster(surface, canvas.width, canvas.height);
    this.view = { layout, raster, image: new ImageData(canvas.width, canvas.height), taken };
    if (this.picture) this.draw(this.picture);
  }

  private showReadOut({ clientX, clientY }: PointerEvent): void {
    const { view, picture, tooltip } = this;
    if (!view || !picture?.readOut) return;
    const { raster } = view;
    const box = this.canvas.getBoundingClientRect();
    const indexAt = (share: number, count: number): number =>
      Math.max(0, Math.min(count - 1, Math.floor(share * count)));
    const column = indexAt((clientX - box.left) / box.width, raster.width);
    const row = indexAt((clientY - box.top) / box.height, raster.height);
    const pixel = row * raster.width + column;
    tooltip.hidden = !raster.covers(pixel);
    if (tooltip.hidden) return;

    const { xRange, yRange } = this.surface;
    const point: Point = [
      xRange[0] + (spanOf(xRange) * (column + 0.5)) / raster.width,
      yRange[1] - (spanOf(yRange) * (row + 0.5)) / raster.height,
    ];
    const lines = picture.readOut(point, (values) => raster.interpolate(values, pixel));
    tooltip.replaceChildren(...lines.map((text) => element("div", "", text)));
    const name = this.options.landmarks && nameAt(point, view.layout, this.options.landmarks);
    if (name) tooltip.prepend(element("strong", "", name));
    const frame = this.frame.getBoundingClientRect();
    const centred = clientX - frame.left - tooltip.offsetWidth / 2;
    tooltip.style.left = `${Math.max(0, Math.min(centred, frame.width - tooltip.offsetWidth))}px`;
    tooltip.style.top = `${clientY - frame.top - tooltip.offsetHeight - 14}px`;
  }
}

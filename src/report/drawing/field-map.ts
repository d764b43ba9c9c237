import { spanOf } from "../range.js";
import { drawArrows, type Flow } from "./arrow-layer.js";
import { type ColourScale, isDarkAt } from "./colour-scale.js";
import { drawAtEveryWidth, element, sheet, svg } from "./dom.js";
import { exaggerationName, factorText } from "./exaggeration.js";
import { drawIsolines, type Isolines } from "./isoline-layer.js";
import type { Patch } from "./label-space.js";
import type { Landmarks } from "./landmark-types.js";
import { drawLandmarks, nameAt } from "./landmarks.js";
import { layOutMap, type MapLayout, outlinePath, pixelOf } from "./map-layout.js";
import { Raster } from "./raster.js";
import type { Point, Surface } from "./surface.js";
import { crosshair } from "./symbols.js";

export interface MapOptions {
  maxPlotHeight: number;
  axisTitles?: [string, string];
  landmarks?: Landmarks;
  /** The vertical scale over the horizontal, at first. */
  exaggeration: number;
  isPlan: boolean;
  /** A larger region whose outline is drawn too. */
  footprint?: Surface;
  /** Canvas pixels per CSS pixel. The default is sharp on dense screens and on paper. */
  density?: number;
}

/** A place on the surface. */
export interface Spot {
  point: Point;
  triangle: number;
  /** Reads any nodal field there. */
  sample: (values: Float64Array) => number;
}

export interface Picture {
  values: Float64Array;
  scale: ColourScale;
  /** What the map shows, for those who cannot see it. */
  description: string;
  isolines?: Isolines;
  flow?: Flow;
  /** A point that the reader has chosen. */
  marker?: Point;
  /** Lines of text for the spot under the pointer. */
  readOut?: (spot: Spot) => string[];
}

/** What depends on the map's size but not on the picture. */
interface View {
  layout: MapLayout;
  raster: Raster;
  image: ImageData;
  taken: Patch[];
}

const DEFAULT_DENSITY = 2;

/** A filled field on a canvas, under a vector overlay of axes, isolines and landmarks. It follows its host's width. */
export class FieldMap {
  readonly canvas: HTMLCanvasElement = element("canvas", "");
  private readonly tooltip = element("div", "tooltip");
  private readonly frame = element("div", "map");
  private readonly lineLayer = svg("g", {});
  private readonly markerLayer = svg("g", { class: "marker" });
  private exaggeration: number;
  private view?: View;
  private picture?: Picture;

  constructor(
    host: HTMLElement,
    private surface: Surface,
    private options: MapOptions,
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
    const marked = [...taken];
    const isolines = picture.isolines ? drawIsolines(this.surface, layout, picture.isolines, marked) : "";
    const isDark = (pixel: number): boolean => isDarkAt(picture.scale, raster.interpolate(picture.values, pixel));
    const arrows = picture.flow ? drawArrows(picture.flow, layout, raster, marked, isDark) : "";
    this.lineLayer.replaceChildren(arrows, isolines);
    this.markerLayer.replaceChildren(picture.marker ? crosshair(pixelOf(layout, picture.marker)) : "");
  }

  /** Turns to another surface, and is blank until it is given a picture of that. */
  reshape(surface: Surface, options: MapOptions): void {
    [this.surface, this.options, this.picture] = [surface, options, undefined];
    this.exaggerate(options.exaggeration);
  }

  /** Undefined off the surface. */
  spotAt(point: Point): Spot | undefined {
    const { xRange, yRange } = this.surface;
    const raster = this.view?.raster;
    const pixel = raster?.pixelAt((point[0] - xRange[0]) / spanOf(xRange), (yRange[1] - point[1]) / spanOf(yRange));
    const triangle = pixel === undefined ? undefined : raster?.triangleAt(pixel);
    if (!raster || pixel === undefined || triangle === undefined) return undefined;
    return { point, triangle, sample: (values) => raster.interpolate(values, pixel) };
  }

  spotUnder({ clientX, clientY }: MouseEvent): Spot | undefined {
    const { xRange, yRange } = this.surface;
    const { left, top, width, height } = this.canvas.getBoundingClientRect();
    const [across, down] = [(clientX - left) / width, (clientY - top) / height].map((share) =>
      Math.max(0, Math.min(1, share)),
    );
    return this.spotAt([xRange[0] + across * spanOf(xRange), yRange[1] - down * spanOf(yRange)]);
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
    const { density = DEFAULT_DENSITY } = options;
    canvas.width = Math.max(1, Math.round(density * plot.width));
    canvas.height = Math.max(1, Math.round(density * plot.height));
    // In percentages the canvas keeps in step with the overlay when a printer scales the page.
    canvas.style.left = `${(100 * plot.left) / width}%`;
    canvas.style.top = `${(100 * plot.top) / height}%`;
    canvas.style.width = `${(100 * plot.width) / width}%`;
    canvas.style.height = `${(100 * plot.height) / height}%`;

    const outlines = [options.footprint ?? [], surface].flat().map((region) => outlinePath(region, layout));
    const outline = svg("path", { class: "outline", d: outlines.join("") });
    const { under = "", over = "", taken = [] } = options.landmarks ? drawLandmarks(layout, options.landmarks) : {};
    const overlay = sheet(width, height, ...layout.axes, outline, under, this.lineLayer, over, this.markerLayer);
    this.frame.replaceChildren(element("div", "layers", canvas, overlay, this.tooltip));
    if (exaggeration !== 1) {
      const statement = `${exaggerationName(exaggeration, options.isPlan)} ${factorText(exaggeration)}`;
      this.frame.append(element("div", "exaggeration", statement));
    }

    const raster = new Raster(surface, canvas.width, canvas.height);
    this.view = { layout, raster, image: new ImageData(canvas.width, canvas.height), taken };
    if (this.picture) this.draw(this.picture);
  }

  private showReadOut(event: PointerEvent): void {
    const { view, picture, tooltip } = this;
    if (!view || !picture?.readOut) return;
    const spot = this.spotUnder(event);
    tooltip.hidden = !spot;
    if (!spot) return;

    const { clientX, clientY } = event;
    const lines = picture.readOut(spot);
    tooltip.replaceChildren(...lines.map((text) => element("div", "", text)));
    const name = this.options.landmarks && nameAt(spot.point, view.layout, this.options.landmarks);
    if (name) tooltip.prepend(element("strong", "", name));
    const frame = this.frame.getBoundingClientRect();
    const centred = clientX - frame.left - tooltip.offsetWidth / 2;
    tooltip.style.left = `${Math.max(0, Math.min(centred, frame.width - tooltip.offsetWidth))}px`;
    tooltip.style.top = `${clientY - frame.top - tooltip.offsetHeight - 14}px`;
  }
}

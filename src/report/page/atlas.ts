import { exaggerationChoices, FLAT_ASPECT, openingExaggeration } from "../drawing/exaggeration.js";
import { FieldMap, type MapOptions } from "../drawing/field-map.js";
import { aspectOf, createSurface, type Surface } from "../drawing/surface.js";
import { unpack } from "../packing.js";
import type { MeshPayload, ViewPayload } from "../payload.js";
import { addExaggerationControl } from "./controls.js";

/** A view, unpacked, with the maps that show it. */
export interface Plate extends Omit<ViewPayload, "x" | "y" | "triangles" | "ranges"> {
  surface: Surface;
  /** Where its vertices start in a frame. */
  offset: number;
  exaggeration: number;
  maps: FieldMap[];
}

/** The views of the mesh. It makes their maps, and keeps those at one exaggeration. */
export class Atlas {
  readonly plates: Plate[];
  readonly lengthUnit: string;

  constructor({ views, lengthUnit }: MeshPayload) {
    this.lengthUnit = lengthUnit;
    let end = 0;
    this.plates = views.map(({ x, y, triangles, ranges: [xRange, yRange], ...view }) => {
      const surface = { ...createSurface(unpack(x), unpack(y), Int32Array.from(unpack(triangles))), xRange, yRange };
      end += surface.x.length;
      return { ...view, surface, offset: end - surface.x.length, exaggeration: 1, maps: [] };
    });
    for (const up of ["z", "y"]) shareExaggeration(this.plates.filter(({ axes }) => axes[1] === up));
  }

  /** The host names its view in `data-view`. */
  plateOf(host: HTMLElement): Plate {
    return this.plates[Number(host.dataset.view)];
  }

  addMap(host: HTMLElement, options: Pick<MapOptions, "maxPlotHeight" | "axisTitles" | "landmarks">): FieldMap {
    const { surface, kind, axes, exaggeration, maps } = this.plateOf(host);
    const footprint = kind === "level" ? this.plates.find((plate) => plate.kind === "surface")?.surface : undefined;
    const map = new FieldMap(host, surface, { ...options, footprint, exaggeration, isPlan: axes[1] === "y" });
    maps.push(map);
    return map;
  }
}

/** Sections are compared by eye, so all that are too flat take the factor of the flattest. */
function shareExaggeration(plates: Plate[]): void {
  const flat = plates.filter(({ surface }) => aspectOf(surface) > FLAT_ASPECT);
  const thin =
    flat.length > 0 ? flat : plates.filter(({ surface }) => exaggerationChoices(aspectOf(surface)).length > 1);
  if (thin.length === 0) return;
  const aspect = Math.max(...thin.map(({ surface }) => aspectOf(surface)));
  const apply = (factor: number): void => {
    for (const plate of thin) {
      plate.exaggeration = factor;
      for (const map of plate.maps) map.exaggerate(factor);
    }
  };
  apply(openingExaggeration(aspect));
  addExaggerationControl(exaggerationChoices(aspect), thin[0].exaggeration, thin[0].axes[1] === "y", apply);
}

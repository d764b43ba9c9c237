import { AXES, type Axis, extent } from "../../../fullorder/mesh/mesh.js";
import type { Landmarks } from "../../report/drawing/landmark-types.js";
import { createSurface, type Surface } from "../../report/drawing/surface.js";
import { outerSurfaces } from "../../report/slicing/outer-surfaces.js";
import { planeCut } from "../../report/slicing/plane-cut.js";
import { sampleSlice, wholeSlice } from "../../report/slicing/slice.js";
import { landmarksOn } from "../../report/views/marks.js";
import { cutView, type MapData, type View, viewOf } from "../../report/views/views.js";

/** A 2D mesh as a whole; or a 3D mesh's top, its bottom, or the plane where a coordinate has some value. */
export type Cut = "whole" | "top" | "bottom" | { readonly normal: Axis; readonly at: number };

/** All that the page needs to lay out one map. */
export interface Plate {
  readonly title: string;
  /** Across and up the map, and then out of it. */
  readonly axes: readonly [Axis, Axis, Axis];
  readonly surface: Surface;
  /** The third coordinate of its vertices. */
  readonly depth: Float64Array;
  /** The plane that it lies in, if it is a slice. */
  readonly at?: number;
  readonly footprint?: Surface;
  readonly landmarks: Landmarks;
}

/** Cuts the mesh on demand, and keeps the last views. */
export class Cutter {
  private known: Map<string, View> = new Map();
  private outer: Record<"top" | "bottom", View> | undefined;

  constructor(private readonly data: MapData) {}

  views(cuts: readonly Cut[]): View[] {
    const keys = cuts.map((cut) => JSON.stringify(cut));
    const views = cuts.map((cut, i) => this.known.get(keys[i]) ?? this.view(cut));
    this.known = new Map(keys.map((key, i) => [key, views[i]]));
    return views;
  }

  /** Each spans the whole mesh, so that a map keeps its frame while its slice moves. */
  plates(cuts: readonly Cut[]): Plate[] {
    const { data } = this;
    const views = this.views(cuts);
    const surfaceOf = ({ x, y, slice: { triangles, axes } }: View): Surface => ({
      ...createSurface(x, y, triangles),
      xRange: [...extent(data.mesh[axes[0]])],
      yRange: [...extent(data.mesh[axes[1]])],
    });
    return views.map((view, i) => {
      const { title, slice, kind } = view;
      const cut = cuts[i];
      const [third] = AXES.filter((axis) => !slice.axes.includes(axis));
      return {
        title,
        axes: [...slice.axes, third],
        surface: surfaceOf(view),
        depth: sampleSlice(slice, data.mesh[third]),
        at: typeof cut === "object" ? cut.at : undefined,
        footprint: kind === "level" ? surfaceOf(this.view("top")) : undefined,
        landmarks: landmarksOn(view, views, data),
      };
    });
  }

  private view(cut: Cut): View {
    const { mesh } = this.data;
    if (cut === "whole") return viewOf(mesh, "whole", "", wholeSlice(mesh));
    if (typeof cut === "object") return cutView(this.data, { plane: cut, slice: planeCut(mesh, cut) });
    if (!this.outer) {
      const { top, bottom } = outerSurfaces(mesh);
      this.outer = {
        top: viewOf(mesh, "surface", "Top surface", top),
        bottom: viewOf(mesh, "surface", "Bottom surface", bottom),
      };
    }
    return this.outer[cut];
  }
}

import { AXES, extent, type Mesh, type Point } from "../../../fullorder/mesh/mesh.js";
import type { ReportData, ReportObservation, ReportWell } from "../data.js";
import { formatResolved, withUnit } from "../format.js";
import type { ViewKind } from "../payload.js";
import { outerSurfaces } from "../slicing/outer-surfaces.js";
import { type Cut, chooseCuts, NEAR_PLANE } from "../slicing/placement.js";
import type { Plane } from "../slicing/plane-cut.js";
import { type Slice, sampleSlice, wholeSlice } from "../slicing/slice.js";

/** One flat picture of the mesh. A 2D mesh has one, and a 3D mesh five. */
export interface View {
  kind: ViewKind;
  /** Empty for a whole 2D mesh. */
  title: string;
  slice: Slice;
  /** The coordinates of the slice's vertices, across and up the drawing. */
  x: Float64Array;
  y: Float64Array;
  /** A vertical section's plane, and the letter that names its trace on the plans. */
  section?: Plane & { letter: string };
  /** Whether a point is marked: a plan shows those at any depth, and a section those close to it. */
  shows: (point: Point) => boolean;
}

/** What maps need of a model. */
export interface MapData extends Pick<ReportData, "mesh" | "lengthUnit" | "boundaries" | "wells"> {
  observations: readonly Pick<ReportObservation, "name" | "at">[];
}

export function viewsOf(data: MapData): View[] {
  const { mesh, wells } = data;
  if (mesh.geometry !== "volume") return [viewOf(mesh, "whole", "", wholeSlice(mesh))];
  const cuts = chooseCuts(mesh, wells.map(screenMiddle));
  const { top, bottom } = outerSurfaces(mesh);
  return [
    cutView(data, cuts.z),
    viewOf(mesh, "surface", "Top surface", top),
    viewOf(mesh, "surface", "Bottom surface", bottom),
    cutView(data, cuts.y),
    cutView(data, cuts.x),
  ].filter(({ slice }) => slice.triangles.length > 0);
}

export function viewOf(mesh: Mesh, kind: ViewKind, title: string, slice: Slice): View {
  const [x, y] = slice.axes.map((axis) => sampleSlice(slice, mesh[axis]));
  return { kind, title, slice, x, y, shows: () => true };
}

export function cutView({ mesh, lengthUnit }: MapData, { plane, slice }: Cut): View {
  const { normal, at } = plane;
  const span = extent(mesh[normal]).reduce((low, high) => high - low);
  const place = `${normal} = ${withUnit(formatResolved(at, span / 1000), lengthUnit)}`;
  if (normal === "z") return viewOf(mesh, "level", `Horizontal slice, at ${place}`, slice);
  const letter = normal === "y" ? "X" : "Y";
  return {
    ...viewOf(mesh, "section", `Section ${letter}–${letter}′, at ${place}`, slice),
    section: { ...plane, letter },
    shows: (point) => Math.abs(point[AXES.indexOf(normal)] - at) <= NEAR_PLANE * span,
  };
}

export function screenMiddle({ at, screen }: ReportWell): Point {
  const middle = screen ? (screen[0] + screen[1]) / 2 : Number.NaN;
  return Number.isFinite(middle) ? [at[0], at[1], middle] : at;
}

/** A nodal field at the vertices of all the views, end to end. */
export function sampleViews(views: readonly View[], nodal: Float64Array): Float64Array {
  const values = new Float64Array(views.reduce((count, view) => count + view.x.length, 0));
  let offset = 0;
  for (const { slice, x } of views) {
    values.set(sampleSlice(slice, nodal), offset);
    offset += x.length;
  }
  return values;
}

import { AXES, type Axis, extent, type Point } from "../../../fullorder/mesh/mesh.js";
import type { ReportData, ReportWell } from "../data.js";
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

export function viewsOf({ mesh, wells, lengthUnit }: ReportData): View[] {
  const view = (kind: ViewKind, title: string, slice: Slice): View => {
    const [x, y] = slice.axes.map((axis) => sampleSlice(slice, mesh[axis]));
    return { kind, title, slice, x, y, shows: () => true };
  };
  if (mesh.geometry !== "volume") return [view("whole", "", wholeSlice(mesh))];

  const span = (axis: Axis): number => extent(mesh[axis]).reduce((low, high) => high - low);
  const place = ({ normal, at }: Plane): string =>
    `${normal} = ${withUnit(formatResolved(at, span(normal) / 1000), lengthUnit)}`;
  const section = (letter: string, { plane, slice }: Cut): View => {
    const reach = NEAR_PLANE * span(plane.normal);
    return {
      ...view("section", `Section ${letter}–${letter}′, at ${place(plane)}`, slice),
      section: { ...plane, letter },
      shows: (point) => Math.abs(point[AXES.indexOf(plane.normal)] - plane.at) <= reach,
    };
  };
  const cuts = chooseCuts(mesh, wells.map(screenMiddle));
  const { top, bottom } = outerSurfaces(mesh);
  return [
    view("level", `Horizontal slice, at ${place(cuts.z.plane)}`, cuts.z.slice),
    view("surface", "Top surface", top),
    view("surface", "Bottom surface", bottom),
    section("X", cuts.y),
    section("Y", cuts.x),
  ].filter(({ slice }) => slice.triangles.length > 0);
}

function screenMiddle({ at, screen }: ReportWell): Point {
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

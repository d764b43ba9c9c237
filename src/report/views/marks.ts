import { AXES, extent, nodePoint, type Point as Place } from "../../../fullorder/mesh/mesh.js";
import { listAt } from "../../../numerics/index-lists.js";
import type { ReportBoundary } from "../data.js";
import type { BoundaryMark, Landmarks, WellMark } from "../drawing/landmark-types.js";
import type { Point } from "../drawing/surface.js";
import { joinEdges, outlineEdges } from "../edges.js";
import { traceOn } from "../slicing/trace.js";
import type { MapData, View } from "./views.js";

/** What is marked on one of the views, in the coordinates of its drawing. */
export function landmarksOn(view: View, views: readonly View[], data: MapData): Landmarks {
  const located = data.observations.flatMap(({ name, at }) => (at ? { name, at } : []));
  const points = located.flatMap(({ name, at }, index) =>
    view.kind !== "surface" && view.shows(at) ? { name, index, at: project(view, at) } : [],
  );
  const isPlan = view.slice.axes[1] === "y";
  return {
    boundaries: data.boundaries
      .map((boundary, index) => boundaryMark(boundary, index, view, data))
      .filter(({ lines, areas, dots }) => lines.length + areas.length + dots.length > 0),
    wells: wellMarks(view, data),
    points,
    traces: views.flatMap(({ section }) =>
      isPlan && section ? { letter: section.letter, at: section.at, isAcross: section.normal === "y" } : [],
    ),
    hasSymmetryAxis: data.mesh.geometry === "axisymmetric",
  };
}

function project({ slice: { axes } }: View, place: Place): Point {
  return [place[AXES.indexOf(axes[0])], place[AXES.indexOf(axes[1])]];
}

function wellMarks(view: View, { wells }: MapData): WellMark[] {
  const [floor, roof] = extent(view.y);
  const clamp = (z: number): number => Math.max(floor, Math.min(roof, z));
  return wells
    .filter(({ at }) => view.shows(at))
    .map(({ name, at, screen }): WellMark => {
      if (view.slice.axes[1] !== "z" || !screen) return { name, at: project(view, at) };
      return { name, at: [project(view, at)[0], clamp(screen[1])], screenBottom: clamp(screen[0]) };
    });
}

function boundaryMark(boundary: ReportBoundary, index: number, view: View, data: MapData): BoundaryMark {
  const { slice, x, y } = view;
  const { edges, triangles } = traceOn(slice, boundary.faces, boundary.cells);
  const polylines = (pairs: number[]): Point[][] =>
    joinEdges(pairs).map((line) => line.map((vertex) => [x[vertex], y[vertex]]));
  const areas = polylines(outlineEdges(triangles, x.length));
  const drawnLines = view.section ? [] : (boundary.lines ?? []).map((line) => line.map(([u, v]): Point => [u, v]));
  const dots = looseNodes(boundary, data)
    .filter((node) => view.kind !== "surface" || slice.vertexOn(node, node) !== undefined)
    .map((node) => nodePoint(data.mesh, node))
    .filter(view.shows)
    .map((place) => project(view, place));
  return {
    name: boundary.name,
    index,
    lines: [...polylines(edges), ...drawnLines],
    areas,
    isEverywhere: triangles.length >= slice.triangles.length,
    dots: [...new Map(dots.map((dot) => [dot.join(), dot])).values()],
  };
}

function looseNodes({ faces, cells, nodes, lines }: ReportBoundary, { mesh }: MapData): number[] {
  if (lines?.length) return [];
  const covered = new Set(faces.indices);
  for (const cell of cells) for (const node of listAt(mesh.cells, cell)) covered.add(node);
  return [...nodes].filter((node) => !covered.has(node));
}

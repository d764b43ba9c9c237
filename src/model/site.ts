import { FiniteElements } from "../../fullorder/grid/finite-elements.js";
import { FiniteVolumes } from "../../fullorder/grid/finite-volumes.js";
import type { Grid, Positions } from "../../fullorder/grid/grid.js";
import { boxMesh } from "../../fullorder/mesh/box.js";
import { type Location, Locator } from "../../fullorder/mesh/locator.js";
import { AXES, axesOf, boundingBox, cellCount, type Mesh, nodePoint, type Point } from "../../fullorder/mesh/mesh.js";
import { RegionSelector } from "../../fullorder/mesh/regions.js";
import { brief, listed } from "../wording.js";
import { Numbering } from "./mesh/numbering.js";
import { readMesh, type WellPlace } from "./mesh/read-mesh.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import type { Path } from "./source.js";

/** The mesh, and the means to find places in it. */
export interface Site {
  readonly mesh: Mesh;
  readonly grid: Grid;
  readonly selector: RegionSelector;
  readonly locator: Locator;
  /** False for the stand-in for a faulty mesh, against which no place can be judged. */
  readonly isSound: boolean;
}

export function readSite(reader: ValueReader, entries: ModelFile, wells: readonly WellPlace[]): Site {
  const sound = entries.mesh && readMesh(reader, entries.mesh, wells);
  const mesh: Mesh = { ...(sound ?? standIn(reader)), hasGaussPoints: entries.discretization === "galerkin" };
  const isCellCentred = entries.discretization === "finite-volume";
  const fits =
    mesh.geometry !== "volume" &&
    mesh.cells.indices.length === 3 * cellCount(mesh) &&
    !mesh.twins &&
    entries.physics === "flow";
  if (isCellCentred && !fits && sound && entries.physics)
    reader.source.reject(
      ["discretization"],
      "finite volumes serve only flow, on triangles, without periodic sides",
      "Use finite-element.",
    );
  const grid = isCellCentred && fits ? new FiniteVolumes(mesh) : new FiniteElements(mesh);
  const locator = new Locator(mesh);
  const { nodes, elements, file, layers } = entries.mesh ?? {};
  const isAsWritten = reader.coarsening === 1 || ((nodes ?? file) !== undefined && !layers);
  reader.numbering = sound && isAsWritten ? new Numbering(mesh, locator) : undefined;
  reader.meshTables = layers ? undefined : { nodes, elements };
  return { mesh, grid, selector: new RegionSelector(mesh), locator, isSound: !!sound };
}

/** Without even its axes, no coordinate in the file can be read. */
function standIn({ axes, source }: ValueReader): Mesh {
  const lacksAxis = AXES.some((axis) => !axes.includes(axis) && source.isFaulty(["mesh", "box", axis]));
  if (axes.length < 2 || lacksAxis) source.throwIfFaulty();
  const geometry = axes.length === 3 ? "volume" : axes[1] === "y" ? "plan" : "section";
  return boxMesh(
    geometry,
    axes.map(() => Float64Array.of(0, 1)),
    axes.length === 3 ? "hexahedron" : "triangle",
  );
}

export function pointsAt(positions: Positions, indices: Iterable<number> = positions.x.keys()): Point[] {
  return Array.from(indices, (index) => nodePoint(positions, index));
}

export function coordinatesOf({ geometry }: Mesh, point: Point): Record<string, number> {
  return Object.fromEntries(axesOf(geometry).map((axis) => [axis, point[AXES.indexOf(axis)]]));
}

export function describePoint(mesh: Mesh, point: Point, digits: number = 8): string {
  return Object.entries(coordinatesOf(mesh, point))
    .map(([axis, value]) => `${axis} = ${brief(value, digits)}`)
    .join(", ");
}

export function describeSpans(mesh: Mesh): string {
  const box = boundingBox(mesh);
  return listed(
    axesOf(mesh.geometry).map((axis) => `${axis} = ${brief(box[axis][0], 8)} to ${brief(box[axis][1], 8)}`),
  );
}

export function describeExtent(mesh: Mesh): string {
  return `The mesh spans ${describeSpans(mesh)}.`;
}

/** Reports a point that the mesh does not hold. */
export function locateOrReject(
  reader: ValueReader,
  { mesh, locator, isSound }: Site,
  path: Path,
  point: Point,
): Location | undefined {
  if (!isSound || point.some(Number.isNaN)) return undefined;
  const location = locator.locate(point);
  if (!location) reader.source.reject(path, `${describePoint(mesh, point)} is outside the mesh`, describeExtent(mesh));
  return location;
}

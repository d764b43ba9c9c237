import { orientCells } from "../../../fullorder/mesh/elements.js";
import { extent, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { indexLists, positionsOf, sortedUnion } from "../../../numerics/index-lists.js";
import { counted } from "../../wording.js";
import type { FileElement } from "./contents.js";
import { Cursor } from "./cursor.js";
import { physicalGroups } from "./groups.js";
import { readSections } from "./sections.js";

export interface GmshOptions {
  /** What a 2D mesh is. By default it is a section only if it lies in the x-z plane. */
  readonly flat?: "plan" | "section";
  /** Multiplies the coordinates. */
  readonly scale?: number;
  readonly mostNodes?: number;
}

export interface GmshMesh {
  readonly mesh: Mesh;
  readonly warnings: readonly string[];
}

/** Reads formats 2.2 and 4.1, text or binary. Throws an InputError. */
export function readGmsh(bytes: Uint8Array, file: string, options: GmshOptions = {}): GmshMesh {
  const { flat, scale = 1, mostNodes = Infinity } = options;
  const cursor = new Cursor(bytes, file);
  const contents = readSections(cursor, mostNodes);
  const { elements, coordinates } = contents;
  const dimension = elements.reduce((most, { type }) => Math.max(most, type.dimension), 0);
  if (dimension < 2) {
    const remedy = "Once a model has physical groups Gmsh saves only those: add a Physical Surface or Volume.";
    cursor.fail("the file has no 2D or 3D elements", elements.length > 0 ? remedy : "Mesh it first: gmsh -2 or -3.");
  }

  const candidates = elements.filter(({ type }) => type.dimension === dimension);
  const { distinct, cellOf } = withoutRepeats(candidates, coordinates[0].length);
  const cells = indexLists(distinct.map(({ corners }) => corners));
  const used = sortedUnion([cells.indices]);
  const numbers = positionsOf(used, coordinates[0].length);
  cells.indices.set(cells.indices.map((node) => numbers[node]));
  const [x, y, z] = coordinates.map((values) => Float64Array.from(used, (node) => scale * values[node]));

  const warnings: string[] = [];
  const spans = [x, y, z].map(extent).map(([low, high]) => high - low);
  const [lacksX, lacksY, lacksZ] = spans.map((span) => span <= 1e-9 * Math.max(...spans));
  if (dimension === 2 && lacksX)
    cursor.fail("the mesh lies in the y-z plane", "Draw it in the x-y or the x-z plane.", distinct[0].mark);
  if (dimension === 2 && !lacksY && !lacksZ) warnings.push(`${file} is not flat: its z coordinates are ignored`);
  if (distinct.some(({ type }) => type.nodes > type.corners))
    warnings.push(`${file} has second-order elements: only their corner nodes are used`);

  const groups = physicalGroups(contents, cellOf, numbers, dimension);
  for (const [name, { nodes }] of groups) {
    if (nodes.length === 0) warnings.push(`group "${name}" of ${file} touches no cell: embed it in the mesh`);
  }
  const geometry = dimension === 3 ? "volume" : (flat ?? (lacksY ? "section" : "plan"));
  const [second, zeros] = [lacksY ? z : y, new Float64Array(x.length)];
  const place = { volume: { y, z }, plan: { y: second, z: zeros }, section: { y: zeros, z: second } }[geometry];
  const mesh: Mesh = { geometry, x, ...place, cells, groups };
  const faulty = orientCells(mesh);
  if (faulty.length > 0) {
    const cause = `this element is flat, twisted or not convex (${counted(faulty.length, "element")} in all)`;
    cursor.fail(cause, "Optimise the mesh in Gmsh, or use triangles or tetrahedra there.", distinct[faulty[0]].mark);
  }
  return { mesh, warnings };
}

/** Format 2.2 writes an element once for each of its groups. */
function withoutRepeats(
  elements: readonly FileElement[],
  nodeCount: number,
): { distinct: FileElement[]; cellOf: Map<FileElement, number> } {
  const distinct: FileElement[] = [];
  const cellOf = new Map<FileElement, number>();
  const byLowestNode = Array.from({ length: nodeCount }, (): number[] => []);
  for (const element of elements) {
    const { corners } = element;
    const rivals = byLowestNode[Math.min(...corners)];
    const isSame = (cell: number): boolean =>
      distinct[cell].corners.length === corners.length &&
      distinct[cell].corners.every((node) => corners.includes(node));
    const known = rivals.find(isSame);
    cellOf.set(element, known ?? distinct.length);
    if (known === undefined) rivals.push(distinct.push(element) - 1);
  }
  return { distinct, cellOf };
}

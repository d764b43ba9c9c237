import type { Barrier } from "../../fullorder/aquifer.js";
import { cutsOf } from "../../fullorder/boundaries/barriers.js";
import { axesOf, boundingBox, type Mesh, nodePoint } from "../../fullorder/mesh/mesh.js";
import type { Point2 } from "../../fullorder/mesh/polygon-test.js";
import { type IndexLists, listAt, transposeLists } from "../../numerics/index-lists.js";
import { NOT_NEGATIVE, POSITIVE } from "./limits.js";
import type { ValueReader } from "./reader.js";
import type { BoundaryEntry } from "./schema.js";
import { describeExtent, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import type { Selection } from "./where.js";

export function readBarrier(
  reader: ValueReader,
  site: Site,
  path: Path,
  name: string,
  selection: Selection,
  entry: NonNullable<BoundaryEntry["barrier"]>,
): Barrier {
  const resistance =
    entry === "sealed"
      ? Infinity
      : reader.number([...path, "barrier", "thickness"], entry.thickness, {
          dimension: DIMENSIONS.length,
          limit: POSITIVE,
        }) /
        reader.number([...path, "barrier", "conductivity"], entry.conductivity, {
          dimension: DIMENSIONS.velocity,
          limit: NOT_NEGATIVE,
        });
  const { lines, within } = traceOf(site.mesh, selection);
  const barrier = { name, lines, within, resistance };
  if (site.isSound && !reader.source.isFaulty(path) && cutsOf(site.grid, barrier).length === 0) {
    const remedy = `Give a wall as { line: [[…], […]] }, a polygon, a group of edges, or one coordinate such as { x: 500 }. ${describeExtent(site.mesh)}`;
    reader.source.reject([...path, "where"], "selects nothing: no wall crosses the mesh there", remedy);
  }
  return barrier;
}

function traceOf(mesh: Mesh, { lines, region }: Selection): Pick<Barrier, "lines" | "within"> {
  if (lines) return { lines, within: region };
  if (region.polygon) return { lines: region.polygon.map((ring) => [...ring, ring[0]]), within: region };
  const [first, second] = axesOf(mesh.geometry);
  const faces = mesh.groups.get(region.name ?? "")?.faces;
  if (faces && mesh.geometry !== "volume") {
    const flat = (node: number): Point2 => [mesh.x[node], nodePoint(mesh, node)[second === "y" ? 1 : 2]];
    return { lines: chains(faces, mesh.x.length).map((nodes) => nodes.map(flat)), within: region };
  }
  const box = boundingBox(mesh);
  const [u, v] = [region[first] ?? box[first], region[second] ?? box[second]];
  const isLine = u[0] === u[1] || v[0] === v[1];
  return {
    lines: isLine
      ? [
          [
            [u[0], v[0]],
            [u[1], v[1]],
          ],
        ]
      : [],
    within: mesh.geometry === "volume" ? { z: region.z } : {},
  };
}

/** Joins edges end to end, so that a wall has one left side along its length. Open chains begin at their loose ends. */
function chains(edges: IndexLists, nodeCount: number): number[][] {
  const edgesAt = transposeLists(edges, nodeCount);
  const used = new Set<number>();
  const looseEnds = edges.indices.filter((node) => listAt(edgesAt, node).length % 2 === 1);
  return [...looseEnds, ...edges.indices].flatMap((start) => {
    const chain = [start];
    for (const node of chain) {
      const edge = listAt(edgesAt, node).find((each) => !used.has(each));
      if (edge === undefined) break;
      used.add(edge);
      chain.push(...listAt(edges, edge).filter((other) => other !== node));
    }
    return chain.length > 1 ? [chain] : [];
  });
}

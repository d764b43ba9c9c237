import type { Group, Mesh } from "../../../fullorder/mesh/mesh.js";
import { MeshingFault, type MeshingProblem } from "../../../fullorder/meshing/faults.js";
import { boundsOf, type Point2, type Polyline } from "../../../fullorder/meshing/plane.js";
import { type PolygonMesh, polygonMesh } from "../../../fullorder/meshing/polygon-mesh.js";
import { brief } from "../../wording.js";
import { NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import type { Scalar } from "../value.js";
import { checkNodeCount, MOST_NODES } from "./node-limit.js";
import { readLines, readPair, readPolygons } from "./outlines.js";
import { readRefinement } from "./read-refinements.js";
import type { PolygonEntry } from "./schema.js";

const PATH = ["mesh", "polygon"] as const;
/** As a share of the largest coordinate. Round-off would misshape smaller elements. */
const SMALLEST_SIZE = 1e-10;

export interface WellPlace {
  readonly name: string;
  /** Of the well's entry. */
  readonly path: Path;
  readonly at: readonly Scalar[];
  readonly radius: number;
}

/** The outline, a hole or a line. */
interface Part {
  readonly path: Path;
  readonly name?: string;
  readonly shapes: readonly Polyline[];
}

/** The mesh is a plan. Wells get nodes only if it stays one. */
export function readPolygon(
  reader: ValueReader,
  entry: PolygonEntry,
  wellPlaces: readonly WellPlace[],
  isPlan: boolean,
): Mesh | undefined {
  const { source } = reader;
  const partsOf = (key: "holes" | "lines", read: typeof readLines): Part[] =>
    (entry[key] ?? []).flatMap((item, index) => {
      const path = [...PATH, key, index];
      return item ? { path, name: "name" in item ? item.name : undefined, shapes: read(reader, path, item) } : [];
    });
  const outline = { path: [...PATH, "outline"], shapes: readPolygons(reader, [...PATH, "outline"], entry.outline) };
  const [holes, lines] = [partsOf("holes", readPolygons), partsOf("lines", readLines)];
  const parts: Part[] = [outline, ...holes, ...lines];
  for (const [index, { path, name }] of parts.entries()) {
    if (name !== undefined && parts.findIndex((part) => part.name === name) < index)
      source.reject([...path, "name"], `"${name}" names two groups`, "Give each hole and line its own name.");
  }

  const placed = wellPlaces.filter(({ at }) => at.length >= 2);
  const wellPoints = placed.map(({ path, at }) => readPair(reader, path.at(-1) === "at" ? path : [...path, "at"], at));
  const landmarks = {
    wells: new Map(placed.map(({ name }, index) => [name, wellPoints[index]])),
    lines: new Map(lines.flatMap(({ name, shapes }) => (name === undefined ? [] : [[name, shapes] as const]))),
  };
  const [left, low, right, high] = boundsOf(outline.shapes.flat());
  const smallest = SMALLEST_SIZE * Math.max(-left, -low, right, high);
  const points = isPlan ? [...wellPoints] : [];
  const refinements = (entry.refine ?? []).flatMap((item, index) => {
    if (!item) return [];
    const path = [...PATH, "refine", index];
    const refinement = readRefinement(reader, path, item, landmarks);
    if (refinement.size < smallest)
      source.reject(
        [...path, "size"],
        "is lost in the round-off of the coordinates",
        `Use ${brief(2 * smallest, 1)} or more.`,
      );
    if (item.at) points.push(refinement.shapes[0][0]);
    return refinement;
  });
  const { length } = DIMENSIONS;
  const size = reader.coarsening * reader.number([...PATH, "size"], entry.size, { dimension: length, limit: POSITIVE });
  const tolerance = reader.optional([...PATH, "tolerance"], entry.tolerance, {
    dimension: length,
    limit: NOT_NEGATIVE,
  });
  const numbers = [
    size,
    tolerance,
    ...wellPoints.flat(),
    ...points.flat(),
    ...refinements.flatMap(({ size, growth }) => [size, growth]),
  ];
  if (source.isFaulty(PATH) || numbers.some(Number.isNaN) || parts.some(({ shapes }) => shapes.length === 0))
    return undefined;

  const [holeRings, lineParts] = [holes, lines].map((members) => members.map(({ shapes }) => shapes));
  const plan = { outline: outline.shapes, holes: holeRings, lines: lineParts, points, size, refinements, tolerance };
  try {
    return withGroups(reader, polygonMesh({ ...plan, mostNodes: MOST_NODES }), parts);
  } catch (error) {
    if (!(error instanceof MeshingFault)) throw error;
    report(reader, error.problem, parts);
    return undefined;
  }
}

function withGroups({ source }: ValueReader, { mesh, traces }: PolygonMesh, parts: readonly Part[]): Mesh | undefined {
  const groups = new Map<string, Group>();
  for (const [index, { path, name }] of parts.entries()) {
    if (traces[index].nodes.length === 0)
      source.reject(path, "lies outside the meshed area", "Check that it has the outline's coordinate system.");
    if (name !== undefined) groups.set(name, traces[index]);
  }
  return source.isFaulty(PATH) ? undefined : { ...mesh, groups };
}

function report(reader: ValueReader, problem: MeshingProblem, parts: readonly Part[]): void {
  const { source } = reader;
  const shown = (point: Point2): string => `(${point.map((value) => brief(value, 9)).join(", ")})`;
  if (problem.kind === "crossing") {
    const [first, second] = problem.owners;
    const other = first === second ? "itself" : first === 0 ? "the outline" : `holes[${parts[first].path.at(-1)}]`;
    const remedy =
      first === second ? "List the corners in order, and remove loops and overlaps." : "Move the hole, or trim it.";
    source.reject(parts[second].path, `crosses ${other} at ${shown(problem.at)}`, remedy);
  } else if (problem.kind === "tangle") {
    source.reject(PATH, `lines run too close together near ${shown(problem.at)}`, "Join them there, or part them.");
  } else if (problem.kind === "empty") {
    source.reject(parts[0].path, "encloses no area", "Check its corners, and that no hole or second copy covers it.");
  } else {
    reader.attempt([...PATH, "size"], () =>
      checkNodeCount(reader, 2, problem.estimate, "Use a larger size, or refine less.", true),
    );
  }
}

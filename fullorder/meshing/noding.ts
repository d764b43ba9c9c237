// Turns outlines and lines that may touch or cross into chains that meet at shared vertices only.
import Flatbush from "flatbush";
import { MeshingFault } from "./faults.js";
import { between, boundsOf, distance, nearestShare, type Point2, type Polyline, turn } from "./plane.js";

const MOST_ROUNDS = 20;

/** A ring ends on its first vertex. A lone point is a chain of one. */
export interface Chain {
  readonly vertices: readonly number[];
  readonly owner: number;
  readonly isRing: boolean;
}

export interface Drawing {
  readonly points: Polyline;
  readonly chains: readonly Chain[];
}

interface Link {
  readonly from: number;
  readonly to: number;
  readonly chain: Chain;
  /** The vertices to put in it. */
  readonly cuts: number[];
}

/** Places within `snap` of each other become the one that comes first. Rings may touch, but not cross. */
export function noded(drawing: Drawing, snap: number): Drawing {
  const points = [...drawing.points];
  let { chains } = drawing;
  for (let round = 0; ; round++) {
    chains = merged({ points, chains }, snap);
    const links = linksOf(chains);
    const index = indexOf(points, links.flat());
    const contact =
      cutAtVertices(points, chains, links.flat(), index, snap) ?? cutAtCrossings(points, links.flat(), index);
    if (!contact) return { points, chains };
    if (round === MOST_ROUNDS) throw new MeshingFault({ kind: "tangle", at: contact });
    chains = chains.map((chain, position) => {
      const rest = links[position].flatMap(({ from, to, cuts }) => [
        ...cuts.sort((a, b) => distance(points[from], points[a]) - distance(points[from], points[b])),
        to,
      ]);
      return { ...chain, vertices: [chain.vertices[0], ...rest] };
    });
  }
}

/** Whether chains meet at shared vertices only. */
export function isNoded({ points, chains }: Drawing, snap: number): boolean {
  const links = linksOf(chains.map((chain) => ({ ...chain, isRing: false }))).flat();
  const index = indexOf(points, links);
  return !cutAtVertices([...points], chains, links, index, snap) && !cutAtCrossings([...points], links, index);
}

function merged({ points, chains }: Drawing, snap: number): Chain[] {
  const index = new Flatbush(points.length);
  for (const [x, y] of points) index.add(x, y, x, y);
  index.finish();
  const kept = new Int32Array(points.length).fill(-1);
  for (const [vertex, point] of points.entries()) {
    if (kept[vertex] >= 0) continue;
    for (const other of index.search(...boundsOf([point], snap))) if (kept[other] < 0) kept[other] = vertex;
  }
  return chains.map((chain) => ({
    ...chain,
    vertices: chain.vertices.map((vertex) => kept[vertex]).filter((vertex, at, all) => vertex !== all[at - 1]),
  }));
}

function linksOf(chains: readonly Chain[]): Link[][] {
  return chains.map((chain) =>
    chain.vertices.slice(1).map((to, index) => ({ from: chain.vertices[index], to, chain, cuts: [] })),
  );
}

function indexOf(points: Polyline, links: readonly Link[]): Flatbush {
  if (links.length === 0) throw new MeshingFault({ kind: "empty" });
  const index = new Flatbush(links.length);
  for (const { from, to } of links) index.add(...boundsOf([points[from], points[to]]));
  index.finish();
  return index;
}

/** Returns one of the places, if there are any, where a vertex lies on a link. */
function cutAtVertices(
  points: Point2[],
  chains: readonly Chain[],
  links: readonly Link[],
  index: Flatbush,
  snap: number,
): Point2 | undefined {
  const onRings = new Set(chains.flatMap(({ vertices, isRing }) => (isRing ? vertices : [])));
  let contact: Point2 | undefined;
  for (const vertex of new Set(chains.flatMap(({ vertices }) => vertices))) {
    for (const found of index.search(...boundsOf([points[vertex]], snap))) {
      const { from, to, chain, cuts } = links[found];
      if (vertex === from || vertex === to) continue;
      const share = nearestShare(points[vertex], points[from], points[to]);
      const foot = between(points[from], points[to], share);
      if (share === 0 || share === 1 || distance(foot, points[vertex]) > snap / 2) continue;
      // The line gives way, so that a straight side stays straight.
      if (chain.isRing && !onRings.has(vertex)) points[vertex] = foot;
      cuts.push(vertex);
      contact = foot;
    }
  }
  return contact;
}

/** Returns one of the places, if there are any, where two links cross. Rings come first, so it lies on the ring. */
function cutAtCrossings(points: Point2[], links: readonly Link[], index: Flatbush): Point2 | undefined {
  let contact: Point2 | undefined;
  for (const [position, link] of links.entries()) {
    const [a, b] = [points[link.from], points[link.to]];
    for (const found of index.search(...boundsOf([a, b]), (other) => other > position)) {
      const other = links[found];
      const [c, d] = [points[other.from], points[other.to]];
      const [before, after] = [turn(c, d, a), turn(c, d, b)];
      if (before * after >= 0 || turn(a, b, c) * turn(a, b, d) >= 0) continue;
      contact = between(a, b, before / (before - after));
      if (link.chain.isRing && other.chain.isRing)
        throw new MeshingFault({ kind: "crossing", owners: [link.chain.owner, other.chain.owner], at: contact });
      link.cuts.push(points.length);
      other.cuts.push(points.length);
      points.push(contact);
    }
  }
  return contact;
}

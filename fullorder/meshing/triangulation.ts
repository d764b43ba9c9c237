import { incircle } from "robust-predicates";
import { dotAt, type Point2, turn } from "./plane.js";

export const NONE = -1;

/** Edge 3t + k of triangle t runs anticlockwise from its corner k. */
export const nextEdge = (edge: number): number => (edge % 3 === 2 ? edge - 2 : edge + 1);
export const previousEdge = (edge: number): number => (edge % 3 === 0 ? edge + 2 : edge - 1);
export const triangleOf = (edge: number): number => Math.floor(edge / 3);

/** What a new point would meet: the triangle that holds it, or else a segment that hides it or is too near. */
export type Probe = { readonly triangle: number; readonly clearance: number } | { readonly obstacle: number };

type Rim = readonly [from: number, to: number, twin: number, segment: number];

/** A constrained Delaunay triangulation that stays one as points are put in. */
export class Triangulation {
  /** For each vertex, an edge that leaves it. */
  private readonly exits: number[];

  constructor(
    readonly points: Point2[],
    /** Per edge: the vertex it leaves, the edge that runs against it, and the segment that it is part of. */
    readonly origins: number[],
    readonly twins: number[],
    readonly segments: number[],
  ) {
    this.exits = points.map(() => NONE);
    for (const [edge, vertex] of origins.entries()) this.exits[vertex] = edge;
  }

  get triangleCount(): number {
    return this.origins.length / 3;
  }

  start(edge: number): Point2 {
    return this.points[this.origins[edge]];
  }

  end(edge: number): Point2 {
    return this.start(nextEdge(edge));
  }

  apex(edge: number): Point2 {
    return this.start(previousEdge(edge));
  }

  /** The edges that leave a vertex, one per triangle. */
  spokes(vertex: number): number[] {
    const first = this.exits[vertex];
    if (first === NONE) return [];
    const spokes = [first];
    let edge = this.twins[previousEdge(first)];
    for (; edge !== NONE && edge !== first; edge = this.twins[previousEdge(edge)]) spokes.push(edge);
    if (edge === first) return spokes;
    for (edge = this.twins[first]; edge !== NONE; edge = this.twins[nextEdge(edge)]) spokes.push(nextEdge(edge));
    return spokes;
  }

  /** Walks straight from a triangle to `point`. A segment is too near if its diametral circle holds the point. */
  probe(from: number, point: Point2): Probe {
    const [a, b, c] = [this.start(3 * from), this.end(3 * from), this.apex(3 * from)];
    const origin: Point2 = [(a[0] + b[0] + c[0]) / 3, (a[1] + b[1] + c[1]) / 3];
    let triangle = from;
    for (let side = 0; side < 3; side++) {
      const edge = 3 * triangle + side;
      if (turn(this.start(edge), this.end(edge), point) >= 0) continue;
      if (turn(origin, point, this.start(edge)) > 0 || turn(origin, point, this.end(edge)) < 0) continue;
      if (this.segments[edge] !== NONE) return { obstacle: edge };
      triangle = triangleOf(this.twins[edge]);
      side = -1;
    }

    let nearest = Infinity;
    const cavity = [triangle];
    for (const member of cavity) {
      for (let edge = 3 * member; edge < 3 * member + 3; edge++) {
        nearest = Math.min(nearest, dotAt(point, this.start(edge), this.start(edge)));
        const twin = this.twins[edge];
        if (this.segments[edge] !== NONE) {
          if (dotAt(point, this.start(edge), this.end(edge)) < 0) return { obstacle: edge };
        } else if (!cavity.includes(triangleOf(twin)) && this.circleHolds(twin, point)) cavity.push(triangleOf(twin));
      }
    }
    return { triangle, clearance: Math.sqrt(nearest) };
  }

  /** Returns the new vertex, or NONE if the triangle does not hold the point. */
  insert(triangle: number, point: Point2): number {
    const edges = [3 * triangle, 3 * triangle + 1, 3 * triangle + 2];
    const touched = edges.find((edge) => turn(this.start(edge), this.end(edge), point) === 0);
    return touched === undefined ? this.fan(point, edges, [triangle]) : this.split(touched, point);
  }

  /** Returns the new vertex, or NONE if round-off puts the point too far off the edge. */
  split(edge: number, point: Point2): number {
    const halves = this.twins[edge] === NONE ? [edge] : [edge, this.twins[edge]];
    const rim = halves.flatMap((half) => [nextEdge(half), previousEdge(half)]);
    return this.fan(point, rim, halves.map(triangleOf), this.segments[edge]);
  }

  /** Flips edges until all are Delaunay again, as after vertices have moved. */
  restoreDelaunay(): void {
    for (let hasFlipped = true; hasFlipped; ) {
      hasFlipped = false;
      for (let edge = 0; edge < this.origins.length; edge++)
        if (this.twins[edge] > edge && this.flipIfIllegal(edge)) hasFlipped = true;
    }
  }

  /** Replaces triangles by a fan from the point to their rim. Every second spoke is part of `segment`. */
  private fan(point: Point2, edges: readonly number[], triangles: number[], segment: number = NONE): number {
    if (!edges.every((edge) => turn(this.start(edge), this.end(edge), point) > 0)) return NONE;
    const vertex = this.points.push(point) - 1;
    const rims = edges.map((edge) => this.rim(edge));
    for (let added = this.triangleCount; triangles.length < rims.length; added++) triangles.push(added);
    for (const [index, rim] of rims.entries()) this.place(triangles[index], rim, vertex);
    for (const [index, triangle] of triangles.entries()) {
      const following = (index + 1) % rims.length;
      const spokeSegment = index % 2 === 1 ? segment : NONE;
      const isJoined = rims[index][1] === rims[following][0];
      this.join(3 * triangle + 1, isJoined ? 3 * triangles[following] + 2 : NONE, spokeSegment);
      if (!isJoined) this.join(3 * triangles[following] + 2, NONE, spokeSegment);
    }
    for (let triangle = triangles.pop(); triangle !== undefined; triangle = triangles.pop()) {
      const across = triangleOf(this.twins[3 * triangle]);
      if (this.flipIfIllegal(3 * triangle)) triangles.push(triangle, across);
    }
    return vertex;
  }

  private flipIfIllegal(edge: number): boolean {
    if (this.segments[edge] !== NONE || !this.circleHolds(this.twins[edge], this.apex(edge))) return false;
    this.flip(edge);
    return true;
  }

  /** Swaps the diagonal of two triangles. Afterwards both have the edge's apex as their last corner. */
  flip(edge: number): void {
    const twin = this.twins[edge];
    const [near, far] = [triangleOf(edge), triangleOf(twin)];
    const [before, after] = [this.rim(previousEdge(edge)), this.rim(nextEdge(edge))];
    const [first, second] = [this.rim(nextEdge(twin)), this.rim(previousEdge(twin))];
    this.place(near, first, before[0]);
    this.place(far, second, before[0]);
    this.join(3 * near + 2, before[2], before[3]);
    this.join(3 * far + 1, after[2], after[3]);
    this.join(3 * near + 1, 3 * far + 2, NONE);
  }

  private circleHolds(edge: number, point: Point2): boolean {
    const a = this.start(edge);
    const b = this.end(edge);
    const c = this.apex(edge);
    return incircle(a[0], a[1], b[0], b[1], c[0], c[1], point[0], point[1]) > 0;
  }

  private rim(edge: number): Rim {
    return [this.origins[edge], this.origins[nextEdge(edge)], this.twins[edge], this.segments[edge]];
  }

  private place(triangle: number, rim: Rim, apex: number): void {
    for (let corner = 0; corner < 3; corner++) {
      const edge = 3 * triangle + corner;
      this.origins[edge] = corner === 2 ? apex : rim[corner];
      this.exits[this.origins[edge]] = edge;
      this.join(edge, corner === 0 ? rim[2] : NONE, corner === 0 ? rim[3] : NONE);
    }
  }

  private join(edge: number, twin: number, segment: number): void {
    this.twins[edge] = twin;
    this.segments[edge] = segment;
    if (twin === NONE) return;
    this.twins[twin] = edge;
    this.segments[twin] = segment;
  }
}

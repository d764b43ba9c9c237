import type { Output } from "../../numerics/problem.js";
import { lengthTolerance, type Mesh, nextCorner } from "../mesh/mesh.js";
import type { Line } from "../mesh/regions.js";
import { unknownsOf } from "../unknowns.js";

/** Where a line meets a node, or an edge at `share` of the way from one node to the other. */
interface Crossing {
  readonly position: number;
  readonly from: number;
  readonly to: number;
  readonly share: number;
}

/**
 * The coordinate along a line at which the concentration equals `level`, or NaN when it nowhere does. Of several such
 * places it is the one nearest the fresher end: the toe of a wedge. Undefined if the line misses the mesh.
 */
export function isochlorObservation(name: string, mesh: Mesh, line: Line, level: number): Output | undefined {
  const crossings = crossingsOf(mesh, line);
  if (crossings.length < 2) return undefined;
  const nodes = [...new Set(crossings.flatMap(({ from, to }) => [from, to]))];
  const places = new Map(nodes.map((node, place) => [node, place]));
  const from = Int32Array.from(crossings, (crossing) => places.get(crossing.from) ?? 0);
  const to = Int32Array.from(crossings, (crossing) => places.get(crossing.to) ?? 0);
  const shares = Float64Array.from(crossings, (crossing) => crossing.share);
  const positions = Float64Array.from(crossings, (crossing) => crossing.position);
  const last = crossings.length - 1;
  const excess = (values: Float64Array, i: number): number =>
    values[from[i]] + shares[i] * (values[to[i]] - values[from[i]]) - level;

  return {
    name,
    unknowns: unknownsOf(mesh, "concentration", Int32Array.from(nodes)),
    evaluate(values: Float64Array): number {
      // Ends that differ by round-off alone must not decide the direction.
      const direction = excess(values, last) < excess(values, 0) - 1e-6 * Math.abs(level) ? -1 : 1;
      let i = direction > 0 ? 0 : last;
      let here = excess(values, i);
      for (let steps = 0; steps < last; steps++, i += direction) {
        const next = excess(values, i + direction);
        if (here < 0 !== next < 0)
          return positions[i] + ((positions[i + direction] - positions[i]) * here) / (here - next);
        here = next;
      }
      return Number.NaN;
    },
  };
}

function crossingsOf(mesh: Mesh, { axis, at }: Line): Crossing[] {
  const across = mesh[axis];
  const along = axis === "x" ? mesh.z : mesh.x;
  const tolerance = lengthTolerance(mesh);
  const isOn = (node: number): boolean => Math.abs(across[node] - at) <= tolerance;
  const found = new Map<number, Crossing>();
  const add = (from: number, to: number, share: number): void => {
    const position = along[from] + share * (along[to] - along[from]);
    found.set(Math.min(from, to) * along.length + Math.max(from, to), { position, from, to, share });
  };
  for (let corner = 0; corner < mesh.triangles.length; corner++) {
    const from = mesh.triangles[corner];
    const to = mesh.triangles[nextCorner(corner)];
    if (isOn(from)) add(from, from, 0);
    else if (!isOn(to) && across[from] < at !== across[to] < at)
      add(from, to, (at - across[from]) / (across[to] - across[from]));
  }
  return [...found.values()].sort((a, b) => a.position - b.position);
}

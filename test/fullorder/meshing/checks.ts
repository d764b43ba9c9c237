import { expect } from "vitest";
import { cellMeasures, Element } from "../../../fullorder/mesh/elements.js";
import { axesOf, cellCount, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { outlineFaces } from "../../../fullorder/mesh/outline.js";
import { type IndexLists, listAt, listCount } from "../../../numerics/index-lists.js";

export const sum = (values: Iterable<number>) => [...values].reduce((total, value) => total + value, 0);
export const measureOf = (mesh: Mesh) => sum(cellMeasures(mesh));
export const unpacked = (lists: IndexLists) =>
  Array.from({ length: listCount(lists) }, (_, i) => [...listAt(lists, i)]);

export function edgeLengths({ x, y, z }: Mesh, edges: IndexLists) {
  return unpacked(edges).map(([a, b]) => Math.hypot(x[a] - x[b], y[a] - y[b], z[a] - z[b]));
}

/** Every triangle's angles, in degrees. */
export function angles({ x, y, cells }: Mesh) {
  return unpacked(cells).map((nodes) =>
    nodes.map((a, corner) => {
      const [b, c] = [nodes[(corner + 1) % 3], nodes[(corner + 2) % 3]];
      const [ux, uy, vx, vy] = [x[b] - x[a], y[b] - y[a], x[c] - x[a], y[c] - y[a]];
      return (Math.atan2(ux * vy - uy * vx, ux * vx + uy * vy) * 180) / Math.PI;
    }),
  );
}

export const smallestAngle = (mesh: Mesh) => angles(mesh).reduce((least, three) => Math.min(least, ...three), 180);

/** A linear head leaves no inner node out of balance, and dissipates gᵀKg per volume. */
export function expectPatchTest(mesh: Mesh) {
  const tensor = Float64Array.of(3, 2, 1.5, 0.7, -0.4, 0.3);
  const axes = axesOf(mesh.geometry);
  const [a, b, c = 0] = [1.3, -0.8, 0.6].slice(0, axes.length);
  const head = mesh.x.map((_, node) => sum(axes.map((axis, i) => [a, b, c][i] * (mesh[axis][node] - mesh[axis][0]))));
  const [net, gross] = [new Float64Array(head.length), new Float64Array(head.length)];
  const element = new Element(mesh);
  const conductances = new Float64Array(28);
  let dissipation = 0;
  for (let cell = 0; cell < cellCount(mesh); cell++) {
    element.load(cell).conductances(tensor, 0, conductances);
    if (!element.isSound) expect.fail(`cell ${cell} is inside out`);
    const nodes = listAt(mesh.cells, cell);
    for (let i = 0, pair = 0; i < nodes.length; i++) {
      for (let j = i + 1; j < nodes.length; j++) {
        const drop = head[nodes[i]] - head[nodes[j]];
        const flow = conductances[pair++] * drop;
        net[nodes[i]] += flow;
        net[nodes[j]] -= flow;
        for (const end of [i, j]) gross[nodes[end]] += Math.abs(flow);
        dissipation += flow * drop;
      }
    }
  }
  const outer = new Set(outlineFaces(mesh).indices);
  expect(gross.every((flow) => flow > 0)).toBe(true);
  expect(net.filter((flow, node) => !outer.has(node) && Math.abs(flow) > 1e-8 * gross[node])).toHaveLength(0);
  const density = 3 * a * a + 2 * b * b + 1.5 * c * c + 2 * (0.7 * a * b - 0.4 * a * c + 0.3 * b * c);
  expect(dissipation / measureOf(mesh) / density).toBeCloseTo(1, 8);
}

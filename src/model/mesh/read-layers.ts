import { type Mesh, nodePoint, type Point } from "../../../fullorder/mesh/mesh.js";
import { extrude, type Layer } from "../../../fullorder/meshing/extrude.js";
import { brief } from "../../wording.js";
import { POSITIVE } from "../limits.js";
import type { ValueReader, Written } from "../reader.js";
import type { Path } from "../source.js";
import { DIMENSIONS } from "../units.js";
import { checkNodeCount } from "./node-limit.js";
import type { MeshEntry } from "./schema.js";

const PATH = ["mesh", "layers"] as const;
const SURFACE_NAMES = ["top", "bottom"];

/** Without a `plan`, which was faulty, it only checks the settings. */
export function readLayers(reader: ValueReader, entry: MeshEntry, plan: Mesh | undefined): Mesh | undefined {
  const { source } = reader;
  const { top: writtenTop, layers: entries = [] } = entry;
  checkSettings(reader, entry, plan);
  const least = { dimension: DIMENSIONS.length, limit: POSITIVE };
  const minimum = reader.optional(["mesh", "minimumThickness"], entry.minimumThickness, least);
  if (!plan || writtenTop === undefined || Number.isNaN(minimum)) return undefined;
  const levels = entries.reduce((sum, layer) => sum + (layer?.cells ?? 1), 1);
  reader.attempt(PATH, () => checkNodeCount(reader, 3, levels * plan.x.length, "Use fewer cells, or a coarser plan."));
  if (source.isFaulty(PATH)) return undefined;

  const points = Array.from(plan.x, (_, node) => nodePoint(plan, node));
  const surface = (path: Path, written: Written): Float64Array =>
    reader.field(path, written, { dimension: DIMENSIONS.length }, points, ["x", "y"]);
  const top = surface(["mesh", "top"], writtenTop);
  const layers: Layer[] = [];
  for (const [index, { name, bottom, thickness, cells = 1 } = {}] of entries.entries()) {
    const above = layers.at(-1)?.bottom ?? top;
    const path = [...PATH, index, bottom === undefined ? "thickness" : "bottom"];
    const given = surface(path, bottom ?? thickness ?? 0);
    const below = given.map((value, node) =>
      Math.min(bottom === undefined ? above[node] - value : value, minimum ? above[node] - minimum : Infinity),
    );
    checkThickness(reader, path, above, below, points);
    layers.push({ name, bottom: below, cells: Math.ceil(cells / reader.coarsening) });
  }
  if (source.isFaulty(PATH) || layers.some(({ bottom }) => bottom.some(Number.isNaN)) || top.some(Number.isNaN))
    return undefined;

  const groups = new Map(plan.groups);
  for (const name of SURFACE_NAMES) {
    const group = groups.get(name);
    if (!group) continue;
    groups.set(`plan ${name}`, group).delete(name);
    source.warn(PATH, `"${name}" is the ${name} surface, so the plan's group of that name becomes "plan ${name}"`);
  }
  return extrude({ ...plan, groups }, top, layers);
}

function checkSettings({ source }: ValueReader, { top, layers = [] }: MeshEntry, plan: Mesh | undefined): void {
  if (top === undefined && !source.isFaulty(["mesh", "top"]))
    source.reject(["mesh", "top"], "is missing", "Add it beside layers: the elevation of the first layer's top.");
  const taken = new Set([...SURFACE_NAMES, ...(plan?.groups.keys() ?? [])]);
  for (const [index, layer] of layers.entries()) {
    const path = [...PATH, index];
    if (!layer || source.isFaulty(path)) continue;
    if ((layer.bottom === undefined) === (layer.thickness === undefined))
      source.reject(path, "needs either a bottom or a thickness", "Give one of the two.");
    if (layer.name === undefined) continue;
    if (taken.has(layer.name))
      source.reject([...path, "name"], `"${layer.name}" already names a part of the mesh`, "Choose another name.");
    taken.add(layer.name);
  }
}

function checkThickness(
  { source }: ValueReader,
  path: Path,
  above: Float64Array,
  below: Float64Array,
  points: readonly Point[],
): void {
  const thickness = (node: number): number => above[node] - below[node];
  const pinched = [...points.keys()].filter((node) => thickness(node) <= 1e-9 * Math.abs(above[node]));
  if (pinched.length === 0) return;
  const worst = pinched.reduce((known, node) => (thickness(node) < thickness(known) ? node : known));
  const [x, y] = points[worst];
  source.reject(
    path,
    `the layer has no thickness at ${pinched.length} of ${points.length} places: at x = ${brief(x, 9)}, ` +
      `y = ${brief(y, 9)} its top is ${brief(above[worst])} and its bottom ${brief(below[worst])}`,
    "List the layers from the top down. To let one pinch out, set mesh.minimumThickness.",
  );
}

import { type Axis, axesOf, type Mesh } from "../../../fullorder/mesh/mesh.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import type { Scalar } from "../value.js";
import { boxAxes, readBox } from "./read-box.js";
import type { MeshEntry } from "./schema.js";

export interface WellPlace {
  readonly name: string;
  readonly path: Path;
  readonly at: readonly Scalar[];
  readonly radius: number;
}

/** Empty where only the mesh file can tell. */
export function meshAxes(entry: MeshEntry): readonly Axis[] {
  if (entry.layers) return axesOf("volume");
  if (entry.box) return boxAxes(entry.box);
  return entry.polygon?.axes ?? entry.axes ?? (entry.polygon ? axesOf("plan") : []);
}

/** Undefined after a fault. It sets `reader.axes`. */
export function readMesh(reader: ValueReader, entry: MeshEntry, _wells: readonly WellPlace[]): Mesh | undefined {
  reader.axes = meshAxes(entry);
  const mesh = entry.box && readBox(reader, entry.box);
  return mesh && entry.axisymmetric ? { ...mesh, geometry: "axisymmetric" } : mesh;
}

import { type Axis, axesOf, extent, lengthTolerance, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { readGmsh } from "../../formats/gmsh/read-gmsh.js";
import { brief, listed } from "../../wording.js";
import type { ValueReader } from "../reader.js";
import type { Path } from "../source.js";
import { readScale } from "./length-unit.js";
import { checkNodeCount, MOST_NODES } from "./node-limit.js";
import { boxAxes, readBox } from "./read-box.js";
import { readLayers } from "./read-layers.js";
import { readPolygon, type WellPlace } from "./read-polygon.js";
import { readMeshTables } from "./read-tables.js";
import type { MeshEntry } from "./schema.js";

export type { WellPlace };

const SOURCES = ["box", "polygon", "file", "nodes"] as const;
const COMPANIONS = { unit: "file", elements: "nodes", top: "layers", minimumThickness: "layers" } as const;

/** Empty where only the mesh file can tell. */
export function meshAxes(entry: MeshEntry): readonly Axis[] {
  return entry.layers ? axesOf("volume") : axesBeforeLayers(entry);
}

/** Undefined after a fault. It sets `reader.axes`. */
export function readMesh(reader: ValueReader, entry: MeshEntry, wells: readonly WellPlace[]): Mesh | undefined {
  reader.axes = meshAxes(entry);
  if (!checkChoices(reader, entry)) return undefined;
  let mesh = readSource(reader, entry, wells);
  if (entry.layers) {
    if (mesh && mesh.geometry !== "plan") {
      reader.source.reject(["mesh", "layers"], `cannot be stacked on a ${mesh.geometry}`, "Give a mesh on x and y.");
      return undefined;
    }
    mesh = readLayers(reader, entry, mesh);
  }
  if (!mesh) return undefined;
  reader.axes = axesOf(mesh.geometry);
  if (entry.axisymmetric) mesh = turnedAboutAxis(reader, mesh);
  return reader.source.isFaulty(["mesh"]) ? undefined : mesh;
}

function statedAxes(entry: MeshEntry): { path: Path; axes?: readonly Axis[] } {
  if (entry.polygon?.axes) return { path: ["mesh", "polygon", "axes"], axes: entry.polygon.axes };
  return { path: ["mesh", "axes"], axes: entry.axes };
}

function axesBeforeLayers(entry: MeshEntry): readonly Axis[] {
  if (entry.box) return boxAxes(entry.box);
  const { axes } = statedAxes(entry);
  return axes ?? (entry.axisymmetric ? axesOf("section") : entry.polygon ? axesOf("plan") : []);
}

/** Whether there is one thing to read, on axes that make sense. */
function checkChoices({ source }: ValueReader, entry: MeshEntry): boolean {
  for (const [key, needed] of Object.entries(COMPANIONS)) {
    if (key === "unit" && entry.nodes) continue;
    if (entry[key as keyof MeshEntry] !== undefined && !entry[needed] && !source.isFaulty(["mesh", needed]))
      source.reject(["mesh", key], `has no effect without ${needed}`, `Add ${needed}, or take it out.`);
  }
  const given = SOURCES.filter((key) => entry[key] !== undefined);
  if (given.length !== 1) {
    const cause = given.length === 0 ? "has no box, polygon, file or nodes" : `has ${listed(given)}`;
    if (given.length > 0 || !source.isFaulty(["mesh"]))
      source.reject(["mesh"], cause, "Give one of box, polygon, file and nodes.");
    return false;
  }
  const { path, axes } = statedAxes(entry);
  const choices = entry.box ? [boxAxes(entry.box).join(", ")] : ["x, y", "x, z", ...(entry.polygon ? [] : ["x, y, z"])];
  if (!axes || choices.includes(axes.join(", "))) return true;
  source.reject(
    path,
    `cannot be [${axes.join(", ")}]`,
    `Write ${listed(
      choices.map((choice) => `[${choice}]`),
      "or",
    )}.`,
  );
  return false;
}

function readSource(reader: ValueReader, entry: MeshEntry, wells: readonly WellPlace[]): Mesh | undefined {
  const { box, polygon, file = "" } = entry;
  if (box) return readBox(reader, box);
  const axes = axesBeforeLayers(entry);
  if (entry.nodes) return readMeshTables(reader, entry, axes);
  const flat = axes.length !== 2 ? undefined : axes[1] === "y" ? "plan" : "section";
  if (polygon) {
    const mesh = readPolygon(reader, polygon, wells, flat === "plan");
    return mesh && flat === "section" ? { ...mesh, geometry: flat, y: mesh.z, z: mesh.y } : mesh;
  }

  const path = ["mesh", "file"];
  if (/\.(shp|geojson|json)$/i.test(file)) {
    reader.source.reject(
      path,
      `${file} is a map, not a mesh`,
      `Write polygon: { outline: { file: ${file} }, size: … }.`,
    );
    return undefined;
  }
  const scale = readScale(reader, ["mesh", "unit"], entry.unit);
  const read = reader.attempt(path, () =>
    readGmsh(reader.files.read(file), file, { flat, scale, mostNodes: MOST_NODES }),
  );
  if (!read) return undefined;
  for (const warning of read.warnings) reader.source.warn(path, warning);
  const { length } = axesOf(read.mesh.geometry);
  if (entry.axes && entry.axes.length !== length)
    reader.source.reject(["mesh", "axes"], `does not fit ${file}, which is ${length}D`, "Take it out.");
  reader.attempt(path, () => checkNodeCount(reader, length, read.mesh.x.length, "Use a coarser mesh."));
  return reader.source.isFaulty(path) ? undefined : read.mesh;
}

function turnedAboutAxis({ source }: ValueReader, mesh: Mesh): Mesh {
  const path = ["mesh", "axisymmetric"];
  const [innermost] = extent(mesh.x);
  if (mesh.geometry !== "section")
    source.reject(path, `a ${mesh.geometry} cannot be axisymmetric`, "Give a mesh on x and z.");
  else if (innermost < -lengthTolerance(mesh))
    source.reject(path, `x is the radius, but the mesh begins at x = ${brief(innermost)}`, "Keep x at 0 or more.");
  return { ...mesh, geometry: "axisymmetric", x: mesh.x.map((radius) => Math.max(0, radius)) };
}

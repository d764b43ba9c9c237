import { boxMesh } from "../../fullorder/mesh/box.js";
import { type Elements, linearElements } from "../../fullorder/mesh/elements.js";
import { createLocator, type Locator } from "../../fullorder/mesh/locator.js";
import { type Box, boundingBox, type Interval, type Mesh, type Point } from "../../fullorder/mesh/mesh.js";
import { RegionSelector } from "../../fullorder/mesh/regions.js";
import { brief } from "../wording.js";
import type { ValueReader } from "./reader.js";
import type { ModelFile } from "./schema.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import type { Written } from "./value.js";

// Beyond this the sparse factors no longer fit WebAssembly's 4 GiB.
const MOST_NODES = 600_000;

/** The mesh, and the means to find places in it. */
export interface Site {
  readonly mesh: Mesh;
  readonly elements: Elements;
  readonly selector: RegionSelector;
  readonly locate: Locator;
  /** False for the stand-in for a faulty mesh, against which no place can be judged. */
  readonly isSound: boolean;
}

export function readSite(reader: ValueReader, entry: ModelFile["mesh"]): Site {
  const sound = entry && readBox(reader, entry.box);
  const mesh = sound ?? boxMesh({ x: [0, 1], z: [0, 1] }, [1, 1]);
  const elements = linearElements(mesh);
  return { mesh, elements, selector: new RegionSelector(mesh), locate: createLocator(elements), isSound: !!sound };
}

function readBox(reader: ValueReader, entry: NonNullable<ModelFile["mesh"]>["box"]): Mesh | undefined {
  const { source } = reader;
  const [x, z] = (["x", "z"] as const).map((axis, index) => {
    const path = ["mesh", "box", axis];
    const [low, high] = readPoint(reader, path, entry[axis]);
    const isResolved = (high - low) / entry.cells[index] > 1e-11 * Math.max(Math.abs(low), Math.abs(high));
    if (!isResolved && !Number.isNaN(low + high))
      source.reject(
        path,
        `from ${brief(low)} to ${brief(high)} leaves no room for cells`,
        "Write the lower end first.",
      );
    return isResolved ? ([low, high] as Interval) : undefined;
  });
  const nodes = (entry.cells[0] + 1) * (entry.cells[1] + 1);
  if (nodes <= MOST_NODES) return x && z && boxMesh({ x, z }, entry.cells);
  source.reject(["mesh", "box", "cells"], `makes ${nodes} nodes, and the limit is ${MOST_NODES}`, "Use fewer cells.");
  return undefined;
}

export function readPoint(reader: ValueReader, path: Path, written: readonly [Written, Written]): Point {
  const [x, z] = written.map((value, axis) => reader.number([...path, axis], value, { dimension: DIMENSIONS.length }));
  return [x, z];
}

export function nodePoints({ x, z }: Mesh, nodes: Iterable<number> = x.keys()): Point[] {
  return Array.from(nodes, (node) => [x[node], z[node]]);
}

export function describePoint([x, z]: Point, digits: number = 10): string {
  return `x = ${brief(x, digits)}, z = ${brief(z, digits)}`;
}

export function describeExtent(mesh: Mesh): string {
  const { x, z }: Box = boundingBox(mesh);
  return `The mesh spans x = ${brief(x[0], 10)} to ${brief(x[1], 10)} and z = ${brief(z[0], 10)} to ${brief(z[1], 10)}.`;
}

/** Reports a point that the mesh does not hold. */
export function locateOrReject(reader: ValueReader, site: Site, path: Path, point: Point): ReturnType<Locator> {
  if (!site.isSound || point.some(Number.isNaN)) return undefined;
  const location = site.locate(point);
  if (!location) reader.source.reject(path, `${describePoint(point)} is outside the mesh`, describeExtent(site.mesh));
  return location;
}

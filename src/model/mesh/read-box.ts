import { boxMesh, gradedTicks } from "../../../fullorder/mesh/box.js";
import { AXES, type Axis, type Mesh } from "../../../fullorder/mesh/mesh.js";
import { SHAPE_NAMES, SHAPES } from "../../../fullorder/mesh/shapes.js";
import { brief, counted, listed } from "../../wording.js";
import { POSITIVE } from "../limits.js";
import type { ValueReader } from "../reader.js";
import { DIMENSIONS } from "../units.js";
import { checkNodeCount } from "./node-limit.js";
import type { BoxEntry } from "./schema.js";

const PATH = ["mesh", "box"] as const;

export function boxAxes(entry: BoxEntry): Axis[] {
  return AXES.filter((axis) => entry[axis]);
}

export function readBox(reader: ValueReader, entry: BoxEntry): Mesh | undefined {
  const { source } = reader;
  if (source.isFaulty(PATH)) return undefined;
  const axes = boxAxes(entry);
  if (axes.length === 1) {
    source.reject(PATH, "has only the axis x", "Add z for a section, y for a plan view, or both for a volume.");
    return undefined;
  }
  const { element = axes.length === 2 ? "triangle" : "hexahedron", periodic = [] } = entry;
  const shapes = SHAPE_NAMES.filter((name) => SHAPES[name].corners[0].length === axes.length);
  if (!shapes.includes(element))
    source.reject(
      [...PATH, "element"],
      `a ${element} does not fit ${axes.length} axes`,
      `Use ${listed(shapes, "or")}.`,
    );
  for (const [key, named] of Object.entries({ periodic, growth: Object.keys(entry.growth ?? {}) })) {
    for (const axis of named.filter((name) => !axes.includes(name as Axis)))
      source.reject([...PATH, key], `the box has no axis ${axis}`, `Use ${listed(axes, "or")}.`);
  }
  if (entry.cells.length !== axes.length) {
    const remedy = `Write [${axes.map((axis) => `along ${axis}`).join(", ")}].`;
    source.reject([...PATH, "cells"], `has ${counted(entry.cells.length, "count")} for ${axes.length} axes`, remedy);
    return undefined;
  }
  const counts = entry.cells.map((along) => [along].flat());
  const nodes = counts.reduce((product, along) => product * along.reduce((sum, cells) => sum + cells, 1), 1);
  reader.attempt([...PATH, "cells"], () => checkNodeCount(reader, axes.length, nodes, "Use fewer cells."));
  if (source.isFaulty([...PATH, "cells"])) return undefined;

  const ticks = axes.map((axis, index) => readTicks(reader, entry, axis, counts[index]));
  for (const [index, axis] of axes.entries()) {
    if (periodic.includes(axis) && ticks[index].length === 2)
      source.reject([...PATH, "periodic"], `one cell along ${axis} would join itself`, "Use at least two cells.");
  }
  if (source.isFaulty(PATH) || ticks.some(({ length }) => length === 0)) return undefined;
  return boxMesh(axes.length === 3 ? "volume" : entry.y ? "plan" : "section", ticks, element, periodic);
}

/** Empty after a fault. */
function readTicks(reader: ValueReader, entry: BoxEntry, axis: Axis, counts: readonly number[]): number[] {
  const { source } = reader;
  const ends = (entry[axis] ?? []).map((end, index) =>
    reader.number([...PATH, axis, index], end, { dimension: DIMENSIONS.length }),
  );
  const stretches = ends.length - 1;
  const written = entry.growth?.[axis] ?? 1;
  const growthPath = [...PATH, "growth", axis];
  const growths = (Array.isArray(written) ? written : counts.map(() => written)).map((growth) =>
    reader.number(growthPath, growth, { dimension: DIMENSIONS.none, limit: POSITIVE }),
  );
  if (counts.length !== stretches || growths.length !== stretches) {
    const [path, given] = counts.length !== stretches ? [[...PATH, "cells"], counts] : [growthPath, growths];
    const cause = `has ${counted(given.length, "value")} for the ${counted(stretches, "stretch", "stretches")} of ${axis}`;
    source.reject(
      path,
      cause,
      `Give one for each, as in [${Array(stretches)
        .fill(given[0] ?? 1)
        .join(", ")}].`,
    );
    return [];
  }
  if ([...ends, ...growths].some(Number.isNaN)) return [];

  const ticks = [ends[0]];
  for (const [index, stated] of counts.entries()) {
    const count = Math.max(Math.min(stated, 2), Math.ceil(stated / reader.coarsening));
    const [low, high] = ends.slice(index);
    const shortest = 1e-11 * Math.max(Math.abs(low), Math.abs(high));
    const stretch = gradedTicks([low, high], count, growths[index] ** (stated / count));
    for (let tick = 1; tick <= count; tick++) {
      ticks.push(stretch[tick]);
      if (stretch[tick] - stretch[tick - 1] > shortest) continue;
      const remedy = high <= low ? "Write the lower end first." : "Use fewer cells, or a growth nearer to 1.";
      source.reject([...PATH, axis], `from ${brief(low)} to ${brief(high)} leaves no room for cells`, remedy);
      return [];
    }
  }
  return ticks;
}

import { Basin } from "../../../fullorder/lakes/basin.js";
import { boundingBox, extent } from "../../../fullorder/mesh/mesh.js";
import { picked } from "../../../fullorder/physics/links.js";
import { brief } from "../../wording.js";
import { ValueFault } from "../faults.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import { readPairs } from "../processes/curve-table.js";
import { pointsAt } from "../site.js";
import type { Path } from "../source.js";
import type { Surroundings } from "../surroundings.js";
import { DIMENSIONS } from "../units.js";
import type { Selection, Support } from "../where.js";
import type { LakeEntry } from "./schema.js";

const LEVEL: Expectation = { dimension: DIMENSIONS.length };
// Of the mesh's length: the depth that is taken as typical of a flat lake that starts empty.
const SHALLOW = 1e-3;

/** The lake's shape, from a curve, an area or the ground under it, and the elevation of each site of its bed. */
export function readBasin(
  { reader, site, materials }: Surroundings,
  path: Path,
  entry: LakeEntry,
  selection: Selection,
  bed: Support,
  level: number,
): { basin: Basin; elevations: Float64Array } | undefined {
  const { source } = reader;
  const { grid, mesh } = site;
  const isPlan = mesh.geometry === "plan";
  // A section has unit width, so there an area is also a length, and a volume an area.
  const isSection = mesh.geometry === "section";
  const { stageVolume, area, bottom } = entry;
  const size = reader.optional([...path, "area"], area, {
    dimension: DIMENSIONS.area,
    alternative: isSection ? DIMENSIONS.length : undefined,
    limit: POSITIVE,
  });
  const volume = {
    name: "volume",
    dimension: DIMENSIONS.volume,
    alternative: isSection ? DIMENSIONS.area : undefined,
    limit: NOT_NEGATIVE,
  };
  const curvePath = [...path, "stageVolume"];
  const curve =
    stageVolume &&
    reader.attempt(curvePath, () =>
      rising(readPairs(reader, curvePath, stageVolume, [{ name: "level", ...LEVEL }, volume], 1)),
    );
  const bottoms =
    bottom === undefined
      ? undefined
      : reader.field([...path, "bottom"], bottom, LEVEL, pointsAt(grid.positions, bed.sites));
  if (stageVolume && area !== undefined)
    source.reject([...path, "area"], "repeats what stageVolume says", "Keep one or the other.");
  if (isPlan && bottom === undefined && !stageVolume && !source.isFaulty(path))
    source.reject(
      [...path, "bottom"],
      "is missing, and a plan has no z",
      "Add the elevation of the lake's bed, or a stageVolume.",
    );
  if (!isPlan && bottom !== undefined && area === undefined)
    source.reject(
      [...path, "bottom"],
      "goes only with an area, since the mesh gives the bed's elevation",
      "Remove it.",
    );
  if (
    source.isFaulty(path) ||
    bed.sites.length === 0 ||
    [level, size, ...(bottoms ?? [])].some(Number.isNaN) ||
    (stageVolume && !curve)
  )
    return undefined;

  const elevations = isPlan
    ? (bottoms ?? bed.weights.map(() => curve?.xs[0] ?? 0))
    : picked(grid.positions.z, bed.sites);
  const [lowest, highest] = extent(curve?.xs ?? bottoms ?? elevations);
  const [left, right] = boundingBox(mesh).x;
  const depth = level > lowest ? level - lowest : highest - lowest || SHALLOW * (right - left);
  let basin: Basin;
  if (curve) basin = Basin.through(curve.xs, curve.ys, depth);
  else if (size !== undefined) basin = Basin.upright(lowest, size, depth);
  else {
    const seen = selection.support("surface");
    if (seen.kind !== "surface") {
      source.reject(
        path,
        "its bed has no area as seen from above, so its size is unknown",
        "Add an area or a stageVolume.",
      );
      return undefined;
    }
    const { sites, weights } = isPlan ? seen : selection.widened(seen, materials.thickness);
    basin = Basin.over(isPlan ? elevations : picked(grid.positions.z, sites), weights, depth);
  }
  if (level < basin.bottom)
    source.reject(
      [...path, "level"],
      `is ${brief(level)}, below the lake's bottom at ${brief(basin.bottom)}`,
      "Give an elevation, not a depth. An empty lake has the level of its bottom.",
    );
  return { basin, elevations };
}

function rising<Curve extends { xs: Float64Array; ys: Float64Array }>(curve: Curve): Curve {
  const { xs, ys } = curve;
  const flat = ys.findIndex((volume, point) => volume === ys[point + 1]);
  if (xs.length < 2)
    throw new ValueFault(
      "has fewer than two points",
      "Give the bottom, and the volume at one or more levels above it.",
    );
  if (flat < 0) return curve;
  throw new ValueFault(
    `its volume is ${brief(ys[flat])} at the level ${brief(xs[flat])}, and no more at ${brief(xs[flat + 1])}`,
    "Remove the lower point, or give more digits.",
  );
}

import { randomLcg, randomNormal } from "d3-random";
import type { Forcing, Materials } from "../../fullorder/aquifer.js";
import { centroid, type Point, triangleCount } from "../../fullorder/mesh/mesh.js";
import { range } from "../../numerics/index-lists.js";
import { counted } from "../wording.js";
import { type Expectation, FRACTION, NOT_NEGATIVE, POSITIVE, type ValueReader } from "./reader.js";
import type { MaterialEntry } from "./schema.js";
import { describePoint, type Site } from "./site.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import { Selection } from "./where.js";

const CONDUCTIVITY: Expectation = { dimension: DIMENSIONS.velocity, limit: POSITIVE };
const PROPERTIES = {
  anisotropy: { dimension: DIMENSIONS.none, limit: POSITIVE },
  porosity: { dimension: DIMENSIONS.none, limit: FRACTION },
  diffusion: { dimension: DIMENSIONS.areaRate, limit: NOT_NEGATIVE },
  specificStorage: { dimension: DIMENSIONS.perLength, limit: NOT_NEGATIVE },
} as const satisfies Record<string, Expectation>;
const PRODUCTION: Expectation = { dimension: DIMENSIONS.concentrationRate };
export const MATERIAL_VALUES: Record<string, Expectation> = {
  conductivity: CONDUCTIVITY,
  ...PROPERTIES,
  production: PRODUCTION,
};
const REQUIRED = ["conductivity", "porosity", "diffusion"] as const;
// A normal distribution reaches below 0, so it is cut at this share of its mean unless a minimum is given.
const DEFAULT_CUT = 0.01;

type Property = keyof typeof PROPERTIES | "conductivity";

/** Lays the materials over each other, in order. `times` are those at which a formula in t is checked. */
export function readMaterials(
  reader: ValueReader,
  site: Site,
  entries: readonly (MaterialEntry | undefined)[],
  times: readonly number[],
  seed: number,
): Materials {
  const count = triangleCount(site.mesh);
  const filled = (value: number): Float64Array => new Float64Array(count).fill(value);
  const values: Record<Property, Float64Array> = {
    conductivity: filled(Number.NaN),
    porosity: filled(Number.NaN),
    diffusion: filled(Number.NaN),
    anisotropy: filled(1),
    specificStorage: filled(0),
  };
  const production: (Forcing | undefined)[] = Array(count).fill(undefined);

  for (const [index, entry] of entries.entries()) {
    if (!entry) continue;
    const path = ["materials", index];
    const triangles = entry.where
      ? new Selection(reader, site, [...path, "where"], entry.where).triangles()
      : range(0, count);
    const points = site.isSound ? Array.from(triangles, (triangle) => centroid(site.mesh, triangle)) : [];
    const stated = readConductivity(reader, path, entry, points, seed + index);
    for (const property of Object.keys(PROPERTIES) as (keyof typeof PROPERTIES)[]) {
      const written = entry[property];
      if (written !== undefined)
        stated[property] = reader.field([...path, property], written, PROPERTIES[property], points);
    }
    for (const [property, zone] of Object.entries(stated)) {
      for (const [i, value] of zone.entries()) values[property as Property][triangles[i]] = value;
    }
    if (entry.production === undefined) continue;
    const rate = reader.forcing([...path, "production"], entry.production, PRODUCTION, points, times);
    for (const triangle of triangles) production[triangle] = entry.production === 0 ? undefined : rate;
  }

  if (site.isSound && !["materials", "parameters"].some((key) => reader.source.isFaulty([key])))
    checkCover(reader, site, entries, values);
  const { conductivity, anisotropy, ...rest } = values;
  const conductivityZ = conductivity.map((value, triangle) => value / anisotropy[triangle]);
  return { ...rest, conductivityX: conductivity, conductivityZ, production };
}

function checkCover(
  reader: ValueReader,
  site: Site,
  entries: readonly (MaterialEntry | undefined)[],
  values: Record<Property, Float64Array>,
): void {
  for (const property of REQUIRED) {
    if (entries.some((entry) => entry && !entry.where && entry[property] !== undefined)) continue;
    const bare = range(0, values[property].length).filter((triangle) => Number.isNaN(values[property][triangle]));
    if (bare.length === 0) continue;
    reader.source.reject(
      ["materials"],
      `no material gives a ${property} to ${counted(bare.length, "element")}, such as that at ${describePoint(centroid(site.mesh, bare[0]))}`,
      `Begin with a material that has no "where" and states its ${property}.`,
    );
  }
}

/** The horizontal conductivity, and the ratio Kx/Kz where both are given. */
function readConductivity(
  reader: ValueReader,
  material: Path,
  { conductivity: entry, anisotropy }: MaterialEntry,
  points: readonly Point[],
  seed: number,
): Partial<Record<Property, Float64Array>> {
  const path = [...material, "conductivity"];
  if (entry === undefined) return {};
  if (typeof entry !== "object") return { conductivity: reader.field(path, entry, CONDUCTIVITY, points) };
  const { x, z, normal } = entry;
  if (normal && x === undefined && z === undefined) {
    const inside = (key: string): Path => [...path, "normal", key];
    const mean = reader.number(inside("mean"), normal.mean, CONDUCTIVITY);
    const deviation = reader.number(inside("deviation"), normal.deviation, { ...CONDUCTIVITY, limit: NOT_NEGATIVE });
    const minimum = reader.optional(inside("minimum"), normal.minimum, CONDUCTIVITY) ?? DEFAULT_CUT * mean;
    const draw = randomNormal.source(randomLcg(Math.abs(normal.seed ?? seed) + 1))(mean, deviation);
    return { conductivity: Float64Array.from(points, () => Math.max(minimum, draw())) };
  }
  if (normal || x === undefined || z === undefined) {
    if (!reader.source.isFaulty(path))
      reader.source.reject(path, "needs both x and z, or normal alone", "Write { x: 10, z: 1 }.");
    return {};
  }
  if (anisotropy !== undefined)
    reader.source.reject(
      [...material, "anisotropy"],
      "repeats what the two conductivities say",
      "Keep one or the other.",
    );
  const conductivity = reader.field([...path, "x"], x, CONDUCTIVITY, points);
  const vertical = reader.field([...path, "z"], z, CONDUCTIVITY, points);
  return { conductivity, anisotropy: conductivity.map((value, i) => value / vertical[i]) };
}

import type { Leak } from "../../fullorder/aquifer.js";
import type { Forcing } from "../../fullorder/forcing.js";
import type { Point } from "../../fullorder/mesh/mesh.js";
import { readFlowCurve } from "./flow-curve.js";
import { type Expectation, NOT_NEGATIVE, POSITIVE } from "./limits.js";
import type { ValueReader, Written } from "./reader.js";
import type { BoundaryEntry } from "./schema.js";
import type { Path } from "./source.js";
import { DIMENSIONS } from "./units.js";
import { type Support, sharesOf } from "./where.js";

export const LEAK_KEYS = ["generalHead", "river", "drain", "evapotranspiration", "flowCurve"] as const;

const LEVEL: Expectation = { dimension: DIMENSIONS.length };
export const LEAK_VALUES = {
  head: LEVEL,
  seaLevel: LEVEL,
  elevation: LEVEL,
  stage: LEVEL,
  bottom: LEVEL,
  surface: LEVEL,
  width: { dimension: DIMENSIONS.length, limit: POSITIVE },
  depth: { dimension: DIMENSIONS.length, limit: POSITIVE },
  rate: { dimension: DIMENSIONS.velocity, limit: NOT_NEGATIVE },
  conductance: { dimension: DIMENSIONS.areaRate, limit: NOT_NEGATIVE },
  resistance: { dimension: DIMENSIONS.time, limit: POSITIVE },
} as const satisfies Record<string, Expectation>;

type Given = Partial<Record<keyof typeof LEAK_VALUES, Written>>;

/** The boundary around a leak. */
export interface LeakSetting {
  readonly reader: ValueReader;
  readonly path: Path;
  readonly support: Support;
  /** Where its values are checked. */
  readonly points: readonly Point[];
  read(path: Path, written: Written, expectation: Expectation): Forcing;
  /** The freshwater head under a level of the boundary's own water. */
  hydrostatic(level: Forcing): Forcing;
}

export function readLeak(setting: LeakSetting, entry: BoundaryEntry): Leak | undefined {
  const kind = LEAK_KEYS.find((key) => entry[key]);
  if (!kind) return undefined;
  if (kind === "flowCurve") return entry.flowCurve && readFlowCurve(setting, entry.flowCurve);
  const { reader, support } = setting;
  const path = [...setting.path, kind];
  const given: Given = entry[kind] ?? {};
  const read = (key: keyof typeof LEAK_VALUES): Forcing =>
    setting.read([...path, key], given[key] ?? 1, LEAK_VALUES[key]);
  if (kind === "evapotranspiration")
    return { ...support, kind, conductance: read("rate"), surface: read("surface"), depth: read("depth") };

  const bed = readBed(setting, path, given);
  if (kind === "drain") return { ...bed, kind, elevation: read("elevation") };
  if (kind === "river") return { ...bed, kind, stage: read("stage"), bottom: read("bottom") };
  checkEither(reader, path, given, "head", "seaLevel");
  if (given.seaLevel !== undefined) return { ...bed, kind, head: setting.hydrostatic(read("seaLevel")) };
  return { ...bed, kind, head: read("head"), elevation: given.elevation === undefined ? undefined : read("elevation") };
}

/** From a conductance, which is a total, or from a resistance, which is per area. */
export function readBed(
  { reader, support, read }: Pick<LeakSetting, "reader" | "support" | "read">,
  path: Path,
  given: Given,
): Support & { readonly conductance: Forcing } {
  checkEither(reader, path, given, "conductance", "resistance");
  if (given.resistance === undefined) {
    const conductance = read([...path, "conductance"], given.conductance ?? 1, LEAK_VALUES.conductance);
    return { ...support, weights: sharesOf(support), conductance };
  }
  const resistance = read([...path, "resistance"], given.resistance, LEAK_VALUES.resistance);
  const width = reader.optional([...path, "width"], given.width, LEAK_VALUES.width);
  const fitsWidth = (support.kind === "line") === (width !== undefined) || reader.source.isFaulty([...path, "width"]);
  if (support.sites.length > 0 && (support.kind === "points" || !fitsWidth))
    reader.source.reject(
      [...path, "resistance"],
      "is per area",
      'Give a line a "width", and an area none. At points use "conductance".',
    );
  const conductance: Forcing = {
    dependsOnTime: resistance.dependsOnTime,
    at: (x, y, z, time) => 1 / resistance.at(x, y, z, time),
  };
  return { ...support, weights: support.weights.map((weight) => weight * (width ?? 1)), conductance };
}

function checkEither({ source }: ValueReader, path: Path, given: Given, first: keyof Given, second: keyof Given): void {
  if ((given[first] === undefined) === (given[second] === undefined) && !source.isFaulty(path))
    source.reject(path, `needs either ${first} or ${second}`, "Give exactly one of them.");
}

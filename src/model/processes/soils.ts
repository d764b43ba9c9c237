import { constant, type Forcing } from "../../../fullorder/forcing.js";
import type { Curve, Law, Soil } from "../../../fullorder/processes/media.js";
import {
  CONDUCTIVITY_LAWS,
  RETENTION_LAWS,
  tabulated,
  tabulatedConductivity,
} from "../../../fullorder/processes/soil-curves.js";
import { type Expectation, type Limit, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { Written } from "../reader.js";
import { DIMENSIONS } from "../units.js";
import { type Axis, readCurveTable } from "./curve-table.js";
import type { Layers } from "./layers.js";
import type { RelativeConductivityEntry, RetentionEntry } from "./schema.js";

const BELOW_ONE: Limit = { wording: "of 0 or more and below 1", allows: (value) => value >= 0 && value < 1 };
const SHARE: Limit = { wording: "from 0 to 1", allows: (value) => value >= 0 && value <= 1 };
const SUCTION: Limit = {
  ...NOT_NEGATIVE,
  wording: "of 0 or more: a suction is a pressure head without its minus sign",
};

export const CURVE_VALUES = {
  residual: { dimension: DIMENSIONS.none, limit: BELOW_ONE },
  alpha: { dimension: DIMENSIONS.perLength, limit: POSITIVE },
  n: { dimension: DIMENSIONS.none, limit: { wording: "above 1", allows: (value: number): boolean => value > 1 } },
  airEntry: { dimension: DIMENSIONS.length, limit: SUCTION },
  lambda: { dimension: DIMENSIONS.none, limit: POSITIVE },
  residualSuction: { dimension: DIMENSIONS.length, limit: SUCTION },
  minimum: { dimension: DIMENSIONS.none, limit: BELOW_ONE },
  saturation: { dimension: DIMENSIONS.none, limit: BELOW_ONE },
} as const satisfies Record<string, Expectation>;
type Key = keyof typeof CURVE_VALUES;
type Values = Partial<Record<Key, Forcing>>;

const SATURATION: Axis = { name: "saturation", dimension: DIMENSIONS.none, limit: SHARE };
const RETENTION_AXES: [Axis, Axis] = [{ name: "suction", ...CURVE_VALUES.airEntry }, SATURATION];
const CONDUCTIVITY_AXES: [Axis, Axis] = [SATURATION, { ...SATURATION, name: "conductivity" }];
const TABLE_KEYS = ["points", "file"];
/** The parameters of each curve, in the order of its law. */
const RETENTION_KEYS = {
  "van-genuchten": ["alpha", "n"],
  "brooks-corey": ["airEntry", "lambda"],
  linear: ["airEntry", "residualSuction"],
  table: [],
} as const;
const CONDUCTIVITY_KEYS = {
  "van-genuchten": ["n"],
  "brooks-corey": ["lambda"],
  linear: ["saturation"],
  table: [],
  constant: [],
} as const;

interface Retention extends Curve {
  readonly entry: RetentionEntry;
  readonly values: Values;
}

/** One for each pair of curves that some cells have. */
export function readSoils(layers: Layers): Soil[] {
  if (!layers.entries.some((entry) => entry?.retention ?? entry?.relativeConductivity)) return [];
  const retentions = layers.map(
    (entry) => entry.retention,
    ({ retention }, index) => (typeof retention === "object" ? readRetention(layers, index, retention) : undefined),
  );
  const groups = layers.groups(
    (entry) => entry.retention,
    (entry) => entry.relativeConductivity,
  );
  for (const [index, entry] of layers.entries.entries()) {
    if (entry?.relativeConductivity && !groups.some(({ owners }) => owners[1] === index && retentions[owners[0]]))
      layers.reader.source.warn(
        ["materials", index, "relativeConductivity"],
        "has no effect without a retention curve",
      );
  }
  return groups.flatMap(({ cells, owners: [first, second] }) => {
    const retention = retentions[first];
    const entry = layers.entries[second]?.relativeConductivity ?? {};
    const conductivity = retention && readConductivity(layers, second < 0 ? first : second, entry, retention);
    return retention && conductivity ? { cells, retention, conductivity } : [];
  });
}

function readValues(layers: Layers, index: number, setting: string, entry: Partial<Record<Key, Written>>): Values {
  const points = layers.nodesOf(index);
  return Object.fromEntries(
    Object.entries(CURVE_VALUES).flatMap(([key, expectation]) => {
      const written = entry[key as Key];
      return written === undefined
        ? []
        : [[key, layers.live(["materials", index, setting, key], written, expectation, points)]];
    }),
  );
}

function readRetention(layers: Layers, index: number, entry: RetentionEntry): Retention | undefined {
  const { reader } = layers;
  const path = ["materials", index, "retention"];
  const { curve } = entry;
  const keys = RETENTION_KEYS[curve];
  const needs = curve === "linear" ? ["residualSuction"] : keys;
  const allows = curve === "table" ? TABLE_KEYS : curve === "linear" ? ["airEntry", "residual"] : ["residual"];
  if (!layers.fits(path, entry, `a ${curve} curve`, needs, ["curve", ...allows])) return undefined;
  if (curve === "table") {
    const points = readCurveTable(reader, path, entry, RETENTION_AXES, -1);
    const residual = constant(points?.ys.at(-1) ?? 0);
    return points && { entry, values: { residual }, law: tabulated(points), parameters: [] };
  }
  const values = { residual: constant(0), ...readValues(layers, index, "retention", entry) };
  const parameters = (["residual", ...keys] as const).map((key) => values[key] ?? constant(0));
  const nodes = layers.nodesOf(index);
  const check = (): void => {
    const [low, high] = curve === "linear" ? parameters.slice(1) : [constant(0), parameters[1]];
    if (reader.source.isFaulty(path) || !nodes.some((node) => low.at(...node, 0) >= high.at(...node, 0))) return;
    if (curve === "linear") reader.source.reject([...path, "residualSuction"], "is not above airEntry", "Raise it.");
    else reader.source.reject([...path, "airEntry"], "cannot be 0 in a brooks-corey curve", "Give it a value above 0.");
  };
  check();
  reader.checks.push(check);
  return { entry, values, law: RETENTION_LAWS[curve], parameters };
}

/** What it does not state is as in the retention curve. */
function readConductivity(
  layers: Layers,
  index: number,
  entry: RelativeConductivityEntry,
  retention: Retention,
): Curve | undefined {
  const { reader } = layers;
  const path = ["materials", index, "relativeConductivity"];
  if (reader.source.isFaulty(path)) return undefined;
  if (retention.entry.curve === "table" && !entry.curve) {
    reader.source.reject(path, "is needed with a table of retention", "Give it, as { curve: table, points: … }.");
    return undefined;
  }
  const curve = entry.curve ?? retention.entry.curve;
  const inherited: Values = { saturation: retention.values.residual, minimum: constant(0), ...retention.values };
  const keys: readonly Key[] = CONDUCTIVITY_KEYS[curve];
  const needs = keys.filter((key) => !inherited[key]);
  const allows = curve === "constant" ? [] : ["minimum", ...(curve === "table" ? TABLE_KEYS : keys)];
  if (!layers.fits(path, entry, `a ${curve} curve`, needs, ["curve", ...allows.filter((key) => key !== needs[0])]))
    return undefined;
  const values = { ...inherited, ...readValues(layers, index, "relativeConductivity", entry) };
  const points = curve === "table" ? readCurveTable(reader, path, entry, CONDUCTIVITY_AXES, 1) : undefined;
  const law: Law | undefined = curve === "table" ? points && tabulatedConductivity(points) : CONDUCTIVITY_LAWS[curve];
  const parameters = (["residual", "minimum", ...keys] as const).map((key) => values[key] ?? constant(0));
  return law && { law, parameters };
}

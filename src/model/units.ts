export const BASE_QUANTITIES = ["length", "time", "mass"] as const;
export type BaseQuantity = (typeof BASE_QUANTITIES)[number];

/** Powers of length, time and mass, and of energy and temperature, which are always in J and °C. */
export type Dimension = readonly [length: number, time: number, mass: number, energy?: number, temperature?: number];
const FIXED_UNITS = ["J", "°C"];

export const DIMENSIONS = {
  none: [0, 0, 0],
  length: [1, 0, 0],
  time: [0, 1, 0],
  mass: [0, 0, 1],
  perLength: [-1, 0, 0],
  area: [2, 0, 0],
  perTime: [0, -1, 0],
  velocity: [1, -1, 0],
  areaRate: [2, -1, 0],
  volume: [3, 0, 0],
  volumeRate: [3, -1, 0],
  massRate: [0, -1, 1],
  concentration: [-3, 0, 1],
  perConcentration: [3, 0, -1],
  concentrationRate: [-3, -1, 1],
  massFlux: [-2, -1, 1],
  energy: [0, 0, 0, 1],
  power: [0, -1, 0, 1],
  powerPerArea: [-2, -1, 0, 1],
  powerPerVolume: [-3, -1, 0, 1],
  powerPerMass: [0, -1, -1, 1],
  pressure: [-1, -2, 1],
  temperature: [0, 0, 0, 0, 1],
  densityPerDegree: [-3, 0, 1, 0, -1],
  powerPerDegree: [0, -1, 0, 1, -1],
  specificHeat: [0, 0, -1, 1, -1],
  thermalConductivity: [-1, -1, 0, 1, -1],
} as const satisfies Record<string, Dimension>;

export interface Unit {
  /** In metres, seconds and kilograms. */
  readonly size: number;
  readonly dimension: Dimension;
}

/** The units of a model's bare numbers and of its output. One that is missing makes that quantity dimensionless. */
export type ModelUnits = Readonly<Partial<Record<BaseQuantity, string>>>;

const FOOT = 0.3048;
const DAY = 86400;
const US_GALLON = 3.785411784e-3;

const TABLE: readonly (readonly [names: string, size: number, dimension: Dimension])[] = [
  ["m metre metres meter meters", 1, DIMENSIONS.length],
  ["km", 1e3, DIMENSIONS.length],
  ["dm", 0.1, DIMENSIONS.length],
  ["cm", 0.01, DIMENSIONS.length],
  ["mm", 1e-3, DIMENSIONS.length],
  ["ft foot feet", FOOT, DIMENSIONS.length],
  ["in inch inches", FOOT / 12, DIMENSIONS.length],
  ["yd", 3 * FOOT, DIMENSIONS.length],
  ["mi mile miles", 5280 * FOOT, DIMENSIONS.length],
  ["s sec second seconds", 1, DIMENSIONS.time],
  ["min minute minutes", 60, DIMENSIONS.time],
  ["h hr hour hours", 3600, DIMENSIONS.time],
  ["d day days", DAY, DIMENSIONS.time],
  ["week weeks", 7 * DAY, DIMENSIONS.time],
  ["month months", (365.25 / 12) * DAY, DIMENSIONS.time],
  ["yr y a year years", 365.25 * DAY, DIMENSIONS.time],
  ["kg", 1, DIMENSIONS.mass],
  ["g", 1e-3, DIMENSIONS.mass],
  ["mg", 1e-6, DIMENSIONS.mass],
  ["ug μg", 1e-9, DIMENSIONS.mass],
  ["t tonne tonnes", 1e3, DIMENSIONS.mass],
  ["lb", 0.45359237, DIMENSIONS.mass],
  ["ha", 1e4, [2, 0, 0]],
  ["acre", 43560 * FOOT ** 2, [2, 0, 0]],
  ["L l litre litres liter liters", 1e-3, DIMENSIONS.volume],
  ["mL ml", 1e-6, DIMENSIONS.volume],
  ["ML", 1e3, DIMENSIONS.volume],
  ["acre-ft", 43560 * FOOT ** 3, DIMENSIONS.volume],
  ["gal", US_GALLON, DIMENSIONS.volume],
  ["gpm", US_GALLON / 60, DIMENSIONS.volumeRate],
  ["gpd", US_GALLON / DAY, DIMENSIONS.volumeRate],
  ["mgd MGD", (1e6 * US_GALLON) / DAY, DIMENSIONS.volumeRate],
  ["cfs", FOOT ** 3, DIMENSIONS.volumeRate],
  ["Pa", 1, DIMENSIONS.pressure],
  ["kPa", 1e3, DIMENSIONS.pressure],
  ["MPa", 1e6, DIMENSIONS.pressure],
  ["bar", 1e5, DIMENSIONS.pressure],
  ["J", 1, DIMENSIONS.energy],
  ["kJ", 1e3, DIMENSIONS.energy],
  ["MJ", 1e6, DIMENSIONS.energy],
  ["W", 1, DIMENSIONS.power],
  ["mW", 1e-3, DIMENSIONS.power],
  ["kW", 1e3, DIMENSIONS.power],
  ["MW", 1e6, DIMENSIONS.power],
  ["°C degC K", 1, DIMENSIONS.temperature],
  ["%", 0.01, DIMENSIONS.none],
];

const UNITS: ReadonlyMap<string, Unit> = new Map(
  TABLE.flatMap(([names, size, dimension]) => names.split(" ").map((name) => [name, { size, dimension }] as const)),
);

export function sameDimension(a: Dimension, b: Dimension): boolean {
  return [0, 1, 2, 3, 4].every((base) => (a[base] ?? 0) === (b[base] ?? 0));
}

/** The first name of each unit, of one dimension or of all. */
export function unitNames(dimension?: Dimension): string[] {
  return TABLE.filter((row) => !dimension || sameDimension(row[2], dimension)).map(([names]) => names.split(" ")[0]);
}

/** Reads `m/d`, `m3/d/m`, `m^2 s^-1`, `kg/(m3 d)` or `1/m`. */
export function parseUnit(text: string): Unit | undefined {
  const factors = text
    .replace(/^1?\s*\//, "/")
    .replace(
      /\/\s*\(([^()/]*)\)/g,
      (_, group: string) =>
        `/${group
          .trim()
          .split(/[\s*·]+/)
          .join("/")}`,
    )
    .replace(/\s*\/\s*/g, " /")
    .trim()
    .split(/[\s*·]+/);
  // A difference of temperature may be in kelvin, but not a temperature.
  if (factors.join() === "K") return undefined;
  let size = 1;
  const dimension: [number, number, number] = [0, 0, 0];
  for (const factor of factors) {
    const [, divides, name, exponent = "1"] = /^(\/?)(acre-ft|[\p{L}%°]+)(?:\^?(-?\d))?$/u.exec(factor) ?? [];
    const unit = UNITS.get(name);
    if (!unit) return undefined;
    const power = (divides ? -1 : 1) * Number(exponent);
    size *= unit.size ** power;
    for (const [base, own = 0] of unit.dimension.entries()) dimension[base] = (dimension[base] ?? 0) + power * own;
  }
  return { size, dimension };
}

/** The base quantities that a dimension involves and the model has no unit for. */
export function missingUnits(units: ModelUnits, dimension: Dimension): BaseQuantity[] {
  return BASE_QUANTITIES.filter((base, index) => dimension[index] !== 0 && !units[base]);
}

export function toModelUnits(units: ModelUnits, amount: number, { size, dimension }: Unit): number {
  const modelSize = BASE_QUANTITIES.reduce(
    (product, base, index) => product * (parseUnit(units[base] ?? "")?.size ?? 1) ** (dimension[index] ?? 0),
    1,
  );
  return amount * (size / modelSize);
}

/** Such as "kg/m³/d"; empty where the model lacks one of the units. */
export function unitLabel(units: ModelUnits, dimension: Dimension): string {
  if (missingUnits(units, dimension).length > 0) return "";
  return spelled([...BASE_QUANTITIES.map((base) => units[base] ?? ""), ...FIXED_UNITS], dimension);
}

function spelled(names: readonly string[], dimension: Dimension): string {
  const factors = (sign: number): string[] =>
    names.flatMap((name, index) => {
      const power = sign * (dimension[index] ?? 0);
      return power > 0 ? [`${name}${["", "²", "³"][power - 1] ?? `^${power}`}`] : [];
    });
  const [above, below] = [factors(1), factors(-1)];
  return [above.join("·") || (below.length > 0 ? "1" : ""), ...below].join("/");
}

/** Such as "length/time". */
export function dimensionName(dimension: Dimension): string {
  return spelled([...BASE_QUANTITIES, "energy", "temperature"], dimension) || "a pure number";
}

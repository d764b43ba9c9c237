// The properties of the solid, of decay and of immobile water, and the nonlinear isotherms.
import type { ProcessProperties, ProcessProperty, Sorbent } from "../../../fullorder/processes/media.js";
import { type Expectation, FRACTION, NOT_NEGATIVE, POSITIVE } from "../limits.js";
import type { Written } from "../reader.js";
import type { MaterialEntry } from "../schema.js";
import { DIMENSIONS } from "../units.js";
import { zoneOf } from "../zone.js";
import type { Layers, States } from "./layers.js";

const DENSITY: Expectation = { dimension: DIMENSIONS.concentration, limit: POSITIVE };
const RATE: Expectation = { dimension: DIMENSIONS.perTime };

export const PROCESS_VALUES = {
  solidDensity: DENSITY,
  bulkDensity: DENSITY,
  solidSpecificHeat: { dimension: DIMENSIONS.specificHeat, limit: POSITIVE },
  solidThermalConductivity: { dimension: DIMENSIONS.thermalConductivity, limit: POSITIVE },
  airThermalConductivity: { dimension: DIMENSIONS.thermalConductivity, limit: NOT_NEGATIVE },
  decay: RATE,
  sorbedDecay: RATE,
  exchangeRate: { ...RATE, limit: POSITIVE },
  distribution: { dimension: DIMENSIONS.perConcentration, limit: NOT_NEGATIVE },
  // Its dimension depends on the exponent.
  coefficient: { limit: NOT_NEGATIVE },
  exponent: { dimension: DIMENSIONS.none, limit: POSITIVE },
  capacity: { dimension: DIMENSIONS.none, limit: NOT_NEGATIVE },
  affinity: { dimension: DIMENSIONS.perConcentration, limit: NOT_NEGATIVE },
} as const satisfies Record<string, Expectation>;

const ISOTHERM_KEYS = {
  linear: ["distribution"],
  freundlich: ["coefficient", "exponent"],
  langmuir: ["capacity", "affinity"],
} as const;

interface Setting {
  /** Its place in a material. */
  readonly keys: readonly string[];
  readonly expectation: Expectation;
  /** A material may also state that it is 0, as `sorption: none` does. */
  readonly states: States;
}

function writtenAt(entry: MaterialEntry, keys: readonly string[]): Written | undefined {
  return keys.reduce<unknown>((part, key) => Object(part)[key], entry) as Written | undefined;
}

function plain(
  key: keyof MaterialEntry & keyof typeof PROCESS_VALUES,
  states: States = (entry) => entry[key],
): Setting {
  return { keys: [key], expectation: PROCESS_VALUES[key], states };
}

function immobile(key: string, expectation: Expectation): Setting {
  const keys = ["immobile", key];
  return { keys, expectation, states: (entry) => (entry.immobile === "none" ? 0 : writtenAt(entry, keys)) };
}

const statesDensity: States = ({ solidDensity, bulkDensity }) => solidDensity ?? bulkDensity;

export const PROCESS_SETTINGS: Record<ProcessProperty, Setting> = {
  solidDensity: plain("solidDensity", statesDensity),
  bulkDensity: plain("bulkDensity", statesDensity),
  solidSpecificHeat: plain("solidSpecificHeat"),
  solidThermalConductivity: plain("solidThermalConductivity"),
  airThermalConductivity: plain("airThermalConductivity"),
  decay: plain("decay"),
  sorbedDecay: plain("sorbedDecay"),
  distribution: {
    keys: ["sorption", "distribution"],
    expectation: PROCESS_VALUES.distribution,
    states: (entry) => entry.sorption,
  },
  immobilePorosity: immobile("porosity", { dimension: DIMENSIONS.none, limit: FRACTION }),
  exchangeRate: immobile("exchangeRate", PROCESS_VALUES.exchangeRate),
  immobileDistribution: immobile("distribution", PROCESS_VALUES.distribution),
};

/** Those that some material gives. Each is 0 where none does. */
export function readProperties(layers: Layers): ProcessProperties {
  const { reader, site, entries, zones } = layers;
  const given = Object.entries(PROCESS_SETTINGS).filter(([, { keys }]) =>
    entries.some((entry) => entry && writtenAt(entry, keys) !== undefined),
  );
  return Object.fromEntries(
    given.map(([property, { keys, expectation, states }]) => {
      const values = new Float64Array(layers.count);
      layers.map(states, (entry, index) => {
        const written = writtenAt(entry, keys);
        const layer =
          written === undefined
            ? undefined
            : reader.property(["materials", index, ...keys], written, expectation, zoneOf(site, zones[index]));
        for (const [i, cell] of zones[index].entries()) values[cell] = layer?.[i] ?? 0;
      });
      return [property, values];
    }),
  );
}

export function readSorbents(layers: Layers): Sorbent[] {
  const states: States = (entry) => entry.sorption;
  const owners = layers.owners(states);
  const sorbents = layers.map(states, ({ sorption }, index): Sorbent[] => {
    if (typeof sorption !== "object") return [];
    const { isotherm } = sorption;
    const path = ["materials", index, "sorption"];
    const fits = layers.fits(path, sorption, `a ${isotherm} isotherm`, ISOTHERM_KEYS[isotherm], ["isotherm"]);
    if (!fits || isotherm === "linear") return [];
    const points = layers.nodesOf(index);
    const parameters = ISOTHERM_KEYS[isotherm].map((key) =>
      layers.live([...path, key], sorption[key] ?? 0, PROCESS_VALUES[key], points),
    );
    return [{ isotherm, parameters, cells: Float64Array.from(owners, (owner) => Number(owner === index)) }];
  });
  return sorbents.flatMap((found) => found ?? []);
}

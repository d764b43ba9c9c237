// Datasets 14, 15 and 22: nodes, elements and incidences.
import { type Limit, NOT_NEGATIVE } from "../../model/limits.js";
import type { Controls, DeckElement, DeckNode, Incidence, Origin } from "./deck.js";
import { between, type Fields } from "./fields.js";
import type { Properties } from "./properties.js";
import type { Records } from "./records.js";

const FAR = 1e15;

/** One line for each number from 1 to `count`, in any order. */
function readNumbered<Item extends { readonly origin: Origin }>(
  records: Records,
  dataset: string,
  name: string,
  count: number,
  read: (fields: Fields) => Item,
): Item[] {
  const items = new Map<number, Item>();
  while (items.size < count) {
    const fields = records.next(dataset);
    if (!/^\s*[-+]?\d/.test(fields.line))
      throw fields.fault(
        `the ${name}s end after ${items.size} lines`,
        `Dataset 3 counts ${count}. List that many, each beginning with its number.`,
      );
    const number = fields.integer(`the ${name}'s number`, between(1, count));
    const twin = items.get(number);
    if (twin) throw fields.fault(`line ${twin.origin.line} has ${name} ${number} already`, "Give each once.");
    items.set(number, read(fields));
  }
  return [...items].sort(([a], [b]) => a - b).map(([, item]) => item);
}

/** Reads a factor for each name, and returns what reads the same names from another line, scaled. */
function scaledBy(factors: Fields, names: readonly string[], limit?: Limit): (fields: Fields) => number[] {
  const scales = names.map((name) => factors.real(`the factor of ${name}`));
  return (fields) => names.map((name, i) => fields.within(name, scales[i] * fields.real(name), limit));
}

/** Older versions look at a region only in compiled code, so any number will do there. */
function regionLimit({ version }: Controls, { regions }: Properties): Limit | undefined {
  return version === 4 ? between(1, regions.length) : undefined;
}

export function readNodes(records: Records, controls: Controls, properties: Properties): DeckNode[] {
  const { dimension, transport, counts } = controls;
  const { uniform } = properties;
  const factors = records.next("14A");
  factors.keyword("the first word", ["NODE"]);
  const place = scaledBy(factors, ["X", "Y"], between(-FAR, FAR));
  const third = scaledBy(factors, [dimension === 3 ? "Z" : "the thickness"], between(dimension === 3 ? -FAR : 0, FAR));
  const pores = scaledBy(factors, ["POR"], between(0, 1));
  const solid = scaledBy(factors, uniform ? [] : ["COMPMA", "CS", "RHOS"], NOT_NEGATIVE);
  const produces = !uniform && factors.keyword("PRODIN", ["PROD", "NOPROD"]) === "PROD";
  const rates = ["PRODL0", "PRODS0", ...(transport === "SOLUTE" ? ["PRODL1", "PRODS1"] : [])];
  const production = scaledBy(factors, produces ? rates : []);
  const regions = regionLimit(controls, properties);
  return readNumbered(records, "14B", "node", counts.nodes, (fields) => {
    const region = fields.integer("NREG", regions);
    const [x, y, z, porosity, compressibility, specificHeat, density] = [place, third, pores, solid].flatMap((read) =>
      read(fields),
    );
    const matrix = uniform?.matrix ?? { compressibility, specificHeat, density, production: production(fields) };
    return { region, x, y, z, porosity, matrix, origin: fields.origin };
  });
}

export function readElements(records: Records, controls: Controls, properties: Properties): DeckElement[] {
  const { dimension, transport, counts } = controls;
  const { uniform } = properties;
  const directions = dimension === 3 ? ["MAX", "MID", "MIN"] : ["MAX", "MIN"];
  const factors = records.next("15A");
  factors.keyword("the first word", ["ELEMENT"]);
  const principal = (prefix: string): ((fields: Fields) => number[]) =>
    scaledBy(
      factors,
      directions.map((direction) => prefix + direction),
      NOT_NEGATIVE,
    );
  const readers = [
    principal("P"),
    scaledBy(factors, dimension === 3 ? ["ANGLE1", "ANGLE2", "ANGLE3"] : ["ANGLE1"]),
    principal("AL"),
    principal("AT"),
    scaledBy(factors, uniform || transport === "SOLUTE" ? [] : ["SIGMAS", "SIGMAA"], NOT_NEGATIVE),
  ];
  const regions = regionLimit(controls, properties);
  return readNumbered(records, "15B", "element", counts.elements, (fields) => {
    const region = fields.integer("LREG", regions);
    const [permeability, angles, longitudinal, transverse, thermal] = readers.map((read) => read(fields));
    const thermalConductivity = uniform?.thermalConductivity ?? thermal;
    return { region, permeability, angles, longitudinal, transverse, thermalConductivity, origin: fields.origin };
  });
}

export function readIncidences(records: Records, { dimension, counts }: Controls): Incidence[] {
  records.next("22").keyword("the first word", ["INCIDENCE"]);
  const nodes = between(1, counts.nodes);
  return readNumbered(records, "22", "element", counts.elements, (fields) => ({
    corners: Array.from({ length: 2 ** dimension }, (_, corner) => fields.integer(`corner ${corner + 1}`, nodes) - 1),
    origin: fields.origin,
  }));
}

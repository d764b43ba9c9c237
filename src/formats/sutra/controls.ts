// The datasets of the main file that say what kind of run it is, and what it writes: 1 to 5, 7 and 8.
import { NOT_NEGATIVE } from "../../model/limits.js";
import { MOST_NODES } from "../../model/mesh/node-limit.js";
import type { Controls, Deck, ObservationPoint, Timing } from "./deck.js";
import { atLeast, between, Fields, shown } from "./fields.js";
import type { Records } from "./records.js";

const VERSIONS: ReadonlyMap<string, Controls["version"]> = new Map([
  ["2D3D.1", 2],
  ["2.0", 2],
  ["2.1", 2.1],
  ["2.2", 2.2],
  ["3.0", 3],
  ["4.0", 4],
]);
const SOLVERS = ["DIRECT", "CG", "GMRES", "ORTHOMIN"];
const STEADINESS = ["STEADY", "TRANSIENT"];

export function readControls(records: Records): Controls {
  const titles = [1, 2].map(() => records.next("1").line.trim());
  const type = records.next("2A");
  const { version, transport } = readType(type);
  const dimension = readStructure(records);

  const sizes = records.next("3");
  const nodes = sizes.integer("NN", between(4, MOST_NODES));
  const elements = sizes.integer("NE", between(1, MOST_NODES));
  const [pressures, fixed, fluidSources, soluteSources, generalFlows, generalTransports, observations] =
    "NPBC NUBC NSOP NSOU NPBG NUBG NOBS"
      .split(" ")
      .map((name) => (version < 3 && name.endsWith("G") ? 0 : sizes.integer(name, NOT_NEGATIVE)));

  const modes = records.next("4");
  const isUnsaturated = modes.keyword("CUNSAT", ["SATURATED", "UNSATURATED"]) === "UNSATURATED";
  const [isFlowSteady, isTransportSteady] = ["CSSFLO", "CSSTRA"].map(
    (name) => modes.keyword(name, STEADINESS) === "STEADY",
  );
  const isWarm = modes.keyword("CREAD", ["COLD", "WARM"]) === "WARM";
  modes.integer("ISTORE");
  if (isTransportSteady && !isFlowSteady)
    throw modes.fault("steady transport needs steady flow", "Make both 'STEADY', or transport 'TRANSIENT'.");

  const weights = records.next("5");
  const upstreamWeight = weights.real("UP", between(0, 1));
  const [pressure, held] = version < 3 ? ["GNUP", "GNUU"].map((name) => weights.real(name, NOT_NEGATIVE)) : [];
  return {
    titles,
    version,
    transport,
    dimension,
    counts: {
      nodes,
      elements,
      pressures,
      fixed,
      fluidSources,
      soluteSources,
      generalFlows,
      generalTransports,
      observations,
    },
    isUnsaturated,
    isFlowSteady,
    isTransportSteady,
    isWarm,
    upstreamWeight,
    penalties: version < 3 ? { pressure, fixed: held } : undefined,
    origins: { type: type.origin, counts: sizes.origin, modes: modes.origin, weights: weights.origin },
  };
}

/** The words of a text that may have lost its quotes. */
function wordsOf(fields: Fields, name: string): Fields {
  return /^\s*['"‘“]/.test(fields.line) ? new Fields(fields.text(name), fields.origin) : fields;
}

function readType(fields: Fields): Pick<Controls, "version" | "transport"> {
  const words = wordsOf(fields, "SIMULA");
  if (words.isSpent || words.text("SIMULA").toUpperCase() !== "SUTRA")
    throw fields.fault(
      `${shown(fields.line.trim())} does not begin with 'SUTRA`,
      "After two title lines, write such as 'SUTRA VERSION 3.0 SOLUTE TRANSPORT'.",
    );
  const second = words.keyword("the second word of SIMULA", ["VERSION", "SOLUTE", "ENERGY"]);
  if (second !== "VERSION") return { version: 2, transport: second };
  const version = VERSIONS.get(words.keyword("the version", [...VERSIONS.keys()])) ?? 2;
  const transport = words.keyword("the kind of transport", ["SOLUTE", "ENERGY", "FREEZING"]);
  if (transport === "FREEZING" && version < 4) throw fields.fault("freezing needs version 4.0", "Correct the version.");
  return { version, transport };
}

/** Only the dimension matters to the equations. */
function readStructure(records: Records): 2 | 3 {
  const words = wordsOf(records.next("2B"), "MSHSTR");
  const dimension = words.keyword("the first word of MSHSTR", ["2D", "3D"]) === "2D" ? 2 : 3;
  if (words.keyword("the second word of MSHSTR", ["REGULAR", "BLOCKWISE", "LAYERED", "IRREGULAR"]) === "BLOCKWISE")
    for (let direction = 1; direction <= dimension; direction++)
      records.next("2B").integer(`NBLK${direction}`, atLeast(1));
  return dimension;
}

/** Datasets 7 and 8. SUTRA's solvers and listings have no bearing here, and are read only to keep in step. */
export function readOutputs(
  records: Records,
  controls: Controls,
  timing: Timing,
): Pick<Deck, "outputCycle" | "observations"> {
  records.next("7A").integer("ITRMAX");
  records.next("7B").keyword("CSOLVP", SOLVERS);
  records.next("7C").keyword("CSOLVU", SOLVERS);
  const listing = records.next("8A");
  listing.integer("NPRINT");
  listing.keyword("CNODAL", ["Y", "N", "YES", "NO"]);
  const outputCycle = Math.abs(records.next("8B").integer("NCOLPR"));
  records.next("8C").integer("LCOLPR");
  const read = controls.version === 2 ? readObservedNodes : readObservedPoints;
  const observations = controls.counts.observations > 0 ? read(records, controls, timing) : [];
  if (controls.version >= 2.2) {
    const fields = records.next("8E");
    for (const name of ["NBCFPR", "NBCSPR", "NBCPPR", "NBCUPR"]) fields.integer(name);
  }
  return { outputCycle, observations };
}

function readObservedNodes(records: Records, { counts }: Controls): ObservationPoint[] {
  const fields = records.next("8D");
  fields.integer("NOBCYC");
  const numbers = records.list(fields, "INOB", counts.observations + 1, between(0, counts.nodes));
  if (numbers.indexOf(0) !== counts.observations || !numbers.every(Number.isInteger))
    throw fields.fault(
      `INOB is not a list of ${counts.observations} nodes and a 0`,
      "Correct it, or NOBS in dataset 3.",
    );
  return numbers.slice(0, -1).map((node) => ({ name: `node ${node}`, at: node - 1, origin: fields.origin }));
}

function readObservedPoints(records: Records, controls: Controls, { schedules }: Timing): ObservationPoint[] {
  records.next("8D").integer("NOBLIN");
  const points: ObservationPoint[] = [];
  for (;;) {
    const fields = records.next("8D");
    const name = fields.text("OBSNAM");
    if ((name === "-") !== (points.length === controls.counts.observations))
      throw fields.fault(
        name === "-" ? `the list ends after ${points.length} points` : "the list should end here",
        `Dataset 3 has NOBS = ${controls.counts.observations}. List that many, and then a line with '-'.`,
      );
    if (name === "-") return points;
    points.push({
      name,
      at: fields.reals(controls.dimension === 3 ? "XOBS YOBS ZOBS" : "XOBS YOBS"),
      origin: fields.origin,
    });
    const schedule = fields.text("OBSSCH");
    if (!controls.isTransportSteady && !schedules.has(schedule.toUpperCase()))
      throw fields.fault(`there is no schedule ${shown(schedule)}`, "Define it in dataset 6.");
  }
}

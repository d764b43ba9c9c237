// A SUTRA deck as a model file with its tables.
import { basename } from "node:path";
import { Document, isSeq, visit } from "yaml";
import { type Diagnostic, formatDiagnostic } from "../errors.js";
import type { Deck, Remarks } from "../formats/sutra/deck.js";
import { MODEL_FORMAT } from "../model/schema.js";
import { Boundaries, INFLOW_FACTOR } from "./boundaries.js";
import { frameOf } from "./frame.js";
import { CONDUCTIVITY_FACTOR, materialsOf, type Translation } from "./materials.js";
import { SideTable, tidy } from "./tables.js";
import { waterOf } from "./water.js";

const EVEN_STEPS = 1e-9;
const LINE_WIDTH = 120;

export interface Translated {
  readonly text: string;
  /** By file name. */
  readonly tables: ReadonlyMap<string, string>;
}

export function translate(deck: Deck, remarks: Remarks): Translated {
  const { controls, nodes, incidences, initial } = deck;
  const frame = frameOf(deck, remarks);
  const water = waterOf(deck, frame, remarks);
  const places = nodes.map(({ x, y, z }) => frame.place([x, y, z]).map(tidy));
  const nodeTable = new SideTable("nodes.csv", {
    node: nodes.map((_, index) => index + 1),
    ...Object.fromEntries(frame.axes.map((axis, k) => [axis, places.map((place) => place[k])])),
  });
  const elementTable = new SideTable("elements.csv", {
    element: incidences.map((_, index) => index + 1),
    ...Object.fromEntries(
      incidences[0].corners.map((_, k) => [`node${k + 1}`, incidences.map(({ corners }) => corners[k] + 1)]),
    ),
  });
  const translation = { deck, frame, water, remarks, nodeTable, elementTable };
  const carried = water.isHeat ? "temperature" : "concentration";
  const boundaries = new Boundaries(translation);
  const { timeTable, ...timing } = timingOf(translation);
  const hasSources = deck.conditions.fluidSources.some(({ states }) => states.some(({ values }) => values));
  if (controls.upstreamWeight > 0)
    remarks.note(
      controls.origins.weights,
      `UP = ${controls.upstreamWeight} becomes upwinding only where a front would oscillate, which spreads it less`,
      "To spread it as SUTRA does, add UP times half an element's length to the longitudinal dispersivity.",
    );
  const isPlain = water.isUniform && !controls.isUnsaturated && controls.upstreamWeight === 0;
  const model = {
    format: MODEL_FORMAT,
    name: controls.titles[0] || deck.name,
    description: controls.titles[1] || undefined,
    physics: "variable-density",
    transported: water.isHeat ? "heat" : undefined,
    discretization: isPlain ? "galerkin" : undefined,
    mesh: { nodes: nodeTable.file, elements: elementTable.file, axisymmetric: frame.isAxisymmetric || undefined },
    parameters: { [CONDUCTIVITY_FACTOR]: 1, [INFLOW_FACTOR]: hasSources ? 1 : undefined },
    fluid: water.entry,
    materials: materialsOf(translation),
    boundaries: boundaries.entries(),
    initial: {
      pressure: nodeTable.setting("pressure", initial.pressure),
      [carried]: nodeTable.setting(carried, initial.carried),
    },
    ...timing,
    solver: controls.upstreamWeight > 0 ? { stabilization: "upwind" } : undefined,
    observations: observationsOf(translation, carried),
  };
  const tables = [nodeTable, elementTable, ...boundaries.tables, ...(timeTable ? [timeTable] : [])];
  return { text: yamlOf(model, remarks), tables: new Map(tables.map((table) => [table.file, table.text()])) };
}

function timingOf({ deck, remarks }: Translation): { time: object | string; output?: object; timeTable?: SideTable } {
  const { controls, timing, stepsDone, outputCycle } = deck;
  if (controls.isTransportSteady) return { time: "steady" };
  if (timing.flowCycle > 1 || timing.transportCycle > 1)
    remarks.note(
      timing.origin,
      "NPCYC and NUCYC have no effect: flow and transport are solved together at every step",
      "Expect small differences.",
    );
  if (controls.isFlowSteady && controls.isUnsaturated)
    remarks.note(
      controls.origins.modes,
      "the unsaturated flow is not solved as a steady state first, so it moves towards one from the initial pressures",
      "Run once with time: steady, and start from the pressures in final.csv.",
    );
  const start = timing.times[stepsDone];
  if (start !== 0)
    remarks.note(
      deck.initial.origin,
      `time counts from SUTRA's time ${start}`,
      "Add that to the times of the results.",
    );
  const ends = timing.times.slice(stepsDone + 1).map((time) => time - start);
  if (ends.every((end, index) => Math.abs(end / (index + 1) - ends[0]) <= EVEN_STEPS * ends[0])) {
    const output = outputCycle > 0 && outputCycle < ends.length ? { every: tidy(outputCycle * ends[0]) } : undefined;
    return { time: { end: tidy(ends[ends.length - 1]), step: tidy(ends[0]) }, output };
  }
  const timeTable = new SideTable("times.csv", { time: ends });
  return { time: { times: { file: timeTable.file } }, timeTable };
}

function observationsOf({ deck: { observations, nodes }, frame }: Translation, carried: string): object[] | undefined {
  const uses = new Map<string, number>();
  const entries = observations.flatMap(({ name, at }) => {
    const count = (uses.get(name) ?? 0) + 1;
    uses.set(name, count);
    const place = frame.place(typeof at === "number" ? [nodes[at].x, nodes[at].y, nodes[at].z] : at).map(tidy);
    return ["pressure", carried].map((field) => ({
      name: `${name}${count > 1 ? ` (${count})` : ""} ${field}`,
      at: [...place],
      field,
    }));
  });
  return entries.length > 0 ? entries : undefined;
}

/** A material or a boundary has a line for each key, and what is smaller stands on one line. */
function yamlOf(model: object, { omissions, notes }: Remarks): string {
  const document = new Document(model, { aliasDuplicateObjects: false });
  const observations = document.get("observations");
  visit(document, {
    Collection(_, node, path): void {
      const depth = path.filter((ancestor) => "items" in ancestor).length;
      node.flow = depth > 2 || (depth === 2 && (!isSeq(path.at(-1)) || path.at(-1) === observations));
    },
  });
  // The model is the same wherever the deck lies.
  const worded = (each: Diagnostic): string => formatDiagnostic({ ...each, file: basename(each.file ?? "") });
  const remarked = [
    ...omissions.map((each) => `NOT CARRIED OVER: ${worded(each)}`),
    ...notes.map((each) => `Note: ${worded(each)}`),
  ];
  const opening = [
    "Imported from SUTRA, in the deck's own units. A concentration is a mass fraction, and an inflow a volume per time.",
    "For a surrogate, give parameters a range, as in conductivityFactor: { value: 1, range: [0.5, 2], scale: log }.",
  ];
  document.commentBefore = [...opening, ...remarked]
    .flatMap((text) => text.split(/[\r\n]+/).map((line) => ` ${line}`))
    .join("\n");
  return document.toString({ lineWidth: LINE_WIDTH });
}

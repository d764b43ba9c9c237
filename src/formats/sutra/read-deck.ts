import { fileStem } from "../../model/definition.js";
import { readChanges, readConditions } from "./conditions.js";
import { readControls, readOutputs } from "./controls.js";
import type { Controls, Deck, Remarks } from "./deck.js";
import { atLeast, type Fields } from "./fields.js";
import { openDeck } from "./file-list.js";
import { readElements, readIncidences, readNodes } from "./mesh.js";
import { readProperties } from "./properties.js";
import { Records } from "./records.js";
import { readTiming } from "./schedules.js";

/** Reads the formats of SUTRA 2.0 to 4.0. Throws an InputError that names the dataset and the line. */
export function readDeck(input: string, remarks: Remarks): Deck {
  const files = openDeck(input, remarks);
  const [main, initial, ...changes] = [files.main, files.initial, ...files.changes].map(
    (file) => new Records(file, files.folder),
  );
  const controls = readControls(main);
  const clock = initial.next("1");
  const { start, stepsDone } = readClock(clock, controls);
  const timing = readTiming(main, controls, start);
  if (stepsDone >= timing.times.length - 1)
    throw clock.fault(`the restart is from step ${stepsDone}, and no step follows it`, "Add steps to TIME_STEPS.");
  const outputs = readOutputs(main, controls, timing);
  const properties = readProperties(main, controls, remarks);
  const pull = main.next("13");
  const gravity = pull.reals(controls.dimension === 3 ? "GRAVX GRAVY GRAVZ" : "GRAVX GRAVY");
  const nodes = readNodes(main, controls, properties);
  const elements = readElements(main, controls, properties);
  const conditions = readConditions(main, controls, remarks);
  const incidences = readIncidences(main, controls);
  const surplus = main.nextIfAny("dataset 22");
  if (surplus)
    remarks.note(
      surplus.origin,
      "the file goes on after its last element",
      "SUTRA ignores the rest too. Check NE in dataset 3.",
    );
  const [pressure, carried] = [readField(initial, "2", "P", nodes.length), readField(initial, "3", "U", nodes.length)];
  readChanges(changes, controls, timing, conditions, remarks);
  return {
    name: fileStem(files.main.path),
    controls,
    timing,
    stepsDone,
    ...outputs,
    fluid: properties.fluid,
    regions: properties.regions,
    gravity,
    gravityOrigin: pull.origin,
    nodes,
    elements,
    incidences,
    conditions,
    initial: { pressure, carried, origin: clock.origin },
  };
}

/** From version 2.2 a warm start goes on through the steps of the first run, which count from that run's start. */
function readClock(
  fields: Fields,
  { isWarm, isTransportSteady, version }: Controls,
): { start: number; stepsDone: number } {
  const start = fields.real("TICS");
  if (!isWarm || isTransportSteady || version < 2.2) return { start, stepsDone: 0 };
  fields.reals("DELTP DELTU");
  const stepsDone = fields.integer("ITRST", atLeast(0));
  return { start: fields.real("TICS0"), stepsDone };
}

function readField(records: Records, dataset: string, letter: "P" | "U", count: number): number[] {
  const isUniform = records.next(dataset).keyword(`C${letter}UNI`, ["UNIFORM", "NONUNIFORM"]) === "UNIFORM";
  const values = records.list(records.next(dataset), `${letter}VEC`, isUniform ? 1 : count);
  return isUniform ? Array(count).fill(values[0]) : values;
}

// `halocline/browser`: predictions in a web page or a Web Worker. Nothing here may import a module of Node.
import { least } from "d3-array";
import { axesOf } from "../../fullorder/mesh/mesh.js";
import { InputError } from "../errors.js";
import type { Values } from "../model/scenario.js";
import type { Setup } from "../model/setup.js";
import { unitLabel } from "../model/units.js";
import { fieldUnits, labelOf, unitOfParameter } from "../report/collect/written-units.js";
import { wholeSlice } from "../report/slicing/slice.js";
import { doubtOf, forecastWarnings } from "../studies/doubts.js";
import { decodeRom } from "../studies/rom-file.js";
import { byField } from "../studies/trained.js";
import { brief, suggestion } from "../wording.js";
import { Engine } from "./engine.js";

export { type Diagnostic, InputError, SolveError } from "../errors.js";

/** A parameter that a prediction may vary. Numbers are in model units. */
export interface RangedParameter {
  readonly name: string;
  readonly label: string;
  /** Empty if it has none, or if the model does not tell. */
  readonly unit: string;
  readonly value: number;
  readonly range: readonly [number, number];
  readonly scale: "linear" | "log";
}

export interface Surrogate {
  readonly name: string;
  readonly parameters: readonly RangedParameter[];
  /** Of the results. One that is dimensionless is empty. */
  readonly units: {
    readonly length: string;
    readonly time: string;
    readonly fields: Readonly<Record<string, string>>;
    readonly observations: Readonly<Record<string, string>>;
  };
  /** Of the nodes, by axis. */
  readonly coordinates: Readonly<Record<string, Float64Array>>;
  /** Three nodes each, which cover a 2D mesh. A 3D mesh has none. */
  readonly triangles?: Int32Array;
  /** @internal */
  readonly engine: Engine;
}

export interface Prediction {
  /** The end of each step. */
  readonly times: Float64Array;
  /** A value per step; NaN where an isochlor is absent. */
  readonly observations: Readonly<Record<string, Float64Array>>;
  /** At the nodes, at the last time. */
  readonly fields: Readonly<Record<string, Float64Array>>;
  /** By field, the NRMSE as judged without the full model; null if it could not be. */
  readonly estimate: Readonly<Record<string, number | null>>;
  readonly warnings: readonly string[];
  /** At the step that ends nearest to `time`, or at the start. A run of over 2000 steps keeps 2000 of them. */
  fieldsAt(time: number): { readonly time: number; readonly fields: Readonly<Record<string, Float64Array>> };
}

/** From the bytes of a .rom file. Throws an InputError, which calls the file `name`, if they are damaged. */
export function loadSurrogate(bytes: ArrayBuffer | Uint8Array, name: string = "surrogate.rom"): Surrogate {
  if (!ArrayBuffer.isView(bytes) && typeof bytes?.byteLength !== "number") {
    const remedy = "Pass an ArrayBuffer, such as await response.arrayBuffer(), or a Uint8Array.";
    throw new InputError([{ file: name, cause: "these are not the bytes of a file", remedy }]);
  }
  const trained = decodeRom(name, ArrayBuffer.isView(bytes) ? bytes : new Uint8Array(bytes));
  const { setup } = trained;
  const { units, site, observations } = setup;
  const values = setup.scenario.values();
  const surrogate: Surrogate = {
    name: setup.name,
    parameters: setup.varied.map(({ name, range, isLogarithmic }) => ({
      name,
      label: labelOf(setup, name),
      unit: unitOfParameter(setup, name),
      value: values[name],
      range: [...range],
      scale: isLogarithmic ? "log" : "linear",
    })),
    units: {
      length: units.length ?? "",
      time: units.time ?? "",
      fields: fieldUnits(setup),
      observations: Object.fromEntries(observations.map(({ name, dimension }) => [name, unitLabel(units, dimension)])),
    },
    coordinates: Object.fromEntries(axesOf(site.mesh.geometry).map((axis) => [axis, site.mesh[axis].slice()])),
    triangles: site.mesh.geometry === "volume" ? undefined : wholeSlice(site.mesh).triangles,
    engine: new Engine(trained),
  };
  return Object.defineProperty(surrogate, "engine", { enumerable: false });
}

/** Runs on the calling thread. Throws an InputError for a value outside its range, and a SolveError if the run fails. */
export function predict(
  { engine }: Surrogate,
  { parameters = {} }: { readonly parameters?: Readonly<Record<string, number>> } = {},
): Prediction {
  const { trained, frames } = engine;
  const { setup } = trained;
  checkValues(setup, parameters);
  const trajectory = engine.solve({ ...parameters });
  if (trajectory.failure) throw trajectory.failure;
  const estimate = engine.estimate(trajectory) ?? [];
  const doubt = doubtOf(trained, estimate);
  const fieldsAt: Prediction["fieldsAt"] = (time) => {
    const step = least(frames, (each) => Math.abs(engine.timeOf(each) - time)) ?? frames[0];
    return { time: engine.timeOf(step), fields: engine.fieldsAt(trajectory, step) ?? {} };
  };
  return {
    times: setup.schedule.times.map((_, step) => engine.timeOf(step)),
    observations: Object.fromEntries(setup.observations.map(({ name }, i) => [name, trajectory.observations[i]])),
    fields: engine.fieldsAt(trajectory, frames[frames.length - 1]) ?? {},
    estimate: byField(
      setup,
      estimate.map((error) => (Number.isFinite(error) ? error : null)),
    ),
    warnings: [...forecastWarnings(trained), ...(doubt ? [doubt] : [])],
    fieldsAt,
  };
}

function checkValues({ varied, parameters }: Setup, values: Values): void {
  const names = varied.map(({ name }) => name);
  const faults = Object.entries(values).flatMap(([name, value]) => {
    const setting = `parameters.${name}`;
    const [low, high] = varied.find((each) => each.name === name)?.range ?? [];
    if (low !== undefined && high !== undefined) {
      if (typeof value === "number" && value >= low && value <= high) return [];
      const remedy = `Give a number from ${brief(low)} to ${brief(high)}, in model units.`;
      return { setting, cause: `${JSON.stringify(value)} is not within the trained range`, remedy };
    }
    if (names.length > 0 && !parameters.some((each) => each.name === name))
      return { setting, cause: "the model has no such parameter", remedy: suggestion(name, names) };
    return { setting, cause: "the surrogate was not trained over this", remedy: "Give it a range, and train again." };
  });
  if (faults.length > 0) throw new InputError(faults);
}

// What is observed of a sharp interface, beside its fields.
import type { Aquifer } from "../../fullorder/aquifer.js";
import type { Axis } from "../../fullorder/mesh/mesh.js";
import type { Crossing } from "../../fullorder/mesh/transect.js";
import { toeObservation } from "../../fullorder/observations/toe.js";
import { Layers } from "../../fullorder/sharp-interface/layers.js";
import { Screen } from "../../fullorder/sharp-interface/screens.js";
import type { Unknowns } from "../../fullorder/unknowns.js";
import type { Output } from "../../numerics/problem.js";
import { suggestion } from "../wording.js";
import type { ObservationEntry } from "./schema.js";
import type { ModelSource, Path } from "./source.js";
import { DIMENSIONS, type Dimension } from "./units.js";

export interface Reading {
  readonly name: string;
  readonly label: string;
  readonly dimension: Dimension;
  output(unknowns: Unknowns): Output;
}

type LineReader = (
  path: Path,
  entry: NonNullable<ObservationEntry["toe"]>,
) => { axis: Axis; place: string; crossings: Crossing[] } | undefined;

export function isCoastal({ toe, field }: ObservationEntry): boolean {
  return toe !== undefined || field === "saltShare";
}

export function readCoastal(
  source: ModelSource,
  aquifer: Aquifer,
  path: Path,
  { name, ...entry }: ObservationEntry,
  readLine: LineReader,
): Reading | undefined {
  const { seawater, physics, grid, wells } = aquifer;
  const keys = entry.toe === undefined ? ["well", "field"] : ["toe"];
  const given = Object.entries(entry).flatMap(([key, value]) => (value === undefined ? [] : key));
  if (!seawater) {
    const what = entry.toe === undefined ? "saltShare" : "toe";
    source.reject(
      path,
      `physics: ${physics} has no ${what}`,
      "Observe a concentration or an isochlor, or use physics: sharp-interface.",
    );
    return undefined;
  }
  if (given.length !== keys.length || !keys.every((key) => given.includes(key))) {
    if (!source.isFaulty(path))
      source.reject(path, "does not say what to observe", 'Give "toe" alone, or "field: saltShare" with a "well".');
    return undefined;
  }
  const layers = (): Layers => new Layers(aquifer, seawater);
  if (entry.toe !== undefined) {
    const line = readLine([...path, "toe"], entry.toe);
    return (
      line && {
        name,
        label: `${line.axis} of the toe along ${line.place}`,
        dimension: DIMENSIONS.length,
        output: (unknowns) => toeObservation(name, grid, unknowns, layers(), line.crossings),
      }
    );
  }
  const index = wells.findIndex((well) => well.name === entry.well);
  if (index < 0 && !source.isFaulty(["wells"])) {
    const names = wells.map((well) => well.name);
    const remedy = names.length > 0 ? suggestion(entry.well ?? "", names) : 'Add it under "wells".';
    source.reject([...path, "well"], `there is no well "${entry.well}"`, remedy);
  }
  return {
    name,
    label: `share of salt water in well ${entry.well}`,
    dimension: DIMENSIONS.none,
    output: (unknowns) =>
      new Screen(unknowns, layers(), wells[index], grid.positions.x.length + index).shareOutput(name),
  };
}

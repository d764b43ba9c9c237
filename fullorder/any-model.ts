import type { Output } from "../numerics/problem.js";
import type { Aquifer } from "./aquifer.js";
import { type FullModel, fullModel } from "./full-model.js";
import { withLakes } from "./lakes/with-lakes.js";
import type { Region } from "./processes/regions.js";
import { sharpInterfaceModel } from "./sharp-interface/model.js";
import type { Unknowns } from "./unknowns.js";

/** The equations of an aquifer, whatever its physics. */
export function anyModel(
  aquifer: Aquifer,
  outputsOf: (unknowns: Unknowns, regions: readonly Region[]) => readonly Output[],
): FullModel {
  return aquifer.seawater
    ? sharpInterfaceModel(aquifer, aquifer.seawater, (unknowns) => outputsOf(unknowns, []))
    : withLakes(fullModel(aquifer, outputsOf));
}

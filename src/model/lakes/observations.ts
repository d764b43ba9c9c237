import type { Aquifer } from "../../../fullorder/aquifer.js";
import { LAKE_QUANTITIES, LakeContents, type LakeQuantity } from "../../../fullorder/lakes/contents.js";
import { lakeSites } from "../../../fullorder/lakes/sites.js";
import { listed, suggestion } from "../../wording.js";
import type { Reading } from "../coastal-observations.js";
import type { ObservationEntry } from "../schema.js";
import type { ModelSource, Path } from "../source.js";
import { DIMENSIONS, type Dimension } from "../units.js";

const LAKE_DIMENSIONS: Record<LakeQuantity, Dimension> = {
  level: DIMENSIONS.length,
  volume: DIMENSIONS.volume,
  area: DIMENSIONS.area,
  concentration: DIMENSIONS.concentration,
  precipitate: DIMENSIONS.mass,
};

export function observesLake({ lake, field }: ObservationEntry): boolean {
  return lake !== undefined || LAKE_QUANTITIES.some((quantity) => quantity === field && field !== "concentration");
}

export function readLakeObservation(
  source: ModelSource,
  aquifer: Aquifer,
  path: Path,
  { name, lake, field = "level", ...others }: ObservationEntry,
): Reading | undefined {
  const quantity = LAKE_QUANTITIES.find((each) => each === field);
  if (lake === undefined || !quantity || Object.values(others).some((value) => value !== undefined)) {
    if (!source.isFaulty(path))
      source.reject(
        path,
        "does not say what to observe",
        `Give a "lake" and one "field" of ${listed(LAKE_QUANTITIES, "or")}, and no place.`,
      );
    return undefined;
  }
  const lakes = lakeSites(aquifer);
  const found = lakes.find((each) => each.name === lake);
  if (!found) {
    const names = lakes.map((each) => each.name);
    if (!source.isFaulty(["boundaries"]) && !source.isFaulty(["mesh"]))
      source.reject(
        [...path, "lake"],
        `there is no lake "${lake}"`,
        names.length > 0 ? suggestion(lake, names) : 'Add it under "boundaries".',
      );
    return undefined;
  }
  if (aquifer.physics === "flow" && (quantity === "concentration" || quantity === "precipitate"))
    source.reject(path, `physics: flow has no ${quantity}`, "Remove it, or use physics: variable-density.");
  else if (quantity === "precipitate" && aquifer.duration === 0)
    source.reject(path, "a steady state has no amount of precipitate", "Remove it: the lake's budget gives the rate.");
  else if (quantity === "precipitate" && found.lake.saturation === Infinity)
    source.reject(path, `nothing precipitates in ${lake}, which has no saturation`, "Give it one, or remove this.");
  return {
    name,
    label: `${quantity} ${quantity === "precipitate" ? "in" : "of"} ${lake}`,
    dimension: LAKE_DIMENSIONS[quantity],
    output: (unknowns) => new LakeContents(unknowns, lake, found.lake, found.site).output(name, quantity),
  };
}

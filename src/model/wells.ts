import type { Well } from "../../fullorder/aquifer.js";
import { axesOf, type Interval } from "../../fullorder/mesh/mesh.js";
import { type Screened, WellConnector } from "../../fullorder/wells/connections.js";
import { brief } from "../wording.js";
import { type Expectation, POSITIVE } from "./limits.js";
import type { WellPlace } from "./mesh/read-mesh.js";
import type { ValueReader } from "./reader.js";
import type { WellEntry } from "./schema.js";
import { describeExtent } from "./site.js";
import { type Surroundings, totalRate } from "./surroundings.js";
import { DIMENSIONS } from "./units.js";

export const WELL_VALUES = {
  radius: { dimension: DIMENSIONS.length, limit: POSITIVE },
  screen: { dimension: DIMENSIONS.length },
  skin: { dimension: DIMENSIONS.none },
  pumping: { dimension: DIMENSIONS.volumeRate },
  concentration: { dimension: DIMENSIONS.concentration },
} as const satisfies Record<string, Expectation>;

const CAVEATS: Record<NonNullable<Screened["caveat"]>, string> = {
  "on the outline":
    "it lies within one element of the outline, so the head in it is approximate. Refine the mesh there",
  "cells too small":
    "the elements around it are too small for its radius and skin, so its drawdown is overstated. Keep them above about six radii",
};

/** The part of each well that the mesher needs. */
export function wellPlaces(reader: ValueReader, entries: readonly (WellEntry | undefined)[]): WellPlace[] {
  return entries.flatMap((entry, index) => {
    const path = ["wells", index];
    return entry
      ? {
          name: entry.name,
          path,
          at: [entry.at].flat(),
          radius: reader.number([...path, "radius"], entry.radius, WELL_VALUES.radius),
        }
      : [];
  });
}

export function readWells(
  { reader, site, physics, materials, carried }: Surroundings,
  entries: readonly (WellEntry | undefined)[],
): Well[] {
  const { mesh, grid, locator } = site;
  const { source } = reader;
  const connector = new WellConnector(grid, locator, materials);
  return wellPlaces(reader, entries).flatMap(({ name, path, at: written, radius }) => {
    const entry = entries[Number(path[1])] as WellEntry;
    const at = reader.point(
      [...path, "at"],
      written,
      axesOf(mesh.geometry).filter((axis) => axis !== "z"),
    );
    const ends = entry.screen?.map((end) => reader.number([...path, "screen"], end, WELL_VALUES.screen));
    const screen: Interval | undefined = ends && [Math.min(...ends), Math.max(...ends)];
    const skin = reader.number([...path, "skin"], entry.skin ?? 0, WELL_VALUES.skin);
    const pumping = reader.rate([...path, "pumping"], entry.pumping ?? 0, totalRate(site), [at]);
    const injected = entry[carried.field];
    const concentration =
      injected === undefined
        ? carried.ambient
        : reader.forcing([...path, carried.field], injected, carried.expectation, [at]);
    if (physics === "transport")
      source.reject(
        path,
        "has no place in physics: transport, where the velocity is given",
        "Use physics: variable-density.",
      );
    if (screen && mesh.geometry === "plan")
      source.reject([...path, "screen"], "has no meaning in a plan, where a well spans the aquifer", "Remove it.");
    if (!site.isSound || [...at, radius, skin, ...(screen ?? [])].some(Number.isNaN)) return [];

    const { connections, screen: open, caveat } = connector.connect({ at, screen, radius, skin });
    if (connections.length === 0) {
      // A well also finds no aquifer where the thickness is faulty, and that has been reported.
      if (mesh.geometry === "plan" && locator.locate(at) && source.isFaulty()) return [];
      const cause =
        screen && mesh.geometry !== "plan"
          ? `its screen, from z = ${brief(screen[0])} to ${brief(screen[1])}, misses the mesh`
          : "it is outside the mesh";
      source.reject([...path, "at"], cause, describeExtent(mesh));
      return [];
    }
    if (caveat) source.warn(path, CAVEATS[caveat]);
    return { name, at: [at[0], at[1], open[1]], screen: open, radius, connections, pumping, concentration };
  });
}

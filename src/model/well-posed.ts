import type { Aquifer } from "../../fullorder/aquifer.js";
import { ownedSites } from "../../fullorder/boundaries/fixed.js";
import type { FullModel } from "../../fullorder/full-model.js";
import { nodePoint } from "../../fullorder/mesh/mesh.js";
import { sampleTimes, supplyTotals } from "../../fullorder/scales.js";
import { brief, listed } from "../wording.js";
import type { PlacedBoundary } from "./boundaries.js";
import { carriedKeys } from "./processes/carried.js";
import { describePoint } from "./site.js";
import type { ModelSource } from "./source.js";

/** Finds set-ups whose parts are each valid, and which as a whole have no solution, or many. */
export function checkWellPosed(source: ModelSource, model: FullModel, placed: readonly PlacedBoundary[]): void {
  const { aquifer, unknowns, owners, floating } = model;
  const { name, field, fixed } = carriedKeys({ transported: aquifer.heat && "heat" });
  if (aquifer.grid.mesh.hasGaussPoints) checkGalerkin(source, aquifer);
  for (const sites of floating) {
    const within = new Set(sites);
    const unbalanced = sampleTimes(aquifer)
      .map((time) => supplyTotals(model, time, within))
      .find(({ net, gross }) => Math.abs(net) > 1e-9 * gross);
    if (!unbalanced) continue;
    const part =
      sites.length < unknowns.count
        ? ` in the part that holds ${describePoint(aquifer.grid.mesh, nodePoint(unknowns.positions, sites[0]))}`
        : "";
    source.reject(
      ["boundaries"],
      `the inflows and wells sum to ${brief(unbalanced.net)}${part}, and with no fixed head and no storage nothing can balance that`,
      "Add a boundary with a head, give a transient model a specificStorage, or make the rates sum to 0.",
    );
  }
  if (aquifer.duration === 0 && unknowns.has("concentration") && !setsConcentration(model)) {
    source.reject(
      ["time"],
      `nothing brings ${name} in or takes it out, so there is no single steady ${field}`,
      `Add a boundary with a ${fixed}, or run the model through time.`,
    );
  }
  for (const [index, { boundary }] of placed.entries()) {
    if (boundary?.head && ownedSites(owners, "head", boundary).length === 0)
      source.warn(["boundaries", index], "its head has no effect: later boundaries fix the head at all its nodes");
    if (boundary?.fixesConcentration && ownedSites(owners, "concentration", boundary).length === 0)
      source.warn(["boundaries", index], `its ${fixed} has no effect: later boundaries fix it at all its nodes`);
  }
}

function checkGalerkin(source: ModelSource, aquifer: Aquifer): void {
  const obstacles = Object.entries({
    buoyancy: aquifer.buoyancy !== 0,
    "a viscosity that varies": aquifer.thickening !== 0 || aquifer.heat?.fluidity,
    "unsaturated flow": aquifer.materials.media?.soils.length,
    "a sharp interface": aquifer.seawater,
    walls: aquifer.barriers.length,
    upwinding: aquifer.isStabilized,
  }).flatMap(([name, isThere]) => (isThere ? name : []));
  if (obstacles.length > 0)
    source.reject(["discretization"], `galerkin cannot go with ${listed(obstacles, "or")}`, "Remove it.");
}

/** One level of head on all the boundaries, with nothing supplied, leaves the water at rest. */
function setsConcentration(model: FullModel): boolean {
  const { boundaries, unknowns, aquifer } = model;
  if ([aquifer.materials.decay, aquifer.materials.sorbedDecay].some((rates) => rates?.some((rate) => rate > 0)))
    return true;
  if (
    boundaries.some(({ fixesConcentration, leak, bath, lake }) => fixesConcentration || leak || bath || lake) ||
    supplyTotals(model, 0).gross > 0
  )
    return true;
  if (aquifer.physics === "transport") return boundaries.length > 0;
  return (
    new Set(
      boundaries.flatMap(({ head, sites }) =>
        head ? Array.from(sites, (site) => unknowns.valueAt(head, site, 0)) : [],
      ),
    ).size > 1
  );
}

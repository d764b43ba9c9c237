import type { Aquifer } from "../../fullorder/aquifer.js";
import { findOwners, isHeadFloating, ownedNodes } from "../../fullorder/boundaries/fixed.js";
import { sampleTimes, supplyTotals } from "../../fullorder/scales.js";
import { brief } from "../wording.js";
import type { ModelSource } from "./source.js";

/** Finds set-ups whose parts are each valid, and which as a whole have no solution, or many. */
export function checkWellPosed(source: ModelSource, aquifer: Aquifer): void {
  const { boundaries, duration } = aquifer;
  const unbalanced = sampleTimes(aquifer)
    .map((time) => supplyTotals(aquifer, time))
    .find(({ net, gross }) => Math.abs(net) > 1e-9 * gross);
  if (isHeadFloating(aquifer) && unbalanced) {
    source.reject(
      ["boundaries"],
      `the inflows sum to ${brief(unbalanced.net)}, and with no fixed head and no storage nothing can balance that`,
      "Add a boundary with a head, give a transient model a specificStorage, or make the inflows sum to 0.",
    );
  }
  const setsConcentration = boundaries.some(
    ({ head, supply, fixesConcentration }) => fixesConcentration || supply || head,
  );
  if (duration === 0 && !setsConcentration) {
    source.reject(
      ["time"],
      "a closed aquifer has no single steady concentration",
      "Add a boundary with a fixedConcentration, or run the model through time.",
    );
  }
  const owners = findOwners(boundaries);
  for (const [index, boundary] of boundaries.entries()) {
    const isHidden = (field: "head" | "concentration"): boolean => ownedNodes(owners, field, boundary).length === 0;
    if (boundary.head && isHidden("head"))
      source.warn(["boundaries", index], "its head has no effect: later boundaries fix the head at all its nodes");
    if (boundary.fixesConcentration && isHidden("concentration"))
      source.warn(
        ["boundaries", index],
        "its fixedConcentration has no effect: later boundaries fix it at all its nodes",
      );
  }
}

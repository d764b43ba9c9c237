import { brief } from "../../wording.js";
import { ValueFault } from "../faults.js";
import { bytesPerNode, checkMemory } from "../memory.js";

export const MOST_NODES = 2_000_000;

/** `axes` is their number. */
export function checkNodeCount(
  { hasTwoFields }: { hasTwoFields: boolean },
  axes: number,
  count: number,
  remedy: string,
  isEstimate: boolean = false,
): void {
  const shown = isEstimate ? `${brief(count, 2)} or more` : brief(count, 9);
  if (!(count <= MOST_NODES)) throw new ValueFault(`makes ${shown} nodes, and the limit is ${MOST_NODES}`, remedy);
  checkMemory(count * bytesPerNode(axes === 3, hasTwoFields), `${shown} nodes`, remedy);
}

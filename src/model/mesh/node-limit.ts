import { brief } from "../../wording.js";
import { ValueFault } from "../faults.js";

export const MOST_NODES = 2_000_000;

export function checkNodeCount(count: number, remedy: string, isEstimate: boolean = false): void {
  if (count <= MOST_NODES) return;
  const shown = isEstimate ? `${brief(count, 2)} or more` : brief(count, 9);
  throw new ValueFault(`makes ${shown} nodes, and the limit is ${MOST_NODES}`, remedy);
}

// Refuses a run that cannot fit before any of it is built. The figures are lower bounds, so nothing that fits is refused.
import { brief } from "../wording.js";
import { ValueFault } from "./faults.js";

// At most half of what `npm run bench -- --only scale` measures.
const BYTES_PER_NODE = { flat: { flow: 1000, solute: 2500 }, volume: { flow: 1400, solute: 2800 } };

/** That of the machine or of its container. A browser does not tell. */
function availableBytes(): number {
  const { process } = globalThis;
  const stated = Number(process?.env?.HALOCLINE_MEMORY_GB);
  if (stated > 0) return 1e9 * stated;
  const whole = process?.getBuiltinModule?.("os").totalmem() ?? Infinity;
  return Math.min(whole, process?.constrainedMemory?.() || Infinity);
}

export function bytesPerNode(isVolume: boolean, hasTwoFields: boolean): number {
  return BYTES_PER_NODE[isVolume ? "volume" : "flat"][hasTwoFields ? "solute" : "flow"];
}

export function checkMemory(bytes: number, subject: string, remedy: string): void {
  const available = availableBytes();
  if (bytes <= available) return;
  throw new ValueFault(
    `${subject} need at least ${brief(bytes / 1e9, 2)} GB of memory, and the limit here is ${brief(available / 1e9, 2)} GB`,
    `${remedy} Or set HALOCLINE_MEMORY_GB, if there is more.`,
  );
}

import { ValueFault } from "./faults.js";

const RESERVED = ["x", "y", "z", "t", "and", "or", "not", "xor", "mod", "to", "in", "true", "false", "null"];

/** Why a parameter cannot have this name, if it cannot. */
export function nameFault(name: string): ValueFault | undefined {
  if (/^[A-Za-z_\p{Script=Greek}][\w\p{Script=Greek}]*$/u.test(name) && !RESERVED.includes(name)) return undefined;
  return new ValueFault(
    `a formula could not use "${name}" as a name`,
    "Use letters, digits and _, begin with a letter, and avoid x, y, z and t.",
  );
}

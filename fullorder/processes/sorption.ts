// Sorption in equilibrium: a mass s(c) of solute per mass of solid.
import type { Term } from "../../numerics/problem.js";
import type { Layout } from "../water-balance.js";
import { type Coefficient, lumpedTerms, SOLID_MASS, times } from "./coefficient.js";
import type { Law, Sorbent } from "./media.js";
import { SiteCurve } from "./site-curve.js";

// Below this share of the typical concentration Freundlich's isotherm, whose slope at 0 is infinite, turns straight.
const TRACE = 1e-6;

/** Both are odd in c, so an undershoot is stored like any other concentration. */
function isothermOf({ isotherm }: Sorbent, trace: number): Law {
  if (isotherm === "langmuir")
    return (c, parameters, out) => {
      const free = 1 / (1 + parameters[1] * Math.abs(c));
      const ratio = parameters[0] * parameters[1] * free;
      out[0] = ratio * c;
      out[1] = ratio * free;
    };
  return (c, parameters, out) => {
    const square = c * c + trace * trace;
    const ratio = parameters[0] * square ** ((parameters[1] - 1) / 2);
    out[0] = ratio * c;
    out[1] = ratio * (1 + ((parameters[1] - 1) * c * c) / square);
  };
}

/** coefficient·ρb·s(c): with a coefficient of 1 what is sorbed, and with a rate of decay what is lost of it. */
export function sorbedTerms(
  { aquifer, unknowns }: Layout,
  typical: number,
  name: string,
  role: Term["role"],
  coefficient: Coefficient,
): Term[] {
  const first = unknowns.first("concentration");
  const solid = coefficient.flatMap((operands) => times(SOLID_MASS, ...operands));
  return [
    ...lumpedTerms(aquifer, { name, role, first, coefficient: times(solid, "distribution") }),
    ...(aquifer.materials.media?.sorbents ?? []).flatMap((sorbent, index) =>
      lumpedTerms(aquifer, {
        name: `${name}, isotherm ${index + 1}`,
        role,
        first,
        coefficient: times(solid, sorbent.cells),
        curve: new SiteCurve(aquifer, { law: isothermOf(sorbent, TRACE * typical), parameters: sorbent.parameters }),
      }),
    ),
  ];
}

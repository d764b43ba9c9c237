// What SUTRA states region by region: sorption, the mean of thermal conductivities, and unsaturated curves.
import type { Deck, Law, Region, Remarks } from "../formats/sutra/deck.js";
import { tidy } from "./tables.js";
import type { Water } from "./water.js";

const MEANS: Record<string, string | undefined> = { GEOMET: "geometric", HARMON: "harmonic" };
const OWN_CURVE = "Write yours under the material's retention and relativeConductivity: see docs/processes.md.";

/** The keys of a material. */
export function regionSettings(deck: Deck, region: Region, water: Water, remarks: Remarks): object {
  return {
    sorption: region.sorption && isothermOf(region.sorption, water),
    thermalMean: MEANS[region.thermalMean?.name ?? ""],
    ...(deck.controls.isUnsaturated && soilOf(deck, region, water, remarks)),
  };
}

/** SUTRA's isotherms take ρ·U, and give a mass per mass of solid. Ours take U, and give that over ρ. */
function isothermOf({ name, values: [first, second] }: Law, { density }: Water): object | undefined {
  if (name === "NONE") return undefined;
  if (name === "LINEAR" || second === 0) return { isotherm: "linear", distribution: first };
  if (name === "FREUNDLICH")
    return {
      isotherm: "freundlich",
      coefficient: tidy(first * density ** (1 / second - 1)),
      exponent: tidy(1 / second),
    };
  return { isotherm: "langmuir", capacity: tidy(first / (second * density)), affinity: tidy(second * density) };
}

function soilOf(
  { controls, gravity }: Deck,
  { saturation, permeability }: Region,
  { weight }: Water,
  remarks: Remarks,
): object {
  const { modes } = controls.origins;
  if (gravity.every((part) => part === 0)) {
    remarks.omit(
      modes,
      "unsaturated flow without gravity is not carried over",
      "Model a horizontal column as a thin section.",
    );
    return {};
  }
  if (!saturation || !permeability) {
    remarks.note(
      modes,
      "before version 4.0 the unsaturated curves are compiled into SUTRA (subroutine UNSAT), so those that it is distributed with are assumed: van Genuchten's, with a residual saturation of 0.3, a = 5e-5 and n = 2",
      `If you have changed them, this model differs. ${OWN_CURVE}`,
    );
    return { retention: { curve: "van-genuchten", residual: 0.3, alpha: tidy(5e-5 * weight), n: 2 } };
  }
  for (const { origin } of [saturation, permeability].filter(({ name }) => name === "UDEF"))
    remarks.omit(origin, "a curve of type UDEF is compiled into SUTRA, and is not carried over", OWN_CURVE);
  const suction = (pressure: number): number => tidy(-pressure / weight) + 0;
  const [residual, first, second] = saturation.values;
  const [shape, minimum] = permeability.values;
  const retentions: Record<string, object | undefined> = {
    VGEN: { curve: "van-genuchten", residual, alpha: tidy(first * weight), n: second },
    BCOR: { curve: "brooks-corey", residual, airEntry: suction(first), lambda: second },
    PLIN: { curve: "linear", residual, airEntry: suction(first), residualSuction: suction(second) },
  };
  const retention = retentions[saturation.name];
  const relativeConductivity = {
    VGEN: { curve: "van-genuchten", n: shape, minimum },
    BCOR: { curve: "brooks-corey", lambda: shape, minimum },
    PLIN: { curve: "linear", saturation: shape, minimum },
  }[permeability.name] ?? { curve: "constant" };
  return retention ? { retention, relativeConductivity } : {};
}

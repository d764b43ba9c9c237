// SUTRA's fluid, and the conversions between its pressures and masses and our heads and volumes.
import { pureWaterDensity } from "../../fullorder/processes/warm-water.js";
import { type Deck, faultAt, type Remarks } from "../formats/sutra/deck.js";
import { brief } from "../wording.js";
import type { Frame } from "./frame.js";
import { tidy } from "./tables.js";

export interface Water {
  readonly isHeat: boolean;
  /** Whether what it carries has no effect on its flow. */
  readonly isUniform: boolean;
  /** Of the water that heads and conductivities refer to. */
  readonly density: number;
  readonly viscosity: number;
  /** Pressure per length of head. */
  readonly weight: number;
  densityAt(carried: number): number;
  /** At the place with these coordinates of SUTRA's. */
  head(pressure: number, place: readonly number[]): number;
  /** The model file's `fluid`. */
  readonly entry: object;
}

export function waterOf({ controls, fluid, initial }: Deck, frame: Frame, remarks: Remarks): Water {
  const isHeat = controls.transport !== "SOLUTE";
  const isCurved = fluid.density < 0;
  const [start] = initial.carried;
  const isCoupled = isHeat || fluid.densitySlope !== 0;
  // SUTRA solves a steady flow once, with the water that it starts from.
  const isFrozen = controls.isFlowSteady && initial.carried.every((value) => value === start);
  if (controls.isFlowSteady && isCoupled && !isFrozen)
    remarks.note(
      controls.origins.modes,
      "SUTRA holds a steady flow at the initial density and viscosity, and here the flow follows them as they change",
      "To hold them constant, remove their slopes and laws from fluid.",
    );
  const densityAt = (carried: number): number =>
    isCurved
      ? -fluid.density * 1000 * pureWaterDensity(carried)
      : fluid.density + fluid.densitySlope * ((isFrozen ? start : carried) - fluid.base);
  const reference = isHeat ? (isFrozen || isCurved ? start : fluid.base) : 0;
  const density = densityAt(reference);
  if (!(density > 0))
    throw faultAt(fluid.origin, `the density at U = ${reference} is ${brief(density)}`, "Check URHOW0 and DRWDU.");
  const weight = density * (frame.gravity || 1);
  const densitySlope = isFrozen ? 0 : fluid.densitySlope;
  const thermal = {
    referenceTemperature: reference,
    ...(isCurved && !isFrozen ? { densityLaw: "water" } : { densitySlope }),
    viscosityLaw: isFrozen ? undefined : "water",
    specificHeat: fluid.specificHeat,
    thermalConductivity: aboveZero(fluid.diffusivity),
  };
  return {
    isHeat,
    isUniform: isFrozen || (!isHeat && (densitySlope === 0 || frame.gravity === 0)),
    density,
    viscosity: fluid.viscosity * (isHeat ? 2.394e-5 * 10 ** (248.37 / (reference + 133.15)) : 1),
    weight,
    densityAt,
    head: (pressure, place) => pressure / weight + (frame.gravity > 0 ? frame.place(place)[frame.axes.length - 1] : 0),
    entry: { density: tidy(density), ...(isHeat ? thermal : { densitySlope }), gravity: frame.gravity },
  };
}

/** For a property that SUTRA lets be 0, and that must be positive here. */
export function aboveZero(value: number): number {
  return value || 1e-30;
}

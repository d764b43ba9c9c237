// The density and viscosity of water by its temperature in °C, and Darcy's law with them.
import type { Aquifer } from "../aquifer.js";
import type { Forcing } from "../forcing.js";
import type { CellFlux } from "../physics/cell-flux.js";
import type { LinkFlux } from "../physics/links.js";
import type { Function1D, Heat } from "./media.js";
import { type Mobility, mobileCells, mobileLinks } from "./mobility.js";

/** The η that goes with `pureWaterWeight`, per degree. It sets only the scale of heads. */
export const TYPICAL_EXPANSION = -3.75e-4;
// Both laws have a pole further down, which an iteration must not reach.
const COLDEST = -30;

export function linearWeight(reference: number): Heat["weight"] {
  return { isLinear: true, value: (temperature) => temperature - reference, slope: () => 1 };
}

/** As a share of the greatest, which is near 4 °C. */
export function pureWaterDensity(t: number): number {
  return 1 - ((t + 288.9414) * (t - 3.9863) ** 2) / (508929.2 * (t + 68.12963));
}

export function pureWaterWeight(reference: number): Heat["weight"] {
  const own = pureWaterDensity(reference);
  const scale = 1 / (TYPICAL_EXPANSION * own);
  return {
    isLinear: false,
    ...aboveColdest(
      (t) => scale * (pureWaterDensity(t) - own),
      (t) =>
        (-scale * (t - 3.9863) * (2 * (t + 288.9414) + ((t - 3.9863) * (68.12963 - 288.9414)) / (t + 68.12963))) /
        (508929.2 * (t + 68.12963)),
    ),
  };
}

/** μ ∝ 10^(248.37 / (T + 133.15)), as in SUTRA. */
export function pureWaterFluidity(reference: number): Function1D {
  const steepness = 248.37 * Math.LN10;
  const value = (t: number): number => Math.exp(steepness / (reference + 133.15) - steepness / (t + 133.15));
  return aboveColdest(value, (t) => (value(t) * steepness) / (t + 133.15) ** 2);
}

/** μ = μ₀·(1 + m·(T − T₀)) */
export function linearFluidity(reference: number, m: number): Function1D {
  const value = (t: number): number => 1 / (1 + m * (t - reference));
  return { value, slope: (t) => -m * value(t) ** 2 };
}

function aboveColdest(value: Function1D["value"], slope: Function1D["slope"]): Function1D {
  return { value: (t) => value(Math.max(t, COLDEST)), slope: (t) => (t < COLDEST ? 0 : slope(t)) };
}

/** Whether Darcy's law is linear in the carried field. */
export function hasLinearWater({ thickening, heat }: Aquifer): boolean {
  return thickening === 0 && (!heat || (heat.weight.isLinear && !heat.fluidity));
}

/** What stands for a boundary's water in Darcy's law: its concentration, or the weight of its temperature. */
export function weighed(heat: Heat | undefined, carried: Forcing): Forcing {
  if (!heat) return carried;
  return {
    dependsOnTime: carried.dependsOnTime,
    at: (x, y, z, time) => heat.weight.value(carried.at(x, y, z, time)),
  };
}

/** The heads at some corners, and then their temperatures, become the heads and the weights. */
function weigher({ weight }: Heat): (values: Float64Array, corners: number) => Float64Array {
  const weighed = new Float64Array(16);
  return (values, corners) => {
    for (let i = 0; i < corners; i++) {
      weighed[i] = values[i];
      weighed[corners + i] = weight.value(values[corners + i]);
    }
    return weighed;
  };
}

/** μ₀/μ at the mean temperature of the corners. */
function mobilityOf(fluidity: Function1D, cornersOf: (index: number) => number): Mobility {
  return (index, values, _flow, slopes) => {
    const corners = cornersOf(index);
    let mean = 0;
    for (let i = corners; i < 2 * corners; i++) mean += values[i] / corners;
    slopes?.fill(fluidity.slope(mean) / corners, corners, 2 * corners);
    return fluidity.value(mean);
  };
}

export function warmLinks({ heat }: Aquifer, flux: LinkFlux): LinkFlux {
  if (!heat) return flux;
  const { weight, fluidity } = heat;
  const weigh = weigher(heat);
  const buoyant: LinkFlux = {
    ...flux,
    degree: weight.isLinear ? flux.degree : "general",
    value: (link, values, time) => flux.value(link, weigh(values, 2), time),
    gradient(link: number, values: Float64Array, time: number, out: Float64Array): void {
      flux.gradient(link, weigh(values, 2), time, out);
      for (let k = 2; k < 4; k++) out[k] *= weight.slope(values[k]);
    },
  };
  return fluidity
    ? mobileLinks(
        buoyant,
        mobilityOf(fluidity, () => 2),
      )
    : buoyant;
}

export function warmCells(aquifer: Aquifer, flux: CellFlux): CellFlux {
  const { heat, grid } = aquifer;
  if (!heat) return flux;
  const { starts } = grid.mesh.cells;
  const cornersOf = (cell: number): number => starts[cell + 1] - starts[cell];
  const weigh = weigher(heat);
  const buoyant: CellFlux = {
    ...flux,
    value: (cell, values, time, out) => flux.value(cell, weigh(values, cornersOf(cell)), time, out),
    gradient(cell: number, values: Float64Array, axis: number, own: Float64Array, out: Float64Array): void {
      const corners = cornersOf(cell);
      flux.gradient(cell, weigh(values, corners), axis, own, out);
      for (let k = corners; k < 2 * corners; k++) out[k] *= heat.weight.slope(values[k]);
    },
  };
  return heat.fluidity ? mobileCells(aquifer, buoyant, mobilityOf(heat.fluidity, cornersOf)) : buoyant;
}

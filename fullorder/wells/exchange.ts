import { indexLists } from "../../numerics/index-lists.js";
import type { Term } from "../../numerics/problem.js";
import type { Aquifer, Well } from "../aquifer.js";
import type { Form } from "../physics/advection.js";
import type { WaterTable } from "../physics/water-table.js";
import type { ByHead } from "../processes/regions.js";
import { hasLinearWater } from "../processes/warm-water.js";
import type { Unknowns } from "../unknowns.js";
import { varies } from "../varying.js";

/** What passes through a well's screen. The water in the well is at rest and fully mixed, with unknowns of its own. */
export class WellExchange {
  /** Per connection: its sites, then the well's. */
  private readonly sites: Term["equations"];
  private readonly slopes: Float64Array;

  constructor(
    private readonly aquifer: Aquifer,
    private readonly unknowns: Unknowns,
    private readonly well: Well,
    private readonly site: number,
    private readonly waterTable?: WaterTable,
    /** Per connection that lies in a soil, its relative conductivity. */
    private readonly soils: readonly (ByHead | undefined)[] = [],
  ) {
    this.sites = indexLists(well.connections.map(({ sites }) => [...sites, site]));
    this.slopes = new Float64Array(2 * Math.max(...well.connections.map(({ sites }) => sites.length + 1)));
  }

  waterTerm(): Term {
    const { unknowns, well, sites, slopes } = this;
    const isLinear = !this.waterTable && !this.soils.some((soil) => soil) && hasLinearWater(this.aquifer);
    return {
      name: `water through the screen of ${well.name}`,
      role: "flux",
      degree: isLinear && !varies(this.aquifer, "conductivity") ? 1 : "general",
      isAffineInScenario: isLinear,
      equations: sites,
      unknowns: unknowns.of(sites),
      residual: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        const { weights } = well.connections[cell];
        const flow = this.flow(cell, values);
        for (let i = 0; i <= weights.length; i++) out[i] = i < weights.length ? -weights[i] * flow : flow;
      },
      jacobian: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        const { weights } = well.connections[cell];
        const width = unknowns.fields.length * (weights.length + 1);
        this.flow(cell, values);
        for (let i = 0; i <= weights.length; i++) {
          for (let k = 0; k < width; k++) out[i * width + k] = (i < weights.length ? -weights[i] : 1) * slopes[k];
        }
      },
    };
  }

  /** Upstream concentrations. `trickle` is a drop of head that mixes both ways, so that an idle well has a concentration. */
  soluteTerm(trickle: number, own: Form): Term {
    const { unknowns, well, sites, slopes } = this;
    return {
      name: `solute through the screen of ${well.name}`,
      role: "flux",
      degree: "general",
      equations: unknowns.of(sites, ["concentration"]),
      unknowns: unknowns.of(sites),
      residual: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        const { weights, index } = well.connections[cell];
        const count = weights.length;
        const flow = this.flow(cell, values);
        out[count] = 0;
        for (let i = 0; i < count; i++) {
          const [there, inside] = [values[count + 1 + i], values[2 * count + 1]];
          const solute = flow * (flow > 0 ? inside : there) + index * trickle * (inside - there);
          out[i] = -weights[i] * (solute - own * flow * there);
          out[count] += weights[i] * (solute - own * flow * inside);
        }
      },
      jacobian: (cell: number, values: Float64Array, _time: number, out: Float64Array): void => {
        const { weights, index } = well.connections[cell];
        const count = weights.length;
        const width = 2 * count + 2;
        const flow = this.flow(cell, values);
        out.fill(0, count * width, (count + 1) * width);
        for (let i = 0; i < count; i++) {
          const [there, inside] = [count + 1 + i, width - 1];
          const upstream = flow > 0 ? inside : there;
          for (let k = 0; k < width; k++) {
            const direct = (k === upstream ? flow : 0) + index * trickle * (Number(k === inside) - Number(k === there));
            const solute = slopes[k] * values[upstream] + direct;
            out[i * width + k] = -weights[i] * (solute - own * (slopes[k] * values[there] + (k === there ? flow : 0)));
            out[count * width + k] +=
              weights[i] * (solute - own * (slopes[k] * values[inside] + (k === inside ? flow : 0)));
          }
        }
      },
    };
  }

  /** The flow into the aquifer; its derivatives go to `slopes`. In a soil it has the relative conductivity upstream. */
  private flow(cell: number, values: Float64Array): number {
    const flow = this.saturatedFlow(cell, values);
    const soil = this.soils[cell];
    if (!soil) return flow;
    const { slopes } = this;
    const { sites, weights, z } = this.well.connections[cell];
    const count = weights.length;
    let head = flow > 0 ? values[count] : 0;
    for (let i = 0; i < count && flow <= 0; i++) head += weights[i] * values[i];
    // The first site lends its curve, at the pressure in the middle of the connection.
    const share = soil.value(sites[0], head - z + this.unknowns.positions.z[sites[0]]);
    for (let k = 0; k < 2 * count + 2; k++) slopes[k] *= share;
    if (flow > 0) slopes[count] += flow * soil.slope(sites[0]);
    else for (let i = 0; i < count; i++) slopes[i] += flow * weights[i] * soil.slope(sites[0]);
    return share * flow;
  }

  /** Under a water table the index is scaled by the mean of the two saturations, which is Thiem's equation for Dupuit flow. */
  private saturatedFlow(cell: number, values: Float64Array): number {
    const { slopes, waterTable, site } = this;
    const { buoyancy, thickening, heat } = this.aquifer;
    const { weights, index, z } = this.well.connections[cell];
    const count = weights.length;
    const hasSolute = this.unknowns.fields.length > 1;
    const column = buoyancy * (this.well.at[2] - z);
    const inside = hasSolute ? values[2 * count + 1] : 0;
    let [drop, outside] = [0, 0];
    for (let i = 0; i < count; i++) {
      drop += weights[i] * (values[count] - values[i]);
      if (hasSolute) outside += weights[i] * values[count + 1 + i];
    }
    const [wellHead, aquiferHead] = [values[count], values[count] - drop];
    const saturation = waterTable
      ? (waterTable.saturation(site, wellHead) + waterTable.saturation(site, aquiferHead)) / 2
      : 1;
    const mean = (inside + outside) / 2;
    const viscosity = heat?.fluidity ? 1 / heat.fluidity.value(mean) : 1 + thickening * mean;
    const conductance = (index * saturation) / viscosity;
    const flow = conductance * (drop + column * (heat ? heat.weight.value(inside) : inside));
    const bySaturation = flow / (2 * saturation);
    const byViscosity = heat?.fluidity
      ? (flow * viscosity * heat.fluidity.slope(mean)) / 2
      : (-flow * thickening) / (2 * viscosity);
    for (let i = 0; i < count; i++) {
      slopes[i] = weights[i] * (bySaturation * (waterTable?.slope(site, aquiferHead) ?? 0) - conductance);
      slopes[count + 1 + i] = weights[i] * byViscosity;
    }
    slopes[count] = conductance + bySaturation * (waterTable?.slope(site, wellHead) ?? 0);
    slopes[2 * count + 1] = conductance * column * (heat?.weight.slope(inside) ?? 1) + byViscosity;
    return flow;
  }
}

import type { Aquifer } from "../aquifer.js";
import { onDemand } from "../varying.js";
import type { Curve } from "./media.js";

/** A curve at each site. Several cells and terms ask for a site's value at one state, so the last result is kept. */
export class SiteCurve {
  /** At the argument of each site's last `value`. */
  readonly slopes: Float64Array;
  private readonly values: Float64Array;
  private readonly arguments: Float64Array;
  private readonly parameters: Float64Array[];
  private readonly follow: (site: number) => void;
  private readonly result: Float64Array = new Float64Array(2);

  constructor(
    { grid, varying }: Aquifer,
    private readonly curve: Curve,
  ) {
    const { x, y, z } = grid.positions;
    [this.slopes, this.values, this.arguments] = [0, 1, 2].map(() => new Float64Array(x.length));
    this.parameters = new Array(x.length);
    this.follow = onDemand(varying?.clock, x.length, (site) => {
      this.parameters[site] ??= new Float64Array(curve.parameters.length);
      for (let k = 0; k < curve.parameters.length; k++)
        this.parameters[site][k] = curve.parameters[k].at(x[site], y[site], z[site], 0);
      this.arguments[site] = Number.NaN;
    });
  }

  value(site: number, argument: number): number {
    this.follow(site);
    if (this.arguments[site] !== argument) {
      this.curve.law(argument, this.parameters[site], this.result);
      this.arguments[site] = argument;
      this.values[site] = this.result[0];
      this.slopes[site] = this.result[1];
    }
    return this.values[site];
  }
}

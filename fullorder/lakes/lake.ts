import type { Forcing } from "../forcing.js";
import type { Weighted } from "../grid/grid.js";
import type { Point } from "../mesh/mesh.js";
import type { Basin } from "./basin.js";

/** Open water, level and fully mixed. It is a site of its own, whose head is its level. */
export interface Lake {
  /** Where its forcings are read. */
  readonly at: Point;
  readonly basin: Basin;
  readonly bed: Bed;
  /** At time 0. So is the concentration of the lake's boundary. */
  readonly level: Forcing;
  /** The concentration above which salt precipitates. It may be infinite. */
  readonly saturation: number;
  /** Per area of water. */
  readonly rain?: Forcing;
  readonly evaporation?: Forcing;
  /** Positive inward. */
  readonly inflow?: { readonly rate: Forcing; readonly concentration: Forcing };
  readonly inlet?: Inlet;
  readonly outlet?: { readonly elevation: Forcing; readonly conductance: Forcing };
}

/** A site's conductance is `conductance` times its weight. */
export interface Bed extends Weighted {
  readonly conductance: Forcing;
  /** Per site. */
  readonly elevations: Float64Array;
}

/** A channel to the sea. */
export interface Inlet {
  readonly seaLevel: Forcing;
  readonly conductance: Forcing;
  readonly concentration: Forcing;
  readonly sill?: Forcing;
}

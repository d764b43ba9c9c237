import type { Barometer } from "./barometer.js";
import type { Forcing } from "./forcing.js";
import type { CellTensors, Grid, Weighted } from "./grid/grid.js";
import type { Lake } from "./lakes/lake.js";
import type { Box, Interval, Point } from "./mesh/mesh.js";
import type { Point2 } from "./mesh/polygon-test.js";
import type { Bath, Heat, Media, ProcessProperties } from "./processes/media.js";
import type { Seawater } from "./sharp-interface/layers.js";
import type { FieldName } from "./unknowns.js";
import type { Varying } from "./varying.js";

export const PHYSICS = ["flow", "transport", "variable-density", "sharp-interface"] as const;
export type Physics = (typeof PHYSICS)[number];

/** A groundwater model, in any consistent units. */
export interface Aquifer {
  readonly physics: Physics;
  readonly grid: Grid;
  readonly materials: Materials;
  /** η in ρ = ρ₀·(1 + η·c). */
  readonly buoyancy: number;
  /** m in μ = μ₀·(1 + m·c). */
  readonly thickening: number;
  /** Where the carried field is temperature. */
  readonly heat?: Heat;
  readonly seawater?: Seawater;
  /** Where the model has pressures. */
  readonly barometer?: Barometer;
  /** The pore velocity of `transport`, along x, y and z. */
  readonly velocity: readonly Forcing[];
  readonly boundaries: readonly Boundary[];
  readonly barriers: readonly Barrier[];
  readonly wells: readonly Well[];
  /** Per site of the grid. */
  readonly initialHead: Float64Array;
  readonly initialConcentration: Float64Array;
  /** Without it, immobile water starts like the water that flows. */
  readonly initialImmobile?: Float64Array;
  /** The same in the present scenario, for a field that starts differently in each. */
  readonly initialAt?: Partial<Record<FieldName, (site: number) => number>>;
  readonly varying?: Varying;
  readonly isStabilized: boolean;
  /** The length of the run; 0 for a steady state. */
  readonly duration: number;
}

/** One value per cell. */
export interface Materials extends ProcessProperties {
  readonly conductivity: CellTensors;
  readonly porosity: Float64Array;
  /** In pore water: the diffusive flux is −porosity·diffusion·∇c. */
  readonly diffusion: Float64Array;
  readonly specificStorage: Float64Array;
  readonly longitudinal: Float64Array;
  readonly transverse: Float64Array;
  /** The transverse dispersivity where z is involved. */
  readonly vertical: Float64Array;
  /** Solute made per pore volume and time. */
  readonly production: readonly (Forcing | undefined)[];
  /** What turns a cell's area into a volume: 1, a plan's thickness, or 2π times the radius. */
  readonly thickness: Float64Array;
  /** The base of an unconfined cell; NaN for a confined one. */
  readonly bottom: Float64Array;
  /** The base of any cell of a plan; NaN where the model does not tell. */
  readonly base: Float64Array;
  readonly specificYield: Float64Array;
  readonly media?: Media;
}

/** Water supplied at a known rate: a site takes `rate` times its weight, positive inward. */
export interface Supply extends Weighted {
  readonly rate: Forcing;
}

/** Water exchanged at a rate that depends on the head. A site's conductance is `conductance` times its weight. */
export type Leak = Weighted & { readonly conductance: Forcing } & (
    | { readonly kind: "generalHead"; readonly head: Forcing; readonly elevation?: Forcing }
    | { readonly kind: "river"; readonly stage: Forcing; readonly bottom: Forcing }
    | { readonly kind: "drain"; readonly elevation: Forcing }
    /** Up to the `level` of open water the head is `head`. Above that, water can only seep out. */
    | { readonly kind: "shore"; readonly level: Forcing; readonly head: Forcing }
    /** Here `conductance` is the greatest rate. */
    | { readonly kind: "evapotranspiration"; readonly surface: Forcing; readonly depth: Forcing }
    /** Leaving water may have the concentration own·c + added, in place of the aquifer's c. */
    | {
        readonly kind: "flowCurve";
        readonly low: CurvePoint;
        readonly high: CurvePoint;
        readonly leaving?: { readonly own: number; readonly added: Forcing };
      }
  );

/** One end of a straight line of inflow against head. Beyond it the line goes on, unless it has its own `conductance`. */
export interface CurvePoint {
  readonly head: Forcing;
  readonly inflow: Forcing;
  readonly conductance?: Forcing;
}

/** Where two boundaries fix the same field at a site, the later one holds. */
export interface Boundary {
  readonly name: string;
  /** Where `head` and a fixed concentration apply. */
  readonly sites: Int32Array;
  readonly head?: Forcing;
  readonly supply?: Supply;
  readonly leak?: Leak;
  /** Of entering water; leaving water carries the aquifer's own. */
  readonly concentration: Forcing;
  readonly fixesConcentration: boolean;
  /** Solute or heat without water: at a known rate, or towards a level. */
  readonly load?: Supply;
  readonly bath?: Bath;
  readonly lake?: Lake;
  /** Of a sharp interface: whether the water that enters is salt, and the elevation at which the interface is held. */
  readonly isSea?: boolean;
  readonly interface?: Forcing;
}

/** A thin wall along lines in the mesh's first two axes. In 3D it is upright. */
export interface Barrier {
  readonly name: string;
  readonly lines: readonly (readonly Point2[])[];
  readonly within: Partial<Box>;
  /** Its thickness over its conductivity; infinite for a sealed wall. */
  readonly resistance: number;
}

export interface Well {
  readonly name: string;
  /** Its z is that of the top of the screen, to which the head in the well refers. */
  readonly at: Point;
  readonly screen: Interval;
  readonly radius: number;
  readonly connections: readonly Connection[];
  /** Positive outward. */
  readonly pumping: Forcing;
  /** Of injected water. */
  readonly concentration: Forcing;
}

/** A stretch of screen. It passes index·(head in the well − Σ weight·head) into the aquifer. */
export interface Connection extends Weighted {
  readonly z: number;
  readonly length: number;
  readonly index: number;
  /** What the index is proportional to, cell by cell. */
  readonly cells: readonly { readonly cell: number; readonly transmissivity: number }[];
}

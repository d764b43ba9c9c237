// A SUTRA model as its files state it, with scale factors applied and in SUTRA's own terms and units.
import { type Diagnostic, InputError } from "../../errors.js";

/** Where something stands in the files. */
export interface Origin {
  readonly file: string;
  readonly line: number;
  /** Such as "dataset 14B". */
  readonly setting: string;
}

export function faultAt(origin: Origin, cause: string, remedy?: string): InputError {
  return new InputError([{ ...origin, cause, remedy }]);
}

/** What an import has to say. */
export class Remarks {
  /** What is carried over, but not exactly as SUTRA has it. */
  readonly notes: Diagnostic[] = [];
  /** What is not carried over, so that the results would differ. */
  readonly omissions: Diagnostic[] = [];

  note(origin: Origin, cause: string, remedy: string): void {
    this.notes.push({ ...origin, cause, remedy });
  }

  omit(origin: Origin, cause: string, remedy: string): void {
    this.omissions.push({ ...origin, cause, remedy });
  }
}

/** Datasets 1 to 5. */
export interface Controls {
  readonly titles: readonly string[];
  readonly version: 2 | 2.1 | 2.2 | 3 | 4;
  readonly transport: "SOLUTE" | "ENERGY" | "FREEZING";
  readonly dimension: 2 | 3;
  readonly counts: Readonly<Record<"nodes" | "elements" | "observations" | ConditionKind, number>>;
  readonly isUnsaturated: boolean;
  readonly isFlowSteady: boolean;
  readonly isTransportSteady: boolean;
  readonly isWarm: boolean;
  readonly upstreamWeight: number;
  /** GNUP and GNUU, up to version 2.2. */
  readonly penalties?: { readonly pressure: number; readonly fixed: number };
  readonly origins: Readonly<Record<"type" | "counts" | "modes" | "weights", Origin>>;
}

/** Dataset 6. */
export interface Timing {
  /** On the simulation's clock: the start, and then the end of each step. */
  readonly times: readonly number[];
  /** By name, a schedule's steps within the run. One that falls between steps is a fraction. */
  readonly schedules: ReadonlyMap<string, () => readonly number[]>;
  readonly flowCycle: number;
  readonly transportCycle: number;
  readonly origin: Origin;
}

export interface ObservationPoint {
  readonly name: string;
  /** Coordinates, or in version 2.0 a node. Nodes count from 0 here, as everywhere in a deck. */
  readonly at: readonly number[] | number;
  readonly origin: Origin;
}

/** Dataset 9. */
export interface Fluid {
  readonly compressibility: number;
  readonly specificHeat: number;
  /** Diffusivity, or with energy the thermal conductivity. */
  readonly diffusivity: number;
  /** Below 0 it scales version 4.0's nonlinear law. */
  readonly density: number;
  readonly base: number;
  readonly densitySlope: number;
  /** With energy it scales the law of viscosity. */
  readonly viscosity: number;
  readonly origin: Origin;
}

/** A named function with its parameters, in the order of the file. */
export interface Law {
  readonly name: string;
  readonly values: readonly number[];
  readonly origin: Origin;
}

export interface Region {
  readonly sorption?: Law;
  readonly thermalMean?: Law;
  readonly saturation?: Law;
  readonly permeability?: Law;
}

/** What older versions state once, and 4.0 node by node. */
export interface Matrix {
  readonly compressibility: number;
  readonly specificHeat: number;
  readonly density: number;
  /** γ₀ in water and in solid, then γ₁ in each. */
  readonly production: readonly number[];
}

export interface DeckNode {
  readonly region: number;
  readonly x: number;
  readonly y: number;
  /** In 2D, the thickness. */
  readonly z: number;
  readonly porosity: number;
  readonly matrix: Matrix;
  readonly origin: Origin;
}

/** Lists run along the principal directions: maximum, in 3D middle, and minimum. */
export interface DeckElement {
  readonly region: number;
  readonly permeability: readonly number[];
  readonly angles: readonly number[];
  readonly longitudinal: readonly number[];
  readonly transverse: readonly number[];
  /** Of the solid, and of the air. */
  readonly thermalConductivity: readonly number[];
  readonly origin: Origin;
}

export interface Incidence {
  readonly corners: readonly number[];
  readonly origin: Origin;
}

/** The values of each kind of condition at a node. */
export interface ConditionValues {
  readonly fluidSources: { readonly rate: number; readonly entering: number };
  readonly soluteSources: { readonly rate: number };
  readonly pressures: { readonly pressure: number; readonly entering: number };
  readonly fixed: { readonly value: number };
  readonly generalFlows: {
    readonly pressures: readonly number[];
    readonly rates: readonly number[];
    readonly limits: readonly string[];
    readonly entering: number;
    readonly isLeavingRelative: boolean;
    readonly leaving: number;
  };
  readonly generalTransports: { readonly values: readonly number[]; readonly rates: readonly number[] };
}
export type ConditionKind = keyof ConditionValues;

/** A condition at one node through the run. */
export interface History<Values> {
  readonly node: number;
  /** Each state holds from its `step` on. One with no values is switched off. */
  readonly states: { readonly step: number; readonly values?: Values }[];
  readonly origin: Origin;
}
export type Conditions = { readonly [Kind in ConditionKind]: History<ConditionValues[Kind]>[] };

/** The .ics file. */
export interface InitialState {
  readonly pressure: readonly number[];
  readonly carried: readonly number[];
  readonly origin: Origin;
}

export interface Deck {
  /** That of the main input file, without its ending. */
  readonly name: string;
  readonly controls: Controls;
  readonly timing: Timing;
  /** How many steps a restart has behind it. */
  readonly stepsDone: number;
  /** The steps between the .nod file's results. */
  readonly outputCycle: number;
  readonly observations: readonly ObservationPoint[];
  readonly fluid: Fluid;
  /** Before version 4.0 there is one, whatever region a node names. */
  readonly regions: readonly Region[];
  readonly gravity: readonly number[];
  readonly gravityOrigin: Origin;
  readonly nodes: readonly DeckNode[];
  readonly elements: readonly DeckElement[];
  readonly incidences: readonly Incidence[];
  readonly conditions: Conditions;
  readonly initial: InitialState;
}

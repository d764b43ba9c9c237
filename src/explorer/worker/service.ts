import { Locator } from "../../../fullorder/mesh/locator.js";
import { AXES, axesOf, extent, type Point } from "../../../fullorder/mesh/mesh.js";
import { Engine, type Trajectory } from "../../browser/engine.js";
import type { Column } from "../../formats/csv.js";
import type { Values } from "../../model/scenario.js";
import type { Setup } from "../../model/setup.js";
import { mapDataOf } from "../../report/collect/map-data.js";
import { type Slice, sampleSlice } from "../../report/slicing/slice.js";
import { byField, type Trained } from "../../studies/trained.js";
import { type Cut, Cutter, type Plate } from "./plates.js";
import { type Verdict, verdictsOf } from "./verdicts.js";

/** The present scenario, the pinned one, and those that were left last. */
const KEPT_RUNS = 4;
/** Shares of the mesh's height. A map's flat triangles may pass just outside a warped face. */
const NUDGES = [0, -1e-3, 1e-3, -1e-2, 1e-2, -0.05, 0.05];
/** A flux below this share of the typical one is round-off. */
const STILL = 1e-7;

export interface Solved {
  readonly times: Float64Array;
  readonly observations: readonly Float64Array[];
  readonly verdicts: readonly Verdict[];
  /** The time after which the solver failed, if it did. */
  readonly failedAfter?: number;
}

/** One field on one map. */
export interface Layer {
  readonly values: Float64Array;
  /** Across and up the map, for each triangle. */
  readonly flux?: Float32Array;
}

/** What the page asks of its worker. Every answer is plain data. */
export class Service {
  private readonly engine: Engine;
  private readonly setup: Setup;
  private readonly cutter: Cutter;
  private readonly locator: Locator;
  private readonly judge: (trajectory: Trajectory) => Verdict[];
  private readonly runs: Map<string, Trajectory> = new Map();

  constructor(trained: Trained) {
    this.setup = trained.setup;
    this.engine = new Engine(trained);
    this.cutter = new Cutter(mapDataOf(this.setup));
    this.locator = new Locator(this.setup.site.mesh);
    this.judge = verdictsOf(this.setup);
  }

  solve(values: Values): Solved {
    const trajectory = this.trajectory(values);
    return {
      times: this.setup.schedule.times.map((_, step) => this.engine.timeOf(step)),
      observations: trajectory.observations,
      verdicts: this.judge(trajectory),
      failedAfter: trajectory.failure?.time,
    };
  }

  /** By field. A run that failed has none. */
  estimate(values: Values): Record<string, number> | undefined {
    const estimate = this.engine.estimate(this.trajectory(values));
    return estimate && byField(this.setup, estimate);
  }

  /** A run whose results are thrown away, so that the browser compiles the solver before a slider needs it. */
  rehearse(values: Values): void {
    const { engine } = this;
    const state = engine.stateAt(engine.solve(values), engine.frames[engine.frames.length - 1]);
    if (state) this.setup.model.darcyFlux(state, 0);
  }

  plates(cuts: readonly Cut[]): Plate[] {
    return this.cutter.plates(cuts);
  }

  /** A layer for each cut. Its values are NaN after a failure. */
  layers(values: Values, step: number, field: string, cuts: readonly Cut[], hasFlow: boolean): Layer[] {
    const { model } = this.setup;
    const state = this.engine.stateAt(this.trajectory(values), step);
    const nodal = state && model.nodalFields(state)[field];
    const flux = state && hasFlow ? model.darcyFlux(state, this.engine.timeOf(step)) : undefined;
    return this.cutter.views(cuts).map(({ slice }) => ({
      values: nodal ? sampleSlice(slice, nodal) : slice.shares.map(() => Number.NaN),
      flux: flux && fluxOn(slice, flux, STILL * model.scales.flux),
    }));
  }

  /** Undefined outside the mesh. */
  series(values: Values, steps: readonly number[], field: string, [x, y, z]: Point): Float64Array | undefined {
    const [low, high] = extent(this.setup.site.mesh.z);
    for (const nudge of this.setup.site.mesh.geometry === "volume" ? NUDGES : [0]) {
      const location = this.locator.locate([x, y, z + nudge * (high - low)]);
      if (location) return this.engine.seriesAt(this.trajectory(values), field, location, steps);
    }
    return undefined;
  }

  coordinates(): Column[] {
    const { mesh } = this.setup.site;
    return axesOf(mesh.geometry).map((name) => ({ name, values: mesh[name] }));
  }

  /** Every field at every node; none after a failure. */
  fields(values: Values, step: number): Column[] {
    const fields = this.engine.fieldsAt(this.trajectory(values), step) ?? {};
    return Object.entries(fields).map(([name, nodal]) => ({ name, values: nodal }));
  }

  private trajectory(values: Values): Trajectory {
    const { runs } = this;
    const key = JSON.stringify(values);
    const trajectory = runs.get(key) ?? this.engine.solve(values);
    runs.delete(key);
    runs.set(key, trajectory);
    for (const old of [...runs.keys()].slice(0, -KEPT_RUNS)) runs.delete(old);
    return trajectory;
  }
}

function fluxOn({ axes, cells }: Slice, flux: Float64Array, least: number): Float32Array {
  const [across, up] = axes.map((axis) => AXES.indexOf(axis));
  const vectors = new Float32Array(2 * cells.length);
  for (let triangle = 0; triangle < cells.length; triangle++) {
    const u = flux[3 * cells[triangle] + across];
    const v = flux[3 * cells[triangle] + up];
    if (Math.abs(u) + Math.abs(v) <= least) continue;
    vectors[2 * triangle] = u;
    vectors[2 * triangle + 1] = v;
  }
  return vectors;
}

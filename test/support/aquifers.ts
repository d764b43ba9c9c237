import type { Aquifer, Boundary } from "../../fullorder/aquifer.js";
import { Budget } from "../../fullorder/budget/budget.js";
import { constant, type Forcing } from "../../fullorder/forcing.js";
import { fullModel } from "../../fullorder/full-model.js";
import { FiniteElements } from "../../fullorder/grid/finite-elements.js";
import { collect, type Grid } from "../../fullorder/grid/grid.js";
import { cellCount, centre, type Mesh } from "../../fullorder/mesh/mesh.js";
import { type Region, RegionSelector } from "../../fullorder/mesh/regions.js";
import type { FieldName } from "../../fullorder/unknowns.js";
import { splitByField } from "../../numerics/problem.js";
import type { StepperSettings } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { shakenBox } from "./cell-kinds.js";
import { stepperFor } from "./runs.js";

// Most tests are sections, so y comes last.
type Profile = (x: number, z: number, y: number) => number;
type Spatial = number | Profile;
type Given = number | Forcing;

const valueAt = (value: Spatial, x: number, y: number, z: number) =>
  typeof value === "number" ? value : value(x, z, y);
const forcing = (value: Given) => (typeof value === "number" ? constant(value) : value);
export const inSpace = (at: Profile): Forcing => ({ dependsOnTime: false, at: (x, y, z) => at(x, z, y) });
export const inTime = (at: (x: number, z: number, time: number, y: number) => number): Forcing => ({
  dependsOnTime: true,
  at: (x, y, z, time) => at(x, z, time, y),
});
export const atNodes = ({ x, y, z }: Mesh, value: Spatial) =>
  x.map((_, node) => valueAt(value, x[node], y[node], z[node]));

export const distorted = (width: number, height: number, columns: number, rows: number, shares = [0.24, 0.24]) =>
  shakenBox("triangles", [width, 0, height], [columns, 0, rows], [shares[0], 0, shares[1]]);

export const rectangle = (width: number, height: number, columns: number, rows: number) =>
  distorted(width, height, columns, rows, [0, 0]);

interface BoundarySketch {
  name: string;
  where: Region;
  head?: Given;
  /** Per length of the outline. */
  flux?: Given;
  /** At each node of the region. */
  well?: Given;
  concentration?: Given;
  fixedConcentration?: Given;
}

export interface AquiferSketch {
  conductivity?: Spatial;
  conductivityZ?: Spatial;
  porosity?: Spatial;
  diffusion?: Spatial;
  specificStorage?: Spatial;
  production?: (x: number, z: number) => Forcing | undefined;
  buoyancy?: number;
  thickening?: number;
  dispersivities?: [longitudinal: number, transverse: number, vertical: number];
  isStabilized?: boolean;
  boundaries?: BoundarySketch[];
  head?: Spatial;
  concentration?: Spatial;
  duration?: number;
}

function boundaryOf(grid: Grid, regions: RegionSelector, sketch: BoundarySketch): Boundary {
  const { name, where, head, flux, well, concentration = 0, fixedConcentration } = sketch;
  const sites = regions.nodes(where);
  const rate = flux ?? well;
  const spread = collect((add) => {
    if (flux === undefined) for (const site of sites) add(site, 1);
    else for (const piece of regions.faces(where)) grid.share(piece, add);
  });
  return {
    name,
    sites,
    head: head === undefined ? undefined : forcing(head),
    supply: rate === undefined ? undefined : { ...spread, rate: forcing(rate) },
    concentration: forcing(fixedConcentration ?? concentration),
    fixesConcentration: fixedConcentration !== undefined,
  };
}

export function aquifer(mesh: Mesh, sketch: AquiferSketch): Aquifer {
  const { conductivity = 1, conductivityZ = conductivity, porosity = 0.25, diffusion = 1 } = sketch;
  const centres = Array.from({ length: cellCount(mesh) }, (_, cell) => centre(mesh, cell));
  const perCell = (value: Spatial) => Float64Array.from(centres, (point) => valueAt(value, ...point));
  const [across, upward] = [conductivity, conductivityZ].map(perCell);
  const [longitudinal, transverse, vertical] = (sketch.dispersivities ?? [0, 0, 0]).map(perCell);
  const [grid, regions] = [new FiniteElements(mesh), new RegionSelector(mesh)];
  return {
    physics: "variable-density",
    grid,
    materials: {
      conductivity: Float64Array.from(
        [...across].flatMap((k, cell) =>
          mesh.geometry === "volume" ? [k, k, upward[cell], 0, 0, 0] : [k, upward[cell], 0, 0, 0, 0],
        ),
      ),
      porosity: perCell(porosity),
      diffusion: perCell(diffusion),
      specificStorage: perCell(sketch.specificStorage ?? 0),
      longitudinal,
      transverse,
      vertical,
      production: centres.map(([x, , z]) => sketch.production?.(x, z)),
      thickness: perCell(mesh.geometry === "axisymmetric" ? (x) => 2 * Math.PI * x : 1),
      bottom: perCell(Number.NaN),
      specificYield: perCell(0),
    },
    buoyancy: sketch.buoyancy ?? 0,
    thickening: sketch.thickening ?? 0,
    velocity: [],
    boundaries: (sketch.boundaries ?? []).map((boundary) => boundaryOf(grid, regions, boundary)),
    barriers: [],
    wells: [],
    initialHead: atNodes(mesh, sketch.head ?? 0),
    initialConcentration: atNodes(mesh, sketch.concentration ?? 0),
    isStabilized: sketch.isStabilized ?? false,
    duration: sketch.duration ?? 0,
  };
}

/** Henry's problem on a 2 m × 1 m mesh, in metres and days. */
export function henry(mesh: Mesh, { inflow = 5.702, diffusion = 1.62925, duration = 0, seaIsFixed = true } = {}) {
  const sea = seaIsFixed ? { fixedConcentration: 35 } : { concentration: 35 };
  return aquifer(mesh, {
    conductivity: 864,
    porosity: 0.35,
    diffusion,
    buoyancy: 0.025 / 35,
    boundaries: [
      { name: "inland", where: { name: "left" }, flux: inflow, fixedConcentration: 0 },
      { name: "sea", where: { name: "right" }, head: inSpace((_x, z) => 1 + 0.025 * (1 - z)), ...sea },
    ],
    head: 1,
    duration,
  });
}

/** A coast with every process and every kind of boundary, some of which share corners. */
export function busyCoast(changes: AquiferSketch = {}, mesh = distorted(2, 1, 10, 6)) {
  const [decay, growth] = [constant(-0.05), inTime((x, _z, time) => 0.2 * x * (1 + Math.sin(3 * time)))];
  const tide = inTime((_x, z, time) => 1 + 0.1 * (1 - z) + 0.05 * Math.sin(6 * time));
  return aquifer(mesh, {
    conductivity: (x) => (x < 1 ? 2 : 5),
    conductivityZ: (_x, z) => 1 + z,
    porosity: (x) => 0.2 + 0.05 * x,
    diffusion: (_x, z) => 0.3 + 0.2 * z,
    specificStorage: (x) => (x < 0.5 ? 0 : 0.1),
    production: (x, z) => (z < 0.4 ? growth : x < 1 ? decay : undefined),
    buoyancy: 0.1,
    boundaries: [
      { name: "inland", where: { name: "left" }, flux: 0.1, concentration: 0.1 },
      { name: "sea", where: { name: "right" }, head: tide, concentration: inTime((_x, _z, time) => 1 + 0.1 * time) },
      { name: "rain", where: { name: "top" }, flux: inTime((x, _z, time) => 0.05 * Math.cos(4 * time + x)) },
      { name: "well", where: { x: [0.7, 1.1], z: [0.4, 0.6] }, well: -0.02 },
      {
        name: "salt bed",
        where: { name: "bottom", x: [1.3, 2] },
        fixedConcentration: inTime((x, _z, time) => 0.8 + 0.2 * Math.sin(5 * time + x)),
      },
    ],
    head: 1.05,
    concentration: (x) => 0.4 * x,
    duration: 1,
    ...changes,
  });
}

/** Runs an aquifer with its budget: through `times`, or to its steady state when there are none. */
export function simulate(subject: Aquifer, times: number[] = [], settings: Partial<StepperSettings> = {}) {
  const steady = times.length === 0;
  const model = fullModel(subject);
  const stepper = stepperFor(assemble(model.problem), steady ? { ...settings, scheme: "steady" } : settings);
  const budget = new Budget(model.ledger, model.accounts, steady);
  stepper.start((...step) => budget.addStep(...step));
  budget.start(stepper.state);
  for (const time of steady ? [0] : times) stepper.advanceTo(time);
  const { state, counts } = stepper;
  const [head, concentration] = splitByField(model.problem.fields, state);
  return {
    state,
    counts,
    head,
    concentration,
    flux: model.darcyFlux(state, stepper.time),
    closures: model.unknowns.fields.map((field) => budget.closure(field, model.scales.negligible[field])),
    line: (name: string, field: FieldName) =>
      budget.lines.filter((each) => each.name === name && each.field === field)[0],
  };
}

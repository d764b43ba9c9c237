import { type Aquifer, type Boundary, constant, type Forcing } from "../../fullorder/aquifer.js";
import { Budget } from "../../fullorder/budget/budget.js";
import { boxMesh } from "../../fullorder/mesh/box.js";
import { linearElements } from "../../fullorder/mesh/elements.js";
import { centroid, type Mesh, triangleCount } from "../../fullorder/mesh/mesh.js";
import { type Region, RegionSelector } from "../../fullorder/mesh/regions.js";
import { FIELD_NAMES, type FieldName } from "../../fullorder/unknowns.js";
import { variableDensityModel } from "../../fullorder/variable-density.js";
import { splitByField } from "../../numerics/problem.js";
import type { StepperSettings } from "../../numerics/solve/time-stepper.js";
import { assemble } from "../../numerics/terms/assemble.js";
import { randomNumbers } from "./random.js";
import { stepperFor } from "./runs.js";

type Spatial = number | ((x: number, z: number) => number);
type Given = number | Forcing;

const valueAt = (value: Spatial, x: number, z: number) => (typeof value === "number" ? value : value(x, z));
const forcing = (value: Given) => (typeof value === "number" ? constant(value) : value);
export const inSpace = (at: (x: number, z: number) => number): Forcing => ({ dependsOnTime: false, at });
export const inTime = (at: Forcing["at"]): Forcing => ({ dependsOnTime: true, at });
export const atNodes = ({ x, z }: Mesh, value: Spatial) => x.map((_, node) => valueAt(value, x[node], z[node]));

export const rectangle = (width: number, height: number, columns: number, rows: number) =>
  boxMesh({ x: [0, width], z: [0, height] }, [columns, rows]);

/** Each node is moved at random by up to a share of a cell along each axis, but stays on the side it lies on. */
export function distorted(width: number, height: number, columns: number, rows: number, shares = [0.24, 0.24]): Mesh {
  const { x, z, triangles } = rectangle(width, height, columns, rows);
  const { next } = randomNumbers(columns);
  const shaken = (axis: Float64Array, end: number, reach: number) =>
    axis.map((value) => (value === 0 || value === end ? value : value + reach * next()));
  return {
    x: shaken(x, width, (shares[0] * width) / columns),
    z: shaken(z, height, (shares[1] * height) / rows),
    triangles,
  };
}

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
  boundaries?: BoundarySketch[];
  head?: Spatial;
  concentration?: Spatial;
  duration?: number;
}

function boundaryOf(regions: RegionSelector, sketch: BoundarySketch): Boundary {
  const { name, where, head, flux, well, concentration = 0, fixedConcentration } = sketch;
  const nodes = regions.nodes(where);
  const stretch = regions.stretch(where);
  const rate = flux ?? well;
  const spread =
    flux === undefined
      ? { nodes, shares: new Float64Array(nodes.length).fill(1) }
      : { nodes: stretch.nodes, shares: stretch.lengths };
  return {
    name,
    nodes,
    head: head === undefined ? undefined : forcing(head),
    supply: rate === undefined ? undefined : { ...spread, rate: forcing(rate) },
    concentration: forcing(fixedConcentration ?? concentration),
    fixesConcentration: fixedConcentration !== undefined,
  };
}

export function aquifer(mesh: Mesh, sketch: AquiferSketch): Aquifer {
  const { conductivity = 1, conductivityZ = conductivity, porosity = 0.25, diffusion = 1 } = sketch;
  const centroids = Array.from({ length: triangleCount(mesh) }, (_, triangle) => centroid(mesh, triangle));
  const perTriangle = (value: Spatial) => Float64Array.from(centroids, (point) => valueAt(value, ...point));
  const regions = new RegionSelector(mesh);
  return {
    elements: linearElements(mesh),
    materials: {
      conductivityX: perTriangle(conductivity),
      conductivityZ: perTriangle(conductivityZ),
      porosity: perTriangle(porosity),
      diffusion: perTriangle(diffusion),
      specificStorage: perTriangle(sketch.specificStorage ?? 0),
      production: centroids.map((point) => sketch.production?.(...point)),
    },
    buoyancy: sketch.buoyancy ?? 0,
    boundaries: (sketch.boundaries ?? []).map((boundary) => boundaryOf(regions, boundary)),
    initialHead: atNodes(mesh, sketch.head ?? 0),
    initialConcentration: atNodes(mesh, sketch.concentration ?? 0),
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
      { name: "inland", where: { side: "left" }, flux: inflow, fixedConcentration: 0 },
      { name: "sea", where: { side: "right" }, head: inSpace((_x, z) => 1 + 0.025 * (1 - z)), ...sea },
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
      { name: "inland", where: { side: "left" }, flux: 0.1, concentration: 0.1 },
      { name: "sea", where: { side: "right" }, head: tide, concentration: inTime((_x, _z, time) => 1 + 0.1 * time) },
      { name: "rain", where: { side: "top" }, flux: inTime((x, _z, time) => 0.05 * Math.cos(4 * time + x)) },
      { name: "well", where: { x: [0.7, 1.1], z: [0.4, 0.6] }, well: -0.02 },
      {
        name: "salt bed",
        where: { side: "bottom", x: [1.3, 2] },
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
  const model = variableDensityModel(subject);
  const stepper = stepperFor(assemble(model.problem), steady ? { ...settings, scheme: "steady" } : settings);
  const budget = new Budget(model.problem, model.accounts, steady);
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
    flux: model.darcyFlux.field(state),
    closures: FIELD_NAMES.map((field) => budget.closure(field, model.scales.negligible[field])),
    line: (name: string, field: FieldName) =>
      budget.lines.filter((each) => each.name === name && each.field === field)[0],
  };
}

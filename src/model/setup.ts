import { basename, extname } from "node:path";
import type { Aquifer } from "../../fullorder/aquifer.js";
import { type FullModel, variableDensityModel } from "../../fullorder/variable-density.js";
import { DEFAULT_SOLVER, type SolverSettings } from "../../numerics/solve/settings.js";
import { suggestion } from "../wording.js";
import { type OutlinedBoundary, readBoundaries } from "./boundaries.js";
import { readMaterials } from "./materials.js";
import { FIELD_DIMENSIONS, type Observation, readObservations } from "./observations.js";
import { type Overrides, type Parameter, Parameters } from "./parameters.js";
import { type Limit, POSITIVE, ValueReader } from "./reader.js";
import { type ReductionPlan, readReduction } from "./reduction.js";
import { DURATION, readSchedule, type Schedule, spreadSteps, stepsEvery } from "./schedule.js";
import type { ModelFile } from "./schema.js";
import { nodePoints, readSite } from "./site.js";
import { ModelSource } from "./source.js";
import { BASE_QUANTITIES, DIMENSIONS, type ModelUnits, parseUnit, sameDimension, unitNames } from "./units.js";
import { validate } from "./validation.js";
import { checkWellPosed } from "./well-posed.js";

export const DEFAULT_SEED = 1;
const DEFAULT_FRAMES = 40;
const CHECKED_TIMES = 20;
const SOLVER_TOLERANCE: Limit = { wording: "from 1e-14 to 0.01", allows: (value) => value >= 1e-14 && value <= 0.01 };

/** All that defines a model. It is plain data, so a .rom file can hold it. */
export interface Definition {
  readonly file: string;
  readonly text: string;
  readonly overrides: Overrides;
  readonly seed: number;
}

/** A checked model, ready to run. */
export interface Setup {
  readonly definition: Definition;
  readonly entries: ModelFile;
  readonly name: string;
  readonly units: ModelUnits;
  readonly parameters: readonly Parameter[];
  readonly model: FullModel;
  readonly boundaries: readonly OutlinedBoundary[];
  readonly observations: readonly Observation[];
  readonly schedule: Schedule;
  readonly solver: SolverSettings;
  readonly reduction: ReductionPlan;
  /** The steps whose fields are written. */
  readonly outputSteps: readonly number[];
  readonly warnings: readonly string[];
}

/** Throws an InputError that lists every fault. */
export function buildSetup(definition: Definition): Setup {
  const source = new ModelSource(definition.file, definition.text);
  const entries = validate(source);
  const units = readUnits(source, entries.units ?? {});
  const parameters = new Parameters(source, entries.parameters ?? {}, units, definition.overrides);
  const reader = new ValueReader(source, parameters);

  const site = readSite(reader, entries.mesh);
  const schedule = readSchedule(reader, entries.time);
  const { times } = schedule;
  const checkedTimes = [0, ...spreadSteps(times.length, CHECKED_TIMES).map((step) => times[step])];
  const buoyancy = entries.fluid ? readBuoyancy(reader, entries.fluid) : 0;
  const materials = readMaterials(reader, site, entries.materials ?? [], checkedTimes, definition.seed);
  const boundaries = readBoundaries(reader, site, entries.boundaries ?? [], checkedTimes, buoyancy);
  const nodes = site.isSound ? nodePoints(site.mesh) : [];
  const [initialHead, initialConcentration] = (["head", "concentration"] as const).map((field) =>
    reader.field(["initial", field], entries.initial?.[field] ?? 0, { dimension: FIELD_DIMENSIONS[field] }, nodes),
  );
  const observations = readObservations(reader, site, entries.observations ?? []);
  const solver = readSolver(reader, entries.solver);
  const reduction = readReduction(reader, schedule, entries.reduction);
  const every = reader.optional(["output", "every"], entries.output?.every, DURATION);
  source.throwIfFaulty();

  if (schedule.scheme === "steady") materials.specificStorage.fill(0);
  else if (entries.initial?.head === undefined && materials.specificStorage.some((storage) => storage > 0))
    source.reject(
      ["initial", "head"],
      "is missing, and a model with specificStorage starts from it",
      "Add initial: { head: … }.",
    );
  const duration = times[times.length - 1];
  const aquifer: Aquifer = {
    elements: site.elements,
    materials,
    buoyancy,
    boundaries,
    initialHead,
    initialConcentration,
    duration,
  };
  checkWellPosed(source, aquifer);
  source.throwIfFaulty();

  return {
    definition,
    entries,
    name: entries.name ?? fileStem(definition.file),
    units,
    parameters: parameters.all(),
    model: variableDensityModel(
      aquifer,
      observations.map(({ output }) => output),
    ),
    boundaries,
    observations,
    schedule,
    solver,
    reduction,
    outputSteps: every === undefined ? spreadSteps(times.length, DEFAULT_FRAMES) : stepsEvery(times, every),
    warnings: source.warnings,
  };
}

/** The same model with other parameter values. */
export function withOverrides(setup: Setup, overrides: Overrides = {}): Setup {
  if (Object.keys(overrides).length === 0) return setup;
  return buildSetup({ ...setup.definition, overrides: { ...setup.definition.overrides, ...overrides } });
}

export function fileStem(path: string): string {
  return basename(path, extname(path));
}

/** A faulty unit gives way to a sound one, so that the quantities in the file are not all reported as well. */
function readUnits(source: ModelSource, entry: ModelUnits): ModelUnits {
  const units = { ...entry };
  for (const base of BASE_QUANTITIES) {
    const name = entry[base];
    const dimension = name === undefined ? DIMENSIONS[base] : parseUnit(name)?.dimension;
    const choices = unitNames(DIMENSIONS[base]);
    if (name !== undefined && !(dimension && sameDimension(dimension, DIMENSIONS[base])))
      source.reject(["units", base], `"${name}" is not a unit of ${base}`, suggestion(name, choices));
    if (source.isFaulty(["units", base]) || (source.isFaulty(["units"]) && name === undefined))
      units[base] = choices[0];
  }
  return units;
}

/** η = (dρ/dc) / ρ₀ */
function readBuoyancy(reader: ValueReader, { density, densitySlope }: NonNullable<ModelFile["fluid"]>): number {
  return (
    reader.number(["fluid", "densitySlope"], densitySlope, { dimension: DIMENSIONS.none }) /
    reader.number(["fluid", "density"], density, { dimension: DIMENSIONS.concentration, limit: POSITIVE })
  );
}

function readSolver(reader: ValueReader, entry: ModelFile["solver"] = {}): SolverSettings {
  const { coupling = DEFAULT_SOLVER.coupling, maxIterations = DEFAULT_SOLVER.maxIterations } = entry;
  const tolerance = reader.number(["solver", "tolerance"], entry.tolerance ?? DEFAULT_SOLVER.tolerance, {
    dimension: DIMENSIONS.none,
    limit: SOLVER_TOLERANCE,
  });
  return { ...DEFAULT_SOLVER, coupling, tolerance, maxIterations };
}

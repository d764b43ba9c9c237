import { anyModel } from "../../fullorder/any-model.js";
import { fieldNamesOf } from "../../fullorder/field-names.js";
import type { FullModel } from "../../fullorder/full-model.js";
import { DEFAULT_SOLVER, type SolverSettings } from "../../numerics/solve/settings.js";
import { spreadSteps } from "../../numerics/solve/steps.js";
import { suggestion } from "../wording.js";
import { type AdaptiveSettings, readAdaptive } from "./adaptive.js";
import type { PlacedBoundary } from "./boundaries.js";
import type { ParameterField } from "./data/parameter-field.js";
import { type Definition, fileStem } from "./definition.js";
import { type FileReader, InputFiles } from "./input-files.js";
import { checkLakes } from "./lakes/read-lake.js";
import type { Limit } from "./limits.js";
import { checkMemory } from "./memory.js";
import { checkNames } from "./names.js";
import { type Observation, readObservations } from "./observations.js";
import { type Parameter, Parameters } from "./parameters.js";
import { readAquifer } from "./read-aquifer.js";
import { type ParameterScope, ValueReader } from "./reader.js";
import { type ReductionPlan, readReduction } from "./reduction.js";
import { FIELD_SEED, type Ranged, type Scenario, type Values } from "./scenario.js";
import { DURATION, readSchedule, type Schedule, stepsEvery } from "./schedule.js";
import type { ModelFile } from "./schema.js";
import { readSharpInterface, rejectSeawater } from "./sharp-interface.js";
import { readSite, type Site } from "./site.js";
import { ModelSource } from "./source.js";
import { BASE_QUANTITIES, DIMENSIONS, type ModelUnits, parseUnit, sameDimension, unitNames } from "./units.js";
import { validate } from "./validation.js";
import { variedParameters, varyingStart } from "./varied.js";
import { varyingMaterials } from "./varying-materials.js";
import { checkWellPosed } from "./well-posed.js";
import { wellPlaces } from "./wells.js";

const DEFAULT_FRAMES = 40;
const CHECKED_TIMES = 8;
const SOLVER_TOLERANCE: Limit = { wording: "from 1e-14 to 0.01", allows: (value) => value >= 1e-14 && value <= 0.01 };

/** A checked model, ready to run. */
export interface Setup {
  readonly definition: Definition;
  readonly entries: ModelFile;
  readonly name: string;
  readonly units: ModelUnits;
  readonly parameters: readonly Parameter[];
  /** The pilot points and expansions that some of those belong to. */
  readonly parameterFields: readonly ParameterField[];
  /** The parameters that do more than scale a rate. */
  readonly shaping: ReadonlySet<string>;
  /** The parameters whose whole range the equations can follow. */
  readonly varied: readonly Ranged[];
  readonly scenario: Scenario;
  /** Those of `varied` that differ from the definition's. A run selects them before it touches the equations. */
  readonly values: Values;
  readonly site: Site;
  readonly model: FullModel;
  readonly boundaries: readonly PlacedBoundary[];
  readonly observations: readonly Observation[];
  readonly schedule: Schedule;
  readonly solver: SolverSettings;
  readonly reduction: ReductionPlan;
  readonly adaptive: AdaptiveSettings;
  /** The steps whose fields are written. */
  readonly outputSteps: readonly number[];
  readonly warnings: readonly string[];
  /** Reads the files that it names. A model in a .rom file has none. */
  readonly fetch?: FileReader;
  /** A reader that has found no fault yet, for a section that only one study reads. */
  newReader(): ValueReader;
}

/**
 * Throws an InputError that lists every fault. Files that the definition does not hold yet come from `fetch`. With
 * a `coarsening`, cells are that much longer, and nothing is observed.
 */
export function buildSetup(definition: Definition, fetch?: FileReader, coarsening: number = 1): Setup {
  const source = new ModelSource(definition.file, definition.text);
  const entries = validate(source);
  const { physics = "variable-density", time, wells = [] } = entries;
  const observed = coarsening === 1 ? (entries.observations ?? []) : [];
  const units = readUnits(source, entries.units ?? {});
  const files = new InputFiles(definition.files, fetch);
  const readerWith = (scope: ParameterScope): ValueReader =>
    new ValueReader(source, files, scope, definition.seed, typeof time === "object" ? time.start : undefined);
  const parameters = new Parameters(entries.parameters ?? {}, units, definition.overrides, readerWith);
  const reader = readerWith(parameters);
  reader.coarsening = coarsening;
  reader.hasTwoFields = physics === "variable-density" || physics === "sharp-interface";

  const { times: plain } = readSchedule(reader, time);
  reader.checkedTimes = [0, ...spreadSteps(plain.length, CHECKED_TIMES).map((step) => plain[step])];
  // Each observation is a series, and each line of a budget two.
  const series = observed.length + 2 * ((entries.boundaries?.length ?? 0) + wells.length + 1);
  reader.attempt(["time"], () =>
    checkMemory(8 * series * plain.length, `${series} series of ${plain.length} steps`, "Take longer steps."),
  );
  const site = readSite(reader, entries, wellPlaces(reader, wells));
  const duration = plain[plain.length - 1];
  if (physics !== "sharp-interface") rejectSeawater(source, entries);
  const { aquifer, placed } =
    physics === "sharp-interface"
      ? readSharpInterface(reader, site, entries, duration)
      : readAquifer(reader, site, physics, entries, duration);
  if (!reader.lacksParameters) parameters.rejectUnknownOverrides();
  const schedule = readSchedule(reader, time, reader.jumps);
  const { times } = schedule;
  checkNames(source, { observations: observed.map((entry) => entry?.name) }, ["time"]);
  const observations = readObservations(
    { reader, site, aquifer, wellNames: wells.map((entry) => entry?.name) },
    observed,
  );
  const solver = readSolver(reader, entries.solver);
  const reduction = readReduction(reader, schedule, fieldNamesOf(aquifer), entries.reduction);
  const adaptive = readAdaptive(reader, schedule, entries);
  const every = reader.optional(["output", "every"], entries.output?.every, DURATION);
  source.throwIfFaulty();

  const { scenario } = parameters;
  const varying = varyingMaterials(reader, site, scenario, aquifer, entries);
  const model = anyModel({ ...aquifer, varying, initialAt: varyingStart(reader, aquifer) }, (unknowns, regions) =>
    observations.map(({ output }) => output(unknowns, regions)),
  );
  checkWellPosed(source, model, placed);
  checkLakes(source, aquifer, placed);
  const varied = variedParameters(reader, parameters);
  source.throwIfFaulty();
  return {
    definition: { ...definition, files: files.contents },
    entries,
    name: entries.name ?? fileStem(definition.file),
    units,
    parameters: parameters.all(),
    parameterFields: parameters.fields,
    shaping: reader.shaping,
    varied,
    scenario,
    values: {},
    site,
    model,
    boundaries: placed,
    observations,
    schedule,
    solver,
    reduction,
    adaptive,
    outputSteps: every === undefined ? spreadSteps(times.length, DEFAULT_FRAMES) : stepsEvery(times, every),
    warnings: [...new Set(source.warnings)],
    fetch,
    newReader: () =>
      new ValueReader(
        new ModelSource(definition.file, definition.text),
        new InputFiles(files.contents, fetch),
        parameters,
        definition.seed,
        reader.start,
      ),
  };
}

/** The same model at other numbers. It is built anew only for those that its equations cannot follow. */
export function atValues(setup: Setup, values: Values): Setup {
  const isFollowed = (name: string): boolean => setup.varied.some((each) => each.name === name);
  if (Object.keys(values).every(isFollowed)) return inScenario(setup, values);
  const { definition, fetch } = setup;
  const { [FIELD_SEED]: seed = definition.seed, ...overrides } = values;
  return buildSetup({ ...definition, seed, overrides: { ...definition.overrides, ...overrides } }, fetch);
}

/** The same model, built anew for nothing, in another scenario of its `varied` parameters. */
export function inScenario(setup: Setup, values: Values): Setup {
  setup.scenario.select(values);
  const parameters = setup.parameters.map((parameter) =>
    typeof parameter.value === "number" ? { ...parameter, value: parameter.expression.at(0, 0, 0, 0) } : parameter,
  );
  return { ...setup, values, parameters };
}

export function select({ scenario, values }: Setup): void {
  scenario.select(values);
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

function readSolver(reader: ValueReader, entry: ModelFile["solver"] = {}): SolverSettings {
  const { coupling = DEFAULT_SOLVER.coupling, maxIterations = DEFAULT_SOLVER.maxIterations } = entry;
  const tolerance = reader.number(["solver", "tolerance"], entry.tolerance ?? DEFAULT_SOLVER.tolerance, {
    dimension: DIMENSIONS.none,
    limit: SOLVER_TOLERANCE,
  });
  return { ...DEFAULT_SOLVER, coupling, tolerance, maxIterations };
}

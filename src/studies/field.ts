// `halocline field`: a variogram and its cross-validation from a table of points, then maps and realisations.
import { readdirSync, rmSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import {
  type CrossValidation,
  crossValidate,
  defaultNeighbours,
  ordinaryKriging,
} from "../../fullorder/geostatistics/kriging.js";
import { simulateField } from "../../fullorder/geostatistics/simulation.js";
import { semivariance, type Variogram } from "../../fullorder/geostatistics/variogram.js";
import type { LagBin } from "../../fullorder/geostatistics/variogram-fit.js";
import { axesOf } from "../../fullorder/mesh/mesh.js";
import { InputError } from "../errors.js";
import { type Control, inSlices } from "../execution/progress.js";
import { type Column, csvChunks } from "../formats/csv.js";
import { prepareFolder, readBytes, writeAtomically } from "../formats/files.js";
import type { Spelling } from "../formats/table/settings.js";
import { readTable } from "../formats/table/table.js";
import { valueColumn } from "../model/data/columns.js";
import { MOST_SIMULATION_NEIGHBOURS } from "../model/data/random.js";
import { coordinateColumns, type PlacedSamples, readSamples } from "../model/data/samples.js";
import { neighbourCount, parameterKeys, readVariogram } from "../model/data/variogram-entry.js";
import type { DataEntry } from "../model/data-schema.js";
import { ValueFault } from "../model/faults.js";
import { FINITE } from "../model/limits.js";
import type { Setup } from "../model/setup.js";
import { type FieldPlaces, readTargets, type Targets } from "./field-targets.js";

const REALISATION_FILE = /^realisation-\d{3,}\.csv$/;

export interface FieldOptions extends FieldPlaces, Control {
  /** As in a model file, but with plain numbers in the variogram. */
  readonly data: DataEntry;
  readonly out?: string;
  readonly realisations?: number;
  readonly seed?: number;
  readonly spell?: Spelling;
}

export interface FieldSummary {
  readonly points: number;
  readonly column: string;
  readonly log: boolean;
  /** With the keys of a model file. */
  readonly variogram: Readonly<Record<string, string | number>>;
  readonly fitted: boolean;
  readonly bins: readonly LagBin[];
  readonly neighbours: number;
  readonly crossValidation: CrossValidation;
  readonly files: readonly string[];
  readonly warnings: readonly string[];
}

export async function field(path: string, options: FieldOptions): Promise<FieldSummary> {
  try {
    return await analyse(path, options);
  } catch (error) {
    if (!(error instanceof ValueFault)) throw error;
    throw new InputError([{ file: path, cause: error.message, remedy: error.remedy }]);
  }
}

async function analyse(path: string, options: FieldOptions): Promise<FieldSummary> {
  const { data, out, spell } = options;
  const warnings: string[] = [];
  const table = readTable(await readBytes(path), path, { ...data, spell });
  const setup = options.model === undefined ? undefined : await loadSetup(options.model);
  const mesh = setup?.site.mesh;
  const coordinates = coordinateColumns(table, data, mesh ? axesOf(mesh.geometry) : []);
  const [first] = coordinates.columns;
  const length = setup?.units.length ?? data.lengthUnit ?? (first.unit ?? first.suffixed?.unit)?.toLowerCase();
  const samples = readSamples(table, data, coordinates, { length }, undefined, (cause) => warnings.push(cause));
  if (samples.values.length < 2) throw table.error("kriging needs at least two points");
  const column = valueColumn(table, data, coordinates.columns);

  const reading = readVariogram(data.variogram ?? {}, samples, samples.axes, (key, written, { limit = FINITE }) => {
    if (Number.isFinite(written) && limit.allows(Number(written))) return Number(written);
    throw new ValueFault(`the variogram's ${key} cannot be ${written}`, `Give it a value ${limit.wording}.`);
  });
  const { variogram } = reading;
  const neighbours = neighbourCount(data, samples.values.length) ?? defaultNeighbours(samples.values.length);
  const crossValidation = crossValidate(samples, variogram, neighbours);
  const bins = reading.bins();
  const files: string[] = [];
  if (out !== undefined) {
    const targets = await readTargets(options, samples, length, mesh);
    const inputs = [path, options.at].flatMap((input) =>
      input !== undefined && resolve(dirname(input)) === resolve(out) ? basename(input) : [],
    );
    const taken = inputs.find(
      (name) => REALISATION_FILE.test(name) || name === "kriged.csv" || name === "variogram.csv",
    );
    if (taken)
      throw new InputError([
        {
          file: join(out, taken),
          setting: "--out",
          cause: "this would overwrite the input",
          remedy: "Choose another folder.",
        },
      ]);
    await prepareFolder(out);
    const write = (name: string, columns: readonly Column[]): void => {
      writeAtomically(join(out, name), csvChunks(columns));
      files.push(join(out, name));
    };
    write("variogram.csv", variogramColumns(bins, variogram));
    if (targets) {
      const heading = (name: string): string =>
        column.unit ? `${name} (${column.unit})` : column.suffixed ? `${name}_${column.suffixed.unit}` : name;
      await writeMaps(samples, variogram, targets, options, heading, write);
      // Those of an earlier, larger ensemble would pass for members of this one.
      for (const name of options.realisations ? readdirSync(out) : [])
        if (REALISATION_FILE.test(name) && !files.includes(join(out, name))) rmSync(join(out, name));
    }
  }
  return {
    points: samples.values.length,
    column: column.name || `column ${column.index + 1}`,
    log: Boolean(data.log),
    variogram: asSettings(variogram),
    fitted: reading.isFitted,
    bins,
    neighbours,
    crossValidation,
    files,
    warnings: [...warnings, ...reading.warnings],
  };
}

/** The solver is loaded only for those who name a model. */
async function loadSetup(path: string): Promise<Setup> {
  const { loadModel } = await import("../model/model.js");
  return (await loadModel(path)).setup;
}

async function writeMaps(
  samples: PlacedSamples,
  variogram: Variogram,
  { points, columns }: Targets,
  { data, realisations = 0, seed = 1, signal, onProgress }: FieldOptions,
  heading: (name: string) => string,
  write: (name: string, columns: readonly Column[]) => void,
): Promise<void> {
  const restored = (value: number): number => (data.log ? Math.exp(value) : value);
  const neighbours =
    realisations > 0 ? neighbourCount(data, Number.POSITIVE_INFINITY, MOST_SIMULATION_NEIGHBOURS) : undefined;
  const krige = ordinaryKriging(samples, variogram, neighbourCount(data, samples.values.length));
  const kriged: ReturnType<typeof krige>[] = [];
  await inSlices("kriging", points.length, { signal, onProgress }, (until) => {
    while (kriged.length < until) kriged.push(krige(points[kriged.length]));
    return true;
  });
  signal?.throwIfAborted();
  write("kriged.csv", [
    ...columns,
    { name: heading("estimate"), values: kriged.map(({ estimate }) => restored(estimate)) },
    { name: data.log ? "log variance" : "variance", values: kriged.map(({ variance }) => variance) },
  ]);
  for (let index = 0; index < realisations; index++) {
    onProgress?.({ stage: "realisations", done: index, total: realisations });
    await new Promise(setImmediate);
    signal?.throwIfAborted();
    const values = simulateField(points, { variogram, samples, neighbours, seed: seed + index }).map(restored);
    write(`realisation-${String(index + 1).padStart(3, "0")}.csv`, [...columns, { name: heading("value"), values }]);
  }
}

function variogramColumns(bins: readonly LagBin[], variogram: Variogram): Column[] {
  return [
    ...(["lag", "pairs", "semivariance"] as const).map((name) => ({ name, values: bins.map((bin) => bin[name]) })),
    { name: "model", values: bins.map(({ lag }) => semivariance(variogram, lag)) },
  ];
}

function asSettings({ model, nugget, amplitude, shape, ...directions }: Variogram): FieldSummary["variogram"] {
  const parameters = parameterKeys(model).map((key, index) => [key, [amplitude, shape][index]]);
  const stated = Object.entries(directions).filter(([, value]) => value !== undefined);
  return { model, nugget, ...Object.fromEntries([...parameters, ...stated]) };
}

// What is uncertain in an ensemble. Each input turns one share between 0 and 1 into values.
import { listed, suggestion } from "../../wording.js";
import type { ValueReader } from "../reader.js";
import { FIELD_SEED, type Values } from "../scenario.js";
import type { Setup } from "../setup.js";
import { type Path, settingName } from "../source.js";
import { readStudyParameters } from "../study-parameters.js";
import { type Distribution, readDistribution } from "./distribution.js";
import { type ParameterTable, readParameterTable } from "./parameter-table.js";
import type { EnsembleEntry } from "./schema.js";

const STANDARD_NORMAL = { mean: 0, deviation: 1 };
const SEEDS = 2 ** 31;

export type UncertainInput = {
  /** Inputs of one group share their Sobol indices. */
  readonly group: string;
} & (
  | { readonly kind: "parameter"; readonly name: string; readonly distribution: Distribution }
  | ({ readonly kind: "table" } & ParameterTable)
  | { readonly kind: "fields"; readonly settings: readonly string[] }
);

export function namesOf(input: UncertainInput): string[] {
  return input.kind === "parameter" ? [input.name] : input.kind === "table" ? [...input.columns.keys()] : [FIELD_SEED];
}

/** `shares` has one for each input. */
export function drawValues(inputs: readonly UncertainInput[], shares: readonly number[]): Values {
  return Object.fromEntries(
    inputs.flatMap((input, axis): [string, number][] => {
      const share = shares[axis];
      if (input.kind === "parameter") return [[input.name, input.distribution.quantile(share)]];
      if (input.kind === "fields") return [[FIELD_SEED, Math.floor(share * SEEDS)]];
      const row = Math.min(input.rows - 1, Math.floor(share * input.rows));
      return Array.from(input.columns, ([name, values]) => [name, values[row]]);
    }),
  );
}

export function readInputs(reader: ValueReader, setup: Setup, entry: EnsembleEntry): UncertainInput[] {
  const { source } = reader;
  const { table: written } = entry;
  const table = written && reader.attempt(["ensemble", "table"], () => readParameterTable(reader, setup, written));
  const columns = new Map([...(table ? table.columns : [])].filter(([name]) => !isSet(setup, name)));
  const inputs: UncertainInput[] = [
    ...(table && columns.size > 0 ? [{ ...table, kind: "table", group: table.file, columns } as const] : []),
    ...parameterInputs(reader, setup, entry, table ? [...table.columns.keys()] : []),
    ...fieldInputs(reader, setup),
  ];
  if (inputs.length === 0 && !source.isFaulty())
    source.reject(
      ["ensemble"],
      "nothing is uncertain",
      "Give a parameter a range, as in K: { value: 20, range: [5, 300], scale: log }, and no --set.",
    );
  return inputs;
}

/** A value from `--set` holds for every member. */
function isSet({ definition }: Setup, name: string): boolean {
  return Object.hasOwn(definition.overrides, name);
}

function parameterInputs(
  reader: ValueReader,
  setup: Setup,
  { vary, distributions = {} }: EnsembleEntry,
  tabled: readonly string[],
): UncertainInput[] {
  const { source } = reader;
  const { parameters, parameterFields, entries } = setup;
  const fieldOf = (name: string): Setup["parameterFields"][number] | undefined =>
    parameterFields.find(({ names }) => names.includes(name));
  const materialOf = (name: string): string | undefined => entries.materials?.[Number(fieldOf(name)?.path[1])]?.name;
  const ranged = parameters.flatMap(({ name, value, range }) => (range && typeof value === "number" ? name : []));
  const keyOf = (name: string): string | undefined =>
    [name, materialOf(name)].find((key) => key !== undefined && Object.hasOwn(distributions, key));

  const known = [
    ...new Set([...parameters.map(({ name }) => name), ...ranged.flatMap((name) => materialOf(name) ?? [])]),
  ];
  for (const key of Object.keys(distributions)) {
    const path = ["ensemble", "distributions", key];
    if (!known.includes(key))
      source.reject(
        path,
        `the model has no parameter "${key}"`,
        known.length > 0 ? suggestion(key, known) : 'Declare it under "parameters".',
      );
    else if (tabled.includes(key)) source.reject(path, `the table gives ${key} too`, "Keep one of them.");
    else if (!isSet(setup, key) && !ranged.some((name) => name === key || materialOf(name) === key))
      source.reject(path, `${key} is not a number with a range`, "Give it one, as in range: [5, 300].");
  }
  const words = [...(vary ?? ranged), ...ranged.filter(keyOf)];
  const chosen = readStudyParameters(reader, setup, ["ensemble", "vary"], words);
  return chosen.flatMap((parameter) => {
    const { name, range } = parameter;
    if (isSet(setup, name) || tabled.includes(name)) return [];
    const [key, field] = [keyOf(name), fieldOf(name)];
    const path = ["ensemble", "distributions", key ?? name];
    const usual =
      field?.kind === "karhunenLoeve" ? { ...STANDARD_NORMAL, range: [range[0], range[1]] as [number, number] } : {};
    const dimension = parameters.find((each) => each.name === name)?.dimension;
    const distribution = reader.attempt(path, () =>
      readDistribution(reader, path, parameter, dimension, (key && distributions[key]) || usual),
    );
    const group = field ? `${materialOf(name) ?? settingName(field.path.slice(0, 2))}.${field.path[2]}` : name;
    return distribution ? { kind: "parameter", name, group, distribution } : [];
  });
}

/** All the random fields follow one seed. */
function fieldInputs({ source }: ValueReader, { entries }: Setup): UncertainInput[] {
  const { mesh, materials, initial } = entries;
  const paths = unseededFields({ materials, initial }, []);
  const surfaces = unseededFields({ mesh }, []);
  if (paths.length > 0 && surfaces.length > 0)
    source.reject(surfaces[0], "would give each member another mesh", 'Give this field a "seed" of its own.');
  else if (surfaces.length > 0) source.warn(surfaces[0], "is the same for all members, which share one mesh");
  const settings = paths.map(settingName);
  return paths.length > 0 ? [{ kind: "fields", group: listed(settings), settings }] : [];
}

/** The random fields under `entry` that state no seed. */
function unseededFields(entry: unknown, path: Path): Path[] {
  if (typeof entry !== "object" || entry === null) return [];
  const { random, normal } = entry as Record<string, true | { seed?: number } | undefined>;
  const field = random || normal;
  if (field) return field === true || field.seed === undefined ? [path] : [];
  return Object.entries(entry).flatMap(([key, part]) =>
    unseededFields(part, [...path, Array.isArray(entry) ? Number(key) : key]),
  );
}

import type * as z from "zod";
import { listed, nearest, suggestion } from "../wording.js";
import { MODEL_FORMAT, type ModelFile, modelSchema } from "./schema.js";
import type { ModelSource, Path } from "./source.js";

type Issue = z.core.$ZodIssue;
type Container = Record<string | number, unknown>;

const COMMA_REMEDY =
  "Within { } a comma ends a value: write decimals with a point, and put quotes around a formula that has a comma.";

/**
 * Checks the file's structure. Each faulty part is reported and taken out, and the rest is returned, so that faults
 * of meaning elsewhere are found in the same run.
 */
export function validate(source: ModelSource): ModelFile {
  const data = source.data as Container;
  if (!isContainer(data) || Array.isArray(data))
    source.reject([], "this is not a model file", 'Start from an example: "halocline init henry".');
  else if (typeof data.format === "number" && data.format > MODEL_FORMAT)
    source.reject(["format"], `format ${data.format} is newer than this Halocline reads`, "Update Halocline.");
  else if (describesSnapshots(source))
    source.reject(
      ["reduction", "snapshots"],
      "these come from another simulator, so this is no model",
      'Use the command "halocline train".',
    );
  source.throwIfFaulty();
  dropEmptySettings(data);
  const entries: ModelFile = conforming(source, modelSchema);
  return { ...entries, physics: entries.physics ?? evidentPhysics(entries) };
}

/** Whether the file names snapshots from another simulator, in place of a model. */
export function describesSnapshots({ data }: ModelSource): boolean {
  return ["table", "fields"].some((key) => valueAt(data, ["reduction", "snapshots", key]) !== undefined);
}

/** The parts of the file that fit the schema. The others are reported. */
export function conforming<Schema extends z.ZodObject>(source: ModelSource, whole: Schema): Partial<z.infer<Schema>> {
  const data = source.data as Container;
  let schema: z.ZodType = whole;
  for (;;) {
    const result = schema.safeParse(data);
    if (result.success) return result.data as Partial<z.infer<Schema>>;
    const issues = result.error.issues.flatMap(innermost);
    const unknown = issues.filter((issue) => issue.code === "unrecognized_keys");
    // A misspelt key comes first, or it would be reported as missing too.
    for (const issue of unknown) correctKeys(source, data, issue);
    if (unknown.length > 0) continue;
    for (const issue of issues) report(source, issue, valueAt(data, issue.path));
    for (const { path } of issues) remove(data, path);
    schema = whole.partial();
  }
}

/** Stands in for a faulty `physics`, so that the rest of the file is not judged by the needs of another. */
function evidentPhysics({ velocity, fluid }: ModelFile): ModelFile["physics"] {
  return velocity ? "transport" : fluid ? "variable-density" : "flow";
}

function isContainer(value: unknown): value is Container {
  return typeof value === "object" && value !== null;
}

/** A key with nothing after it, as when all its entries are commented out, is as good as absent. */
function dropEmptySettings(data: Container): void {
  for (const [key, value] of Object.entries(data)) {
    if (value === null && Object.hasOwn(modelSchema.shape, key)) delete data[key];
  }
}

function valueAt(data: unknown, path: readonly PropertyKey[]): unknown {
  return path.reduce((value, key) => (isContainer(value) ? value[key as string] : undefined), data);
}

/** Of a union's alternatives, the faults of the one that the file has evidently tried. */
function innermost(issue: Issue): Issue[] {
  if (issue.code !== "invalid_union") return [issue];
  const isMismatch = ({ code, path }: Issue): boolean =>
    path.length === 0 && (code === "invalid_type" || code === "invalid_union" || code === "invalid_value");
  const tried = issue.errors.find((faults) => !faults.every(isMismatch));
  if (tried) return tried.flatMap((inner) => innermost({ ...inner, path: [...issue.path, ...inner.path] }));
  const words = issue.errors.flat().find((inner) => inner.code === "invalid_value");
  return [words ? { ...words, path: issue.path, message: issue.message } : issue];
}

function correctKeys(source: ModelSource, data: Container, issue: z.core.$ZodIssueUnrecognizedKeys): void {
  const container = valueAt(data, issue.path) as Container;
  const known = issue.message.split(" ");
  for (const key of issue.keys) {
    const path = [...(issue.path as Path), key];
    const isFragment = container[key] === null && /^\d|\)$/.test(key);
    const cut = isFragment ? source.keyBefore(path) : undefined;
    if (cut !== undefined) {
      source.reject([...(issue.path as Path), cut], "is cut short by a comma", COMMA_REMEDY);
      container[cut] = undefined;
      delete container[key];
      continue;
    }
    const guess = nearest(key, known);
    const remedy = isFragment
      ? COMMA_REMEDY
      : key.includes(":")
        ? "Put a space after the colon."
        : guess
          ? `Did you mean "${guess}"?`
          : `The keys here are ${listed(known)}.`;
    source.reject(path, `unknown key "${key}"`, remedy);
    if (guess && !(guess in container) && container[key] !== null) container[guess] = container[key];
    delete container[key];
  }
}

function report(source: ModelSource, issue: Issue, found: unknown): void {
  const path = issue.path as Path;
  const choices = issue.code === "invalid_value" ? issue.values.map(String) : undefined;
  const expected = choices && issue.message.startsWith("Invalid") ? listed(choices, "or") : issue.message;
  if (found === undefined) {
    if (!source.isFaulty(path)) source.reject(path, "is missing", `Add it: ${expected}.`);
  } else if (choices && typeof found === "string") {
    source.reject(path, `"${found}" is not one of the choices`, suggestion(found, choices));
  } else if (!source.isFaulty(path)) {
    const shown = JSON.stringify(found);
    const cause = found === null ? "has no value" : `cannot be ${shown.length > 60 ? `${shown.slice(0, 60)}…` : shown}`;
    source.reject(path, cause, `Write ${expected}.`);
  }
}

/** A required part that is already gone takes its parent with it. */
function remove(data: Container, path: readonly PropertyKey[]): void {
  if (path.length === 0) return;
  const parent = valueAt(data, path.slice(0, -1));
  const key = path.at(-1) as string | number;
  if (!isContainer(parent)) return;
  if (parent[key] === undefined) remove(data, path.slice(0, -1));
  else parent[key] = undefined;
}

import { brief, suggestion } from "../wording.js";
import { ValueFault } from "./formula.js";
import type { ModelFile } from "./schema.js";
import type { ModelSource } from "./source.js";
import { type Dimension, dimensionName, type ModelUnits, sameDimension } from "./units.js";
import { parseValue, type ValueScope, type Written } from "./value.js";

/** Values that replace those of a model's parameters. */
export type Overrides = Readonly<Record<string, Written>>;

export interface Parameter {
  readonly name: string;
  readonly value: number;
  readonly dimension?: Dimension;
  readonly range?: readonly [number, number];
}

/** Thrown for a value that uses a parameter whose own fault has been reported. */
export class ReportedFault extends Error {}

const RESERVED = ["x", "y", "z", "t", "and", "or", "not", "xor", "mod", "to", "in", "true", "false", "null"];

/** Evaluates parameters on demand, so that they may refer to each other in any order. */
export class Parameters implements ValueScope {
  readonly names: readonly string[];
  private readonly known: Map<string, Parameter | "pending" | "faulty"> = new Map();

  constructor(
    private readonly source: ModelSource,
    private readonly entries: NonNullable<ModelFile["parameters"]>,
    readonly units: ModelUnits,
    private readonly overrides: Overrides,
  ) {
    this.names = Object.keys(entries);
    for (const name of Object.keys(overrides).filter((name) => !this.names.includes(name))) {
      const remedy = this.names.length > 0 ? suggestion(name, this.names) : 'Declare it under "parameters".';
      source.add({
        file: source.file,
        setting: `--set ${name}`,
        cause: `the model has no parameter "${name}"`,
        remedy,
      });
    }
    for (const name of this.names) this.resolve(name);
  }

  all(): Parameter[] {
    return this.names.flatMap((name) => this.resolve(name) ?? []);
  }

  valueOf(name: string): number {
    const parameter = this.resolve(name);
    if (!parameter) throw new ReportedFault();
    return parameter.value;
  }

  dimensionOf(name: string): Dimension | undefined {
    return this.resolve(name)?.dimension;
  }

  private resolve(name: string): Parameter | undefined {
    const known = this.known.get(name);
    if (known === "pending") throw new ValueFault(`"${name}" is defined by itself`, "Give one of these a number.");
    if (known) return known === "faulty" ? undefined : known;
    this.known.set(name, "pending");
    const parameter = this.attempt(
      () => this.override(this.declared(name)),
      ({ message, remedy }) => this.source.reject(["parameters", name], message, remedy),
    );
    this.known.set(name, parameter ?? "faulty");
    if (parameter?.range && !(parameter.value >= parameter.range[0] && parameter.value <= parameter.range[1])) {
      const [low, high] = parameter.range.map((end) => brief(end));
      this.source.warn(["parameters", name], `${brief(parameter.value)} is outside its range, ${low} to ${high}`);
    }
    return parameter;
  }

  private declared(name: string): Parameter {
    const entry = this.entries[name];
    if (entry === undefined) throw new ReportedFault();
    if (!/^[A-Za-z_\p{Script=Greek}][\w\p{Script=Greek}]*$/u.test(name) || RESERVED.includes(name)) {
      throw new ValueFault(
        `a formula could not use "${name}" as a name`,
        "Use letters, digits and _, begin with a letter, and avoid x, y, z and t.",
      );
    }
    if (typeof entry !== "object") return { name, ...this.constant(entry) };
    const { value, dimension } = this.constant(entry.value);
    if (!entry.range) return { name, value, dimension };
    const [low, high] = entry.range.map((end) => this.constant(end, dimension).value);
    if (!(low < high)) throw new ValueFault("its range is empty", "Write the lower end first.");
    if (entry.scale === "log" && !(low > 0))
      throw new ValueFault("a log range must lie above 0", "Raise its lower end.");
    return { name, value, dimension, range: [low, high] };
  }

  private override(parameter: Parameter): Parameter | undefined {
    const { name } = parameter;
    if (!Object.hasOwn(this.overrides, name)) return parameter;
    return this.attempt(
      () => ({ ...parameter, ...this.constant(this.overrides[name], parameter.dimension) }),
      ({ message, remedy }) =>
        this.source.add({ file: this.source.file, setting: `--set ${name}`, cause: message, remedy }),
    );
  }

  private constant(written: Written, expected?: Dimension): Pick<Parameter, "value" | "dimension"> {
    const { at, variables, dimension = expected } = parseValue(written, this);
    if (variables.size > 0)
      throw new ValueFault("a parameter cannot depend on x, z or t", "Write that formula where it is used.");
    if (expected && dimension && !sameDimension(expected, dimension)) {
      const cause = `"${written}" is ${dimensionName(dimension)}, and the parameter is ${dimensionName(expected)}`;
      throw new ValueFault(cause, "Correct the unit.");
    }
    const value = at(0, 0, 0);
    if (!Number.isFinite(value)) throw new ValueFault(`"${written}" gives ${value}`, "Give it a finite value.");
    return { value, dimension };
  }

  private attempt(read: () => Parameter | undefined, report: (fault: ValueFault) => void): Parameter | undefined {
    try {
      return read();
    } catch (error) {
      if (error instanceof ValueFault) report(error);
      else if (!(error instanceof ReportedFault)) throw error;
      return undefined;
    }
  }
}

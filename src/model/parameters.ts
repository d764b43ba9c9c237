import { brief, suggestion } from "../wording.js";
import { dependsOnPlace } from "./expression.js";
import { ReportedFault, ValueFault } from "./faults.js";
import type { ValueReader, Written } from "./reader.js";
import { Scenario } from "./scenario.js";
import type { ModelFile } from "./schema.js";
import type { Path } from "./source.js";
import type { Dimension, ModelUnits } from "./units.js";
import type { Scalar, Value, ValueScope } from "./value.js";

/** Values that replace those of a model's parameters. */
export type Overrides = Readonly<Record<string, Scalar | { readonly file: string }>>;

export interface Parameter {
  readonly name: string;
  /** In model units; or for one that varies with time, what it was given as. */
  readonly value: number | string;
  readonly expression: Value;
  readonly range?: readonly [number, number];
  readonly isLogarithmic?: boolean;
}

const RESERVED = ["x", "y", "z", "t", "and", "or", "not", "xor", "mod", "to", "in", "true", "false", "null"];

/** Evaluates parameters on demand, so that they may refer to each other in any order. */
export class Parameters implements ValueScope {
  readonly names: readonly string[];
  readonly scenario: Scenario = new Scenario();
  private readonly reader: ValueReader;
  private readonly known: Map<string, Parameter | "pending" | "faulty"> = new Map();

  constructor(
    private readonly entries: NonNullable<ModelFile["parameters"]>,
    readonly units: ModelUnits,
    private readonly overrides: Overrides,
    readerWith: (scope: ValueScope) => ValueReader,
  ) {
    this.names = Object.keys(entries);
    this.reader = readerWith(this);
    for (const name of Object.keys(overrides).filter((name) => !this.names.includes(name))) {
      const remedy = this.names.length > 0 ? suggestion(name, this.names) : 'Declare it under "parameters".';
      this.reader.source.reject(["--set", name], `the model has no parameter "${name}"`, remedy);
    }
    for (const name of this.names) this.resolve(name);
  }

  all(): Parameter[] {
    return this.names.flatMap((name) => this.resolve(name) ?? []);
  }

  valueOf(name: string): Value {
    const expression = this.resolve(name)?.expression;
    if (!expression) throw new ReportedFault();
    return { ...expression, parameters: new Set([name, ...(expression.parameters ?? [])]) };
  }

  private resolve(name: string): Parameter | undefined {
    const { reader } = this;
    const known = this.known.get(name);
    if (known === "pending") throw new ValueFault(`"${name}" is defined by itself`, "Give one of these a number.");
    if (known) return known === "faulty" ? undefined : known;
    this.known.set(name, "pending");
    const path = ["parameters", name];
    let parameter = reader.attempt(path, () => this.declared(path, name));
    if (parameter && Object.hasOwn(this.overrides, name)) {
      const [declared, flag] = [parameter, ["--set", name]];
      parameter = reader.attempt(flag, () => ({
        ...declared,
        ...this.read(flag, this.overrides[name], declared.expression.dimension),
      }));
    }
    const { value, range } = parameter ?? {};
    if (parameter && range && typeof value === "number") {
      const slot = this.scenario.slot(name, value);
      const { dimension } = parameter.expression;
      parameter = { ...parameter, expression: { at: () => slot.value, variables: new Set(), dimension, isLive: true } };
    }
    this.known.set(name, parameter ?? "faulty");
    if (range && typeof value === "number" && !(value >= range[0] && value <= range[1]))
      reader.source.warn(path, `${brief(value)} is outside its range, ${brief(range[0])} to ${brief(range[1])}`);
    return parameter;
  }

  private declared(path: Path, name: string): Parameter {
    const entry = this.entries[name];
    if (entry === undefined) throw new ReportedFault();
    if (!/^[A-Za-z_\p{Script=Greek}][\w\p{Script=Greek}]*$/u.test(name) || RESERVED.includes(name)) {
      throw new ValueFault(
        `a formula could not use "${name}" as a name`,
        "Use letters, digits and _, begin with a letter, and avoid x, y, z and t.",
      );
    }
    if (typeof entry !== "object") return { name, ...this.read(path, entry) };
    const given = this.read([...path, "value"], entry.value);
    if (!entry.range) return { name, ...given };
    const [low, high] = entry.range.map((end) =>
      Number(this.read([...path, "range"], end, given.expression.dimension).value),
    );
    if (!(low < high)) throw new ValueFault("its range is empty", "Write two numbers, the lower first.");
    if (entry.scale === "log" && !(low > 0))
      throw new ValueFault("a log range must lie above 0", "Raise its lower end.");
    return { name, ...given, range: [low, high], isLogarithmic: entry.scale === "log" };
  }

  private read(path: Path, written: Written, dimension?: Dimension): Pick<Parameter, "value" | "expression"> {
    const read = this.reader.value(path, written, { dimension });
    const expression = { ...read, dimension: read.dimension ?? dimension };
    if (dependsOnPlace(read))
      throw new ValueFault("a parameter cannot depend on x, y or z", "Write that formula where it is used.");
    if (read.variables.has("t"))
      return { expression, value: typeof written === "object" ? (written.file ?? "a series") : written };
    const value = read.at(0, 0, 0, 0);
    if (!Number.isFinite(value)) throw new ValueFault(`"${written}" gives ${value}`, "Give it a finite value.");
    return { expression: read.isLive ? expression : { ...expression, at: () => value }, value };
  }
}

import { brief, suggestion } from "../wording.js";
import type { Member, ParameterField } from "./data/parameter-field.js";
import { constantExpression, dependsOnPlace } from "./expression.js";
import { ReportedFault, ValueFault } from "./faults.js";
import { nameFault } from "./parameter-names.js";
import type { ParameterScope, ValueReader, Written } from "./reader.js";
import { Scenario } from "./scenario.js";
import type { ModelFile } from "./schema.js";
import { type Path, settingName } from "./source.js";
import type { Dimension, ModelUnits } from "./units.js";
import type { Scalar, Value } from "./value.js";

/** Values that replace those of a model's parameters. */
export type Overrides = Readonly<Record<string, Scalar | { readonly file: string }>>;

export interface Parameter {
  readonly name: string;
  /** In model units; or for one that varies with time, what it was given as. */
  readonly value: number | string;
  readonly expression: Value;
  /** That of its quantity, or else as its use shows. It labels the value, and is not checked. */
  readonly dimension?: Dimension;
  readonly range?: readonly [number, number];
  readonly isLogarithmic?: boolean;
}

const DEEPEST = 100;

/** Evaluates parameters on demand, so that they may refer to each other in any order. */
export class Parameters implements ParameterScope {
  /** Those under `parameters`, and then those of the fields that have been read. */
  readonly names: string[];
  readonly fields: ParameterField[] = [];
  readonly scenario: Scenario = new Scenario();
  private readonly reader: ValueReader;
  private readonly known: Map<string, Parameter | "pending" | "faulty"> = new Map();
  private readonly usedAs: Map<string, Dimension> = new Map();
  private depth = 0;

  constructor(
    private readonly entries: NonNullable<ModelFile["parameters"]>,
    readonly units: ModelUnits,
    private readonly overrides: Overrides,
    readerWith: (scope: ParameterScope) => ValueReader,
  ) {
    this.names = Object.keys(entries);
    this.reader = readerWith(this);
    for (const name of this.names) this.resolve(name);
  }

  declare(field: ParameterField, members: readonly Member[]): (Path | undefined)[] {
    for (const name of field.names) {
      const owner = this.fields.find(({ names }) => names.includes(name));
      if (owner)
        throw new ValueFault(
          `"${name}" is a parameter of ${settingName(owner.path)} already`,
          'Give this field another "name".',
        );
      const fault = nameFault(name);
      if (fault) throw fault;
    }
    this.fields.push(field);
    return field.names.map((name, index) => {
      const isStated = this.names.includes(name);
      if (!isStated) {
        const { dimension, ...member } = members[index];
        this.names.push(name);
        this.settle(field.path, { name, ...member, expression: { ...constantExpression(member.value), dimension } });
      }
      return Object.hasOwn(this.overrides, name) ? ["--set", name] : isStated ? ["parameters", name] : undefined;
    });
  }

  /** Once all fields have been read. */
  rejectUnknownOverrides(): void {
    for (const name of Object.keys(this.overrides).filter((name) => !this.names.includes(name))) {
      const remedy = this.names.length > 0 ? suggestion(name, this.names) : 'Declare it under "parameters".';
      this.reader.source.reject(["--set", name], `the model has no parameter "${name}"`, remedy);
    }
  }

  all(): Parameter[] {
    return this.names
      .flatMap((name) => this.resolve(name) ?? [])
      .map((each) => ({ ...each, dimension: each.expression.dimension ?? this.usedAs.get(each.name) }));
  }

  /** Only a term of a sum tells a dimension: the bare name, or the name times t. */
  noteUse(formula: string, [length, time, mass]: Dimension): void {
    if (/[()?^]|[*/]\s*[-+]/.test(formula)) return;
    for (const term of formula.split(/[-+]/)) {
      const factors = term.split("*").map((factor) => factor.trim());
      const [name, ...others] = factors.filter((factor) => factor !== "t");
      if (others.length === 0 && this.names.includes(name) && !this.usedAs.has(name))
        this.usedAs.set(name, [length, time + 1 - factors.length, mass]);
    }
  }

  valueOf(name: string): Value {
    const expression = this.resolve(name)?.expression;
    if (!expression) throw new ReportedFault();
    return { ...expression, parameters: new Set([name, ...(expression.parameters ?? [])]) };
  }

  private resolve(name: string): Parameter | undefined {
    const known = this.known.get(name);
    if (known === "pending") throw new ValueFault(`"${name}" is defined by itself`, "Give one of these a number.");
    if (known) return known === "faulty" ? undefined : known;
    if (this.depth === DEEPEST)
      throw new ValueFault(
        `parameters wait for each other more deeply than the limit of ${DEEPEST}`,
        "List each after those that it uses.",
      );
    this.known.set(name, "pending");
    const path = ["parameters", name];
    this.depth++;
    const declared = this.reader.attempt(path, () => this.declared(path, name));
    this.depth--;
    if (declared) return this.settle(path, declared);
    this.known.set(name, "faulty");
    return undefined;
  }

  /** Applies its override, and lets it follow the scenario if it has a range. */
  private settle(path: Path, declared: Parameter): Parameter | undefined {
    const { reader } = this;
    const { name, range } = declared;
    const flag = ["--set", name];
    this.known.set(name, "pending");
    let parameter = Object.hasOwn(this.overrides, name)
      ? reader.attempt(flag, () => ({
          ...declared,
          ...this.read(flag, this.overrides[name], declared.expression.dimension),
        }))
      : declared;
    const value = parameter?.value;
    if (parameter && range && typeof value === "number") {
      const slot = this.scenario.slot(name, value);
      const { dimension } = parameter.expression;
      parameter = { ...parameter, expression: { at: () => slot.value, variables: new Set(), dimension, isLive: true } };
      const subject = path[0] === "parameters" ? brief(value) : `${name} = ${brief(value)}`;
      if (!(value >= range[0] && value <= range[1]))
        reader.source.warn(path, `${subject} is outside its range, ${brief(range[0])} to ${brief(range[1])}`);
    }
    this.known.set(name, parameter ?? "faulty");
    return parameter;
  }

  private declared(path: Path, name: string): Parameter {
    const entry = this.entries[name];
    if (entry === undefined) throw new ReportedFault();
    const fault = nameFault(name);
    if (fault) throw fault;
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
    return { expression: read.isLive ? expression : { ...expression, at: () => value, operations: 0 }, value };
  }
}

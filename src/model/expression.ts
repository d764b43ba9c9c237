// A formula as closures, together with what it depends on and how it separates into place and time.
import type { Forcing } from "../../fullorder/forcing.js";
import type { Factor } from "../../numerics/problem.js";

export const VARIABLES = ["x", "y", "z", "t"] as const;
export type Variable = (typeof VARIABLES)[number];

export type Evaluate = (x: number, y: number, z: number, time: number) => number;

export const MOST_PRODUCTS = 16;

export interface Expression {
  readonly at: Evaluate;
  readonly variables: ReadonlySet<Variable>;
  /** Those that it uses, directly or through other parameters. */
  readonly parameters?: ReadonlySet<string>;
  /** Whether it uses a parameter with a range, and so reads the present scenario. */
  readonly isLive?: boolean;
  /** Times at which it jumps. At such a time it has the value from before. */
  readonly jumps?: readonly number[];
  /** What one evaluation takes, with its parameters written out; by default none. */
  readonly operations?: number;
  /** Set by sums and products that mix place with time or parameters. */
  readonly products?: readonly Product[];
}

/** A function of place, times one of time and parameters. A missing one is 1. */
interface Product {
  readonly space?: Expression;
  readonly factor?: Expression;
}

export type Operation = "add" | "subtract" | "multiply" | "divide" | "other";

export function constantExpression(value: number): Expression {
  return { at: () => value, variables: new Set() };
}

export function dependsOnPlace({ variables }: Expression): boolean {
  return variables.has("x") || variables.has("y") || variables.has("z");
}

/** An expression that is `at`, and depends on all that its operands do. */
export function derived(at: Evaluate, operands: readonly Expression[]): Expression {
  return {
    at,
    variables: new Set(operands.flatMap(({ variables }) => [...variables])),
    parameters: new Set(operands.flatMap(({ parameters = [] }) => [...parameters])),
    isLive: operands.some(({ isLive }) => isLive),
    operations: operands.reduce((sum, { operations = 0 }) => sum + operations, 1),
    jumps: operands.flatMap(({ jumps = [] }) => jumps),
  };
}

export function combine(
  apply: (a: number, b: number) => number,
  left: Expression,
  right: Expression,
  operation: Operation = "other",
): Expression {
  const [a, b] = [left.at, right.at];
  const result = derived((x, y, z, time) => apply(a(x, y, z, time), b(x, y, z, time)), [left, right]);
  if (operation === "other" || isPure(result)) return result;
  const [lefts, rights] = [productsOf(left), productsOf(right)];
  const products = lefts && rights && expand(operation, lefts, rights);
  return products && products.length <= MOST_PRODUCTS ? { ...result, products } : result;
}

type Unary = (a: number) => number;
const minus =
  (apply: Unary): Unary =>
  (a) =>
    -apply(a);

/** f(a + b) = Σ g(a)·h(b), as pairs of g and h. */
const ADDITION_THEOREMS: ReadonlyMap<Unary, readonly (readonly [Unary, Unary])[]> = new Map([
  [
    Math.sin,
    [
      [Math.sin, Math.cos],
      [Math.cos, Math.sin],
    ],
  ],
  [
    Math.cos,
    [
      [Math.cos, Math.cos],
      [minus(Math.sin), Math.sin],
    ],
  ],
]);

/** A function of one operand. A wave, such as sin(k·x − ω·t), is expanded into products of place and time. */
export function applied(apply: Unary, operand: Expression): Expression {
  const of = (unary: Unary, argument: Expression): Expression => combine(unary, argument, constantExpression(0));
  const result = of(apply, operand);
  const theorem = ADDITION_THEOREMS.get(apply);
  if (!theorem || !operand.products || !operand.variables.has("t")) return result;
  const one = constantExpression(1);
  const summands = operand.products.map(({ space = one, factor = one }) => combine((a, b) => a * b, space, factor));
  const [timed, placed] = [true, false].map((wanted) =>
    summands.filter(({ variables }) => variables.has("t") === wanted),
  );
  if (timed.some(dependsOnPlace)) return result;
  const [phase, shift] = [placed, timed].map((list) => list.reduce((sum, next) => combine((a, b) => a + b, sum, next)));
  return { ...result, products: theorem.map(([g, h]) => ({ space: of(g, phase), factor: of(h, shift) })) };
}

function isPure(expression: Expression): boolean {
  return !dependsOnPlace(expression) || (!expression.variables.has("t") && !expression.parameters?.size);
}

function productsOf(expression: Expression): readonly Product[] | undefined {
  if (expression.products) return expression.products;
  const varies = expression.variables.has("t") || expression.parameters?.size;
  if (varies && !dependsOnPlace(expression)) return [{ factor: expression }];
  return expression.variables.has("t") ? undefined : [{ space: expression }];
}

function expand(operation: Operation, lefts: readonly Product[], rights: readonly Product[]): Product[] | undefined {
  const join = (apply: (a: number, b: number) => number, left: Product, right: Product): Product => {
    const side = (a?: Expression, b?: Expression): Expression | undefined =>
      b ? combine(apply, a ?? constantExpression(1), b) : a;
    return { space: side(left.space, right.space), factor: side(left.factor, right.factor) };
  };
  const times = (a: number, b: number): number => a * b;
  if (operation === "add") return [...lefts, ...rights];
  if (operation === "subtract")
    return [...lefts, ...rights.map((right) => join(times, right, { space: constantExpression(-1) }))];
  if (operation === "multiply") return lefts.flatMap((left) => rights.map((right) => join(times, left, right)));
  return rights.length === 1 ? lefts.map((left) => join((a, b) => a / b, left, rights[0])) : undefined;
}

export function toForcing(expression: Expression): Forcing {
  const products = productsOf(expression);
  const parts = products?.some(({ space }) => space?.isLive)
    ? undefined
    : products?.map(({ space, factor }) => ({
        space: (x: number, y: number, z: number) => space?.at(x, y, z, 0) ?? 1,
        factor: factor && toFactor(factor),
      }));
  return { dependsOnTime: expression.variables.has("t") || expression.isLive === true, at: expression.at, parts };
}

function toFactor({ at, variables, isLive }: Expression): Factor {
  if (variables.has("t")) return (time) => at(0, 0, 0, time);
  return isLive
    ? {
        get value(): number {
          return at(0, 0, 0, 0);
        },
      }
    : at(0, 0, 0, 0);
}

/** Whether a new scenario multiplies it by the same number at every place. */
export function scalesAsAWhole(expression: Expression): boolean {
  const products = productsOf(expression);
  return products?.length === 1 && !products[0].space?.isLive;
}

/** The parameters that shape a forcing in space, and so are not in its factors alone. */
export function shapingParameters(expression: Expression): string[] {
  return (
    productsOf(expression)?.flatMap(({ space }) => [...(space?.parameters ?? [])]) ?? [...(expression.parameters ?? [])]
  );
}

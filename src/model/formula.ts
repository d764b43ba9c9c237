import { create, type MathNode, parseDependencies } from "mathjs/number";
import { listed, suggestion } from "../wording.js";
import {
  applied,
  combine,
  constantExpression,
  derived,
  type Evaluate,
  type Expression,
  type Operation,
  VARIABLES,
} from "./expression.js";
import { ValueFault } from "./faults.js";

/** The names that a formula may use, besides its variables. */
export interface Scope {
  readonly names: readonly string[];
  valueOf(name: string): Expression;
}

/** A formula uses a name that is not declared. */
export class UnknownName extends ValueFault {}

// The parser recurses, so this also bounds the depth.
const LONGEST_FORMULA = 2000;
// Parameters that each use the last one twice would otherwise take for ever.
const MOST_OPERATIONS = 5000;

const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["pi", Math.PI],
  ["e", Math.E],
]);

const PLAIN = "sin cos tan asin acos atan sinh cosh tanh exp log log10 sqrt abs sign floor ceil round".split(" ");
const UNARY: ReadonlyMap<string, (a: number) => number> = new Map([
  ...PLAIN.map((name) => [name, Math[name as "sin"]] as const),
  ["ln", Math.log],
]);

const modulo = (a: number, b: number): number => a - b * Math.floor(a / b);

const BINARY: ReadonlyMap<string, (a: number, b: number) => number> = new Map([
  ["min", Math.min],
  ["max", Math.max],
  ["pow", Math.pow],
  ["atan2", Math.atan2],
  ["mod", modulo],
]);

const OPERATORS: ReadonlyMap<string, (a: number, b: number) => number> = new Map(
  Object.entries<(a: number, b: number) => number>({
    add: (a, b) => a + b,
    subtract: (a, b) => a - b,
    multiply: (a, b) => a * b,
    divide: (a, b) => a / b,
    pow: Math.pow,
    mod: modulo,
    smaller: (a, b) => Number(a < b),
    smallerEq: (a, b) => Number(a <= b),
    larger: (a, b) => Number(a > b),
    largerEq: (a, b) => Number(a >= b),
    equal: (a, b) => Number(a === b),
    unequal: (a, b) => Number(a !== b),
    and: (a, b) => Number(a !== 0 && b !== 0),
    or: (a, b) => Number(a !== 0 || b !== 0),
    not: (a) => Number(a === 0),
  }),
);

const SEPARABLE: readonly Operation[] = ["add", "subtract", "multiply", "divide"];
const COORDINATES: readonly Evaluate[] = [(x) => x, (_x, y) => y, (_x, _y, z) => z, (_x, _y, _z, time) => time];
const ZERO: Expression = constantExpression(0);

/** The kinds of node that a formula may hold. */
type Tree =
  | { type: "ConstantNode"; value: unknown }
  | { type: "SymbolNode"; name: string }
  | { type: "ParenthesisNode"; content: Tree }
  | { type: "ConditionalNode"; condition: Tree; trueExpr: Tree; falseExpr: Tree }
  | { type: "RelationalNode"; conditionals: string[]; params: Tree[] }
  | { type: "OperatorNode"; fn: string; implicit: boolean; args: Tree[] }
  | { type: "FunctionNode"; fn: Tree; args: Tree[] };

let parser: ((text: string) => MathNode) | undefined;

/** mathjs only parses. The tree becomes closures over an allow-list, so a formula can do arithmetic and nothing else. */
export function compileFormula(text: string, scope: Scope): Expression {
  function symbol(name: string): Expression {
    const variable = VARIABLES.find((each) => each === name);
    if (variable) return { at: COORDINATES[VARIABLES.indexOf(variable)], variables: new Set([variable]) };
    if (scope.names.includes(name)) return scope.valueOf(name);
    const value = CONSTANTS.get(name);
    if (value !== undefined) return constantExpression(value);
    const known = [...scope.names, ...VARIABLES, ...CONSTANTS.keys()];
    throw new UnknownName(
      `"${name}" is not a parameter or a variable`,
      `${suggestion(name, known)} New names belong under "parameters".`,
    );
  }

  function call(name: string, operands: Expression[]): Expression {
    const [unary, binary] = [UNARY.get(name), BINARY.get(name)];
    const takesAnyNumber = name === "min" || name === "max";
    if (unary && operands.length === 1) return applied(unary, operands[0]);
    if (binary && (operands.length === 2 || (takesAnyNumber && operands.length > 2)))
      return operands.reduce((left, right) => combine(binary, left, right));
    if (unary || binary)
      throw new ValueFault(
        `${name}() takes ${unary ? "one argument" : "two arguments"}, not ${operands.length}`,
        `Write ${name}(${unary ? "a" : "a, b"}).`,
      );
    if (name.toLowerCase() === "if") throw new ValueFault(`"${name}" is not a function`, "Write condition ? a : b.");
    throw new ValueFault(`"${name}" is not a function`, suggestion(name, [...UNARY.keys(), ...BINARY.keys()]));
  }

  function compile(node: Tree): Expression {
    const expression = compileNode(node);
    if ((expression.operations ?? 0) <= MOST_OPERATIONS) return expression;
    throw new ValueFault(
      `with its parameters written out, the formula has more operations than the limit of ${MOST_OPERATIONS}`,
      "Simplify it, or give its values in a table.",
    );
  }

  function compileNode(node: Tree): Expression {
    if (node.type === "ParenthesisNode") return compile(node.content);
    if (node.type === "SymbolNode") return symbol(node.name);
    if (node.type === "ConstantNode" && typeof node.value === "number") return constantExpression(node.value);
    if (node.type === "ConditionalNode") {
      const operands = [node.condition, node.trueExpr, node.falseExpr].map(compile);
      const [condition, yes, no] = operands.map(({ at }) => at);
      return derived((x, y, z, time) => (condition(x, y, z, time) ? yes : no)(x, y, z, time), operands);
    }
    if (node.type === "RelationalNode") {
      const operation = (fn: string, args: Tree[]): Tree => ({ type: "OperatorNode", fn, implicit: false, args });
      const links = node.conditionals.map((fn, i) => operation(fn, node.params.slice(i, i + 2)));
      return compile(links.reduce((left, right) => operation("and", [left, right])));
    }
    if (node.type === "FunctionNode" && node.fn.type === "SymbolNode")
      return call(node.fn.name, node.args.map(compile));
    if (node.type === "OperatorNode" && node.implicit) {
      throw new ValueFault(
        `"${text}" has two terms with no operator between them`,
        "Write a product with *. A formula is in model units and holds no unit: make such a quantity a parameter.",
      );
    }
    if (node.type === "OperatorNode") {
      if (node.fn === "unaryPlus") return compile(node.args[0]);
      if (node.fn === "unaryMinus")
        return combine((a, b) => a * b, compile(node.args[0]), constantExpression(-1), "multiply");
      const operator = OPERATORS.get(node.fn);
      const [left, right = ZERO] = operator ? node.args.map(compile) : [];
      if (operator)
        return combine(
          operator,
          left,
          right,
          SEPARABLE.find((name) => name === node.fn),
        );
    }
    throw new ValueFault(
      `"${text}" is not plain arithmetic`,
      `A formula may use ${listed(["+ - * / ^", "comparisons", "a ? b : c", "functions such as sin, exp and max"])}.`,
    );
  }

  return compile(parseTree(text));
}

function parseTree(text: string): Tree {
  if (text.length > LONGEST_FORMULA)
    throw new ValueFault(`the formula is longer than ${LONGEST_FORMULA} characters`, "Split it into parameters.");
  parser ??= create({ parseDependencies }).parse;
  try {
    return parser(text.replaceAll("**", "^")) as unknown as Tree;
  } catch (error) {
    throw new ValueFault(
      `"${text}" is not a number, a quantity or a formula: ${(error as Error).message}`,
      'Write a number such as 0.35, a quantity such as "864 m/d", or a formula such as "1 + 0.025 * (1 - z)".',
    );
  }
}

import { acos, asin, atan, cos, exp, log, pow, sin, tan } from "./portable.ts";

/** Every value is a number: a condition gives 1 or 0, and anything but 0 counts as true. */
export interface Operator {
  readonly arity: number;
  /** May be given more than two arguments, which it folds from the left. */
  readonly folds?: boolean;
  readonly apply: (a: number, b: number, c: number) => number;
}

const unary = (apply: (a: number) => number): Operator => ({ arity: 1, apply });
const binary = (apply: (a: number, b: number) => number): Operator => ({ arity: 2, apply });

function binomial(n: number, k: number): number {
  if (k < 0 || k > n) return 0;
  let result = 1;
  for (let i = 1; i <= Math.min(k, n - k) && result < Infinity; i++) {
    result = (result * (n - i + 1)) / i;
  }
  return Math.round(result);
}

function factorial(n: number): number {
  let result = n < 0 ? Number.NaN : 1;
  for (let i = 2; i <= n && result < Infinity; i++) result *= i;
  return result;
}

export const FUNCTIONS: ReadonlyMap<string, Operator> = new Map([
  ["if", { arity: 3, apply: (condition, a, b) => (condition ? a : b) }],
  ["min", { ...binary((a, b) => Math.min(a, b)), folds: true }],
  ["max", { ...binary((a, b) => Math.max(a, b)), folds: true }],
  ["mod", binary((a, b) => a - b * Math.floor(a / b))],
  ["binomial", binary(binomial)],
  ["factorial", unary(factorial)],
  ...(["abs", "floor", "ceil", "round", "trunc", "sqrt"] as const).map(
    (name): [string, Operator] => [name, unary(Math[name])],
  ),
  ...Object.entries({ exp, log, sin, cos, tan, asin, acos, atan }).map(
    ([name, apply]): [string, Operator] => [name, unary(apply)],
  ),
]);

export const OPERATORS: ReadonlyMap<string, Operator> = new Map([
  ...FUNCTIONS,
  ["||", binary((a, b) => (a || b ? 1 : 0))],
  ["&&", binary((a, b) => (a && b ? 1 : 0))],
  ["==", binary((a, b) => +(a === b))],
  ["!=", binary((a, b) => +(a !== b))],
  ["<", binary((a, b) => +(a < b))],
  ["<=", binary((a, b) => +(a <= b))],
  [">", binary((a, b) => +(a > b))],
  [">=", binary((a, b) => +(a >= b))],
  ["+", binary((a, b) => a + b)],
  ["-", binary((a, b) => a - b)],
  ["*", binary((a, b) => a * b)],
  ["/", binary((a, b) => a / b)],
  ["^", binary(pow)],
  ["negate", unary((a) => 0 - a)],
  ["!", unary((a) => +!a)],
]);

/** A parameter of the same name hides one of these. */
export const CONSTANTS: ReadonlyMap<string, number> = new Map([
  ["true", 1],
  ["false", 0],
  ["inf", Infinity],
  ["pi", Math.PI],
]);

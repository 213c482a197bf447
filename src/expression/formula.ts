import { CONSTANTS, OPERATORS, type Operator } from "./operators.ts";
import {
  ExpressionError,
  type IndexSyntax,
  type MarkingRef,
  type Span,
  type Syntax,
} from "./syntax.ts";

/**
 * An expression with its names looked up and its constant parts worked out. It is plain data, so it
 * can be sent to a worker. `Leaf` says which tokens to count.
 */
export type Formula<Leaf> =
  | number
  | { readonly leaf: Leaf }
  | { readonly operator: string; readonly args: readonly Formula<Leaf>[] };

export interface Names<Leaf> {
  parameter(name: string, span: Span): number | undefined;
  /** Throws an `ExpressionError` if there is no such place, or if a marking may not be read here. */
  marking(ref: MarkingRef & Span): Leaf;
  /** Present in a net with colour sets. It is asked first, and answers for what speaks of colours. */
  colours?(syntax: Syntax): Formula<Leaf> | undefined;
  /** Present in a measure. */
  index?(syntax: IndexSyntax & Span): Formula<Leaf>;
}

function operatorNamed(name: string): Operator {
  const operator = OPERATORS.get(name);
  if (!operator) throw new Error(`Unknown operator ${name}`);
  return operator;
}

/** Applies an operator, at once if all its arguments are constant. */
export function combine<Leaf>(operator: string, args: readonly Formula<Leaf>[]): Formula<Leaf> {
  return args.every((arg) => typeof arg === "number")
    ? operatorNamed(operator).apply(args[0], args[1], args[2])
    : { operator, args };
}

/** Folds a list with an associative operator, as a balanced tree so that evaluation stays shallow. */
export function combineAll<Leaf>(
  operator: string,
  args: readonly Formula<Leaf>[],
  empty: number,
): Formula<Leaf> {
  if (args.length < 2) return args[0] ?? empty;
  const middle = args.length >> 1;
  const halves = [args.slice(0, middle), args.slice(middle)];
  return combine(
    operator,
    halves.map((half) => combineAll(operator, half, empty)),
  );
}

export function resolve<Leaf>(syntax: Syntax, names: Names<Leaf>): Formula<Leaf> {
  const coloured = names.colours?.(syntax);
  if (coloured !== undefined) return coloured;
  switch (syntax.kind) {
    case "step":
    case "position":
    case "in":
    case "entry":
      throw new ExpressionError("This speaks of a token's colour, and there is none here.", syntax);
    case "number":
      return syntax.value;
    case "marking":
      return { leaf: names.marking(syntax) };
    case "mean":
    case "throughput":
      if (names.index) return names.index(syntax);
      throw new ExpressionError("E{}, P{} and X{} belong in a measure, and do not nest.", syntax);
    case "call":
      return combine(
        syntax.operator,
        syntax.args.map((arg) => resolve(arg, names)),
      );
    case "name": {
      const value = names.parameter(syntax.name, syntax) ?? CONSTANTS.get(syntax.name);
      if (value !== undefined) return value;
      const advice = `Add it, or write #${syntax.name} for the tokens of a place.`;
      throw new ExpressionError(
        `There is no parameter ${syntax.name}. ${advice}`,
        syntax,
        syntax.name,
      );
    }
  }
}

export function leavesOf<Leaf>(formula: Formula<Leaf>): Leaf[] {
  if (typeof formula === "number") return [];
  return "leaf" in formula ? [formula.leaf] : formula.args.flatMap(leavesOf);
}

export function mapLeaves<From, To>(
  formula: Formula<From>,
  replace: (leaf: From) => Formula<To>,
): Formula<To> {
  if (typeof formula === "number") return formula;
  if ("leaf" in formula) return replace(formula.leaf);
  return combine(
    formula.operator,
    formula.args.map((arg) => mapLeaves(arg, replace)),
  );
}

/** A function that works a formula out afresh. `reader` gives the function that reads one leaf. */
export function evaluator<Leaf>(
  formula: Formula<Leaf>,
  reader: (leaf: Leaf) => () => number,
): () => number {
  if (typeof formula === "number") return () => formula;
  if ("leaf" in formula) return reader(formula.leaf);
  const { apply } = operatorNamed(formula.operator);
  const [a, b, c] = formula.args.map((arg) => evaluator(arg, reader));
  if (c) return () => apply(a(), b(), c());
  return b ? () => apply(a(), b(), 0) : () => apply(a(), 0, 0);
}

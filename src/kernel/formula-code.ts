// WebAssembly for marking-dependent formulas (Balbo and Chiola's simulator builder, section 3.5).

import type { SlotFormula } from "../compile/tables.ts";
import { OPERATORS } from "../expression/operators.ts";
import {
  assemble,
  type Code,
  call,
  constantF64,
  F64,
  get,
  I32,
  loadF64,
  loadI32,
  OP,
  set,
  tee,
} from "./emit.ts";

/** As in wasm/formula.ts and wasm/slots.ts. */
const OPERAND_BYTES = 8;
const TOKENS_IN_SLOT = 0;
/** The function's one parameter, and its locals. */
const [OPERANDS, SCRATCH, DIVISOR] = [0, 1, 2];

const ARITHMETIC: Readonly<Record<string, Code>> = {
  "+": [OP.f64Add],
  "-": [OP.f64Sub],
  "*": [OP.f64Mul],
  "/": [OP.f64Div],
  min: [OP.f64Min],
  max: [OP.f64Max],
  abs: [OP.f64Abs],
  floor: [OP.f64Floor],
  ceil: [OP.f64Ceil],
  trunc: [OP.f64Trunc],
  sqrt: [OP.f64Sqrt],
};
const COMPARISONS: Readonly<Record<string, number>> = {
  "==": OP.f64Eq,
  "!=": OP.f64Ne,
  "<": OP.f64Lt,
  "<=": OP.f64Le,
  ">": OP.f64Gt,
  ">=": OP.f64Ge,
};
const SPELT_OUT = ["&&", "||", "!", "if", "negate", "mod"];

/**
 * The rest are calls of the expression language's own functions, so that a guard means in a run what it
 * means to the exact solver, to the last bit.
 */
export const CALLED = [...OPERATORS].filter(
  ([name]) => !(name in ARITHMETIC || name in COMPARISONS || SPELT_OUT.includes(name)),
);

function isSquare(formula: SlotFormula): boolean {
  return (
    typeof formula === "object" &&
    "operator" in formula &&
    formula.operator === "^" &&
    formula.args[1] === 2
  );
}

/** The same for formulas that differ only in their constants and slots. */
export function shapeOf(formula: SlotFormula): string {
  if (typeof formula === "number") return "c";
  if ("leaf" in formula) return "s";
  return `${isSquare(formula) ? "square" : formula.operator}(${formula.args.map(shapeOf)})`;
}

/** Its constants and slots, from left to right. */
export function operandsOf(formula: SlotFormula): (number | { readonly leaf: number })[] {
  return typeof formula === "number" || "leaf" in formula
    ? [formula]
    : formula.args.flatMap(operandsOf);
}

/** `at` is the position of its first operand. */
function argumentsOf(args: readonly SlotFormula[], at: number): [SlotFormula, number][] {
  let next = at;
  return args.map((arg) => {
    const own = next;
    next += operandsOf(arg).length;
    return [arg, own];
  });
}

/** Leaves 1 or 0 as a whole number. */
function truthOf(formula: SlotFormula, at: number): Code {
  if (typeof formula === "object" && "operator" in formula) {
    const { operator } = formula;
    const [a, b] = argumentsOf(formula.args, at);
    if (operator in COMPARISONS) return [numberOf(...a), numberOf(...b), COMPARISONS[operator]];
    if (operator === "!") return [truthOf(...a), OP.i32Eqz];
    if (operator === "&&" || operator === "||")
      return [truthOf(...a), truthOf(...b), operator === "&&" ? OP.i32And : OP.i32Or];
  }
  // What is no number counts as false.
  return [numberOf(formula, at), OP.f64Abs, constantF64(0), OP.f64Gt];
}

function numberOf(formula: SlotFormula, at: number): Code {
  if (typeof formula === "number") return [get(OPERANDS), loadF64(OPERAND_BYTES * at)];
  if ("leaf" in formula)
    return [get(OPERANDS), loadI32(OPERAND_BYTES * at), loadI32(TOKENS_IN_SLOT), OP.f64ConvertI32S];
  const { operator } = formula;
  if (operator in COMPARISONS || ["&&", "||", "!"].includes(operator))
    return [truthOf(formula, at), OP.f64ConvertI32S];
  const args = argumentsOf(formula.args, at);
  if (operator === "if")
    return [numberOf(...args[1]), numberOf(...args[2]), truthOf(...args[0]), OP.select];
  const [a, b] = args.map((arg) => numberOf(...arg));
  if (operator in ARITHMETIC) return [a, b ?? [], ARITHMETIC[operator]];
  if (operator === "negate") return [constantF64(0), a, OP.f64Sub];
  if (isSquare(formula)) return [a, tee(SCRATCH), get(SCRATCH), OP.f64Mul];
  if (operator === "mod")
    return [
      a,
      b,
      set(DIVISOR),
      tee(SCRATCH),
      get(DIVISOR),
      get(SCRATCH),
      get(DIVISOR),
      OP.f64Div,
      OP.f64Floor,
      OP.f64Mul,
      OP.f64Sub,
    ];
  return [a, b ?? constantF64(0), call(CALLED.findIndex(([name]) => name === operator))];
}

/** A function for each, which takes the address of its operands. It imports `CALLED`. */
export function compileFormulas(formulas: readonly SlotFormula[]): WebAssembly.Module {
  return assemble({
    imports: CALLED.map(() => ({ parameters: [F64, F64], results: [F64] })),
    signature: { parameters: [I32], results: [F64] },
    locals: [F64, F64],
    bodies: formulas.map((formula) => numberOf(formula, 0)),
  });
}

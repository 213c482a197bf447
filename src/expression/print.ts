import type { Formula } from "./formula.ts";
import { FUNCTIONS } from "./operators.ts";

/** As source text that gives the same formula. */
export function printed<Leaf>(
  formula: Formula<Leaf>,
  leaf: (leaf: Leaf) => string,
  isOperand = false,
): string {
  const enclosed = (text: string): string => (isOperand ? `(${text})` : text);
  if (typeof formula === "number") {
    const digits = String(formula).replace("Infinity", "inf");
    return formula < 0 ? enclosed(digits) : digits;
  }
  if ("leaf" in formula) return leaf(formula.leaf);
  const { operator } = formula;
  const args = formula.args.map((arg) => printed(arg, leaf, !FUNCTIONS.has(operator)));
  if (FUNCTIONS.has(operator)) return `${operator}(${args.join(", ")})`;
  return enclosed(
    args.length > 1 ? args.join(` ${operator} `) : operator.replace("negate", "-") + args[0],
  );
}

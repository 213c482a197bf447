import { type Dynamics, Mode, type Tables } from "../compile/tables.ts";
import { evaluator } from "../expression/formula.ts";
import { RULES, type Rule } from "../model/flat/resolver.ts";
import { NONE } from "../model/flat/types.ts";
import { Fault } from "./fault.ts";

/** A mode's marking-dependent values, as functions of the current marking that check their result. */
export interface LiveDynamics {
  readonly condition: () => number;
  readonly degree: () => number;
  readonly modeWeight: () => number;
  readonly transitionWeight: () => number;
  readonly arcs: readonly { count: () => number; now: number; later: number }[];
  /** The multiplicities of the firing in hand. */
  readonly counts: Int32Array;
}

/** In the order of `Tables.dynamics`. */
export function bindDynamics(tables: Tables, tokens: Int32Array): LiveDynamics[] {
  const bound: LiveDynamics[] = [];
  for (let mode = 0; mode < tables.modes.length; mode += Mode.size) {
    const at = tables.modes[mode + Mode.dynamics];
    if (at !== NONE) bound[at] = bind(tables.dynamics[at], mode / Mode.size, tokens);
  }
  return bound;
}

function bind(dynamics: Dynamics, index: number, tokens: Int32Array): LiveDynamics {
  const checked = (formula: Dynamics["condition"], what: string, rule: Rule): (() => number) => {
    const evaluate = evaluator(formula, tokens);
    return () => {
      const value = evaluate();
      if (rule.holds(value)) return value;
      const text = `has ${what} ${value}. The ${what} must be ${rule.text}.`;
      throw new Fault({ kind: "mode", index }, text);
    };
  };
  return {
    condition: checked(dynamics.condition, "guard", RULES.number),
    degree: evaluator(dynamics.degree, tokens),
    modeWeight: checked(dynamics.modeWeight, "weight", RULES.nonNegative),
    transitionWeight: checked(dynamics.transitionWeight, "weight", RULES.nonNegative),
    arcs: dynamics.arcs.map(({ count, now, later }) => ({
      count: checked(count, "multiplicity", RULES.count),
      now,
      later,
    })),
    counts: new Int32Array(dynamics.arcs.length),
  };
}

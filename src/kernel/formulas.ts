// Evaluates marking-dependent expressions and samples the rarer laws for the WebAssembly core.

import type { LawRow, SlotFormula, Subject } from "../compile/tables.ts";
import { evaluator } from "../expression/formula.ts";
import type { Rule } from "../model/flat/resolver.ts";
import { lawFault, type RandomSource } from "../model/laws/definition.ts";
import { lawNamed } from "../model/laws/index.ts";
import { EndOfReplay, Fault } from "./fault.ts";

type Sampler = (random: RandomSource, turn: number) => number;

/** What the core leaves to TypeScript: values that depend on the marking, and the rarer laws. */
export class Formulas {
  readonly values: (() => number)[] = [];
  /** By law, for those that the core does not draw itself. */
  readonly samplers: Sampler[] = [];
  private readonly reader: (slot: number) => () => number;

  constructor(reader: (slot: number) => () => number) {
    this.reader = reader;
  }

  /** Returns the number that the core asks for it by. */
  add(formula: SlotFormula, subject: Subject, what: string, rule: Rule): number {
    const evaluate = evaluator(formula, this.reader);
    const checked = (): number => {
      const value = evaluate();
      if (rule.holds(value)) return value;
      throw new Fault(subject, `has ${what} ${value}. The ${what} must be ${rule.text}.`);
    };
    return this.values.push(checked) - 1;
  }

  addSampler(index: number, row: LawRow): void {
    const { kind, args, subject } = row;
    const draw = this.samplerOf(row);
    const once: Sampler = (random, turn) => {
      if (turn >= args.length) throw new EndOfReplay(subject, args.length);
      return draw(random, turn);
    };
    this.samplers[index] = lawNamed(kind).inTurn === "once" ? once : draw;
  }

  private samplerOf({ kind, args, shift, subject }: LawRow): Sampler {
    const law = lawNamed(kind);
    if (typeof shift === "number" && args.every((arg) => typeof arg === "number")) {
      // A trace is long, and the cells of an array share it.
      const fixed = law.inTurn ? args : Float64Array.from(args);
      const draw: Sampler =
        law.sampler?.(fixed) ?? ((random, turn) => law.sample(random, fixed, turn));
      return (random, turn) => shift + draw(random, turn);
    }
    const [shiftNow, ...argsNow] = [shift, ...args].map((value) => evaluator(value, this.reader));
    const values = new Float64Array(args.length);
    return (random, turn) => {
      for (let at = 0; at < values.length; at++) values[at] = argsNow[at]();
      const least = shiftNow();
      const fault =
        least >= 0 ? lawFault(law, values) : `shift ${least}. The shift must be 0 or more.`;
      if (fault) throw new Fault(subject, `has ${fault}`);
      return least + law.sample(random, values, turn);
    };
  }
}

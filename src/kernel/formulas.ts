import type { LawRow, SlotFormula, Subject } from "../compile/tables.ts";
import { evaluator } from "../expression/formula.ts";
import type { Rule } from "../model/flat/resolver.ts";
import { lawFault, type RandomSource } from "../model/laws/definition.ts";
import { lawNamed } from "../model/laws/index.ts";
import { Fault } from "./fault.ts";

type Sampler = (random: RandomSource) => number;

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

  addSampler(index: number, { kind, args, shift, subject }: LawRow): void {
    const law = lawNamed(kind);
    if (typeof shift === "number" && args.every((arg) => typeof arg === "number")) {
      const fixed = Float64Array.from(args);
      const draw: Sampler = law.sampler?.(fixed) ?? ((random) => law.sample(random, fixed));
      this.samplers[index] = (random) => shift + draw(random);
      return;
    }
    const [shiftNow, ...argsNow] = [shift, ...args].map((value) => evaluator(value, this.reader));
    const values = new Float64Array(args.length);
    this.samplers[index] = (random) => {
      for (let at = 0; at < values.length; at++) values[at] = argsNow[at]();
      const least = shiftNow();
      const fault =
        least >= 0 ? lawFault(law, values) : `shift ${least}. The shift must be 0 or more.`;
      if (fault) throw new Fault(subject, `has ${fault}`);
      return least + law.sample(random, values);
    };
  }
}

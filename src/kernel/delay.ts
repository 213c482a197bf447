import type { LawRow } from "../compile/tables.ts";
import { evaluator } from "../expression/formula.ts";
import { deterministic } from "../model/laws/bounded.ts";
import { type LawDefinition, lawFault } from "../model/laws/definition.ts";
import { exponential } from "../model/laws/exponential.ts";
import { lawNamed } from "../model/laws/index.ts";
import { Fault } from "./fault.ts";
import type { Streams } from "./random.ts";

/** A law, ready to be sampled on the current marking. */
export class Delay {
  private readonly row: LawRow;
  private readonly law: LawDefinition;
  private readonly args: Float64Array;
  private shift: number;
  /** For the shift, then each argument; undefined if none of them reads the marking. */
  private readonly formulas: readonly (() => number)[] | undefined;

  constructor(row: LawRow, tokens: Int32Array) {
    const values = [row.shift, ...row.args];
    const fixed = values.map((value) => (typeof value === "number" ? value : Number.NaN));
    this.row = row;
    this.law = lawNamed(row.kind);
    this.shift = fixed[0];
    this.args = Float64Array.from(fixed.slice(1));
    this.formulas = fixed.some(Number.isNaN)
      ? values.map((value) => evaluator(value, tokens))
      : undefined;
  }

  draw(random: Streams): number {
    if (this.formulas !== undefined) this.evaluate(this.formulas);
    const { law, args } = this;
    // The two common laws are named here so that the compiler can inline them.
    if (law === exponential) return this.shift + exponential.sample(random, args);
    if (law === deterministic) return this.shift + deterministic.sample(random, args);
    return this.shift + law.sample(random, args);
  }

  /** Of an exponential law. One that reads the marking may be 0, which stops its clock. */
  rate(): number {
    if (this.formulas === undefined) return this.args[0];
    const rate = this.formulas[1]();
    if (rate >= 0 && rate < Infinity) return rate;
    throw new Fault(this.row.subject, `has rate ${rate}. The rate must be 0 or more, and finite.`);
  }

  private evaluate(formulas: readonly (() => number)[]): void {
    const { args } = this;
    this.shift = formulas[0]();
    for (let index = 0; index < args.length; index++) args[index] = formulas[index + 1]();
    const fault =
      this.shift >= 0 ? lawFault(this.law, args) : `shift ${this.shift}. It must be 0 or more.`;
    if (fault) throw new Fault(this.row.subject, `has ${fault}`);
  }
}

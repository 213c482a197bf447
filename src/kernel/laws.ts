// Builds the records of delay laws in a core's memory, and samples the laws that the core does not know.

import type { LawRow } from "../compile/tables.ts";
import { evaluator } from "../expression/formula.ts";
import { RULES } from "../model/flat/resolver.ts";
import {
  type LawArgs,
  lawFault,
  RANGES,
  type RandomSource,
  type VariateName,
} from "../model/laws/definition.ts";
import { lawNamed } from "../model/laws/index.ts";
import { LawForm, Variate } from "./codes.ts";
import { EndOfReplay, Fault } from "./fault.ts";
import type { Formulas } from "./formulas.ts";
import type { Address, Core } from "./wasm-interface.ts";

type Sampler = (random: RandomSource, turn: number) => number;

/** A stream in a core's memory, as the laws' samplers see it. */
export class CoreStream implements RandomSource {
  address: Address = 0;

  constructor(private readonly core: Core) {}

  uniform(): number {
    return this.core.uniform(this.address);
  }

  exponential(): number {
    return this.core.exponential(this.address);
  }

  normal(): number {
    return this.core.normal(this.address);
  }

  variate(name: VariateName, args: LawArgs): number {
    return this.core.variate(Variate[name], this.address, args[0], args[1], args[2]);
  }
}

export class Laws {
  private readonly addresses: Address[] = [];
  /** By law, for those that the core does not draw itself. */
  private readonly samplers: Sampler[] = [];
  private readonly stream: CoreStream;

  constructor(
    private readonly core: Core,
    private readonly rows: readonly LawRow[],
    private readonly slots: Uint32Array,
    private readonly formulas: Formulas,
  ) {
    this.stream = new CoreStream(core);
  }

  addressOf(index: number): Address {
    this.addresses[index] ??= this.build(index);
    return this.addresses[index];
  }

  sample(index: number, stream: Address, turn: number): number {
    this.stream.address = stream;
    return this.samplers[index](this.stream, turn);
  }

  private build(index: number): Address {
    const { core, formulas } = this;
    const row = this.rows[index];
    const { args, shift, subject } = row;
    const { variate, conflict, fields } = lawNamed(row.kind);
    const [first] = args;
    if (typeof first === "number" && typeof shift === "number") {
      if (variate === "exponential")
        return core.newLaw(index, LawForm.exponential, shift, 1 / first);
      if (variate === "deterministic") return core.newLaw(index, LawForm.fixed, shift + first, 0);
    }
    // The core can check each argument, but not whether they go together.
    if (!variate || (conflict && args.some((arg) => typeof arg !== "number"))) {
      this.addSampler(index, row);
      return core.newLaw(index, LawForm.registry, 0, 0);
    }
    const law = core.newLaw(index, LawForm.variate, 0, 0);
    const [a, b = a, c = a] = fields.map(({ label, range }, at) => {
      const rule = { holds: RANGES[range].holds, text: RANGES[range].rule };
      return formulas.add(args[at], { subject, what: label.toLowerCase(), rule });
    });
    const shiftNow = formulas.add(shift, { subject, what: "shift", rule: RULES.nonNegative });
    core.setVariate(law, Variate[variate], shiftNow, a, b, c);
    return law;
  }

  private addSampler(index: number, row: LawRow): void {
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
    const [shiftNow, ...argsNow] = [shift, ...args].map((value) =>
      evaluator(value, (slot) => () => this.core.tokensOf(this.slots[slot])),
    );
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

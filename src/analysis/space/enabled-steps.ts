import { type FiringRules, TIMED } from "./firing-rules.ts";

/** The steps that can happen in the marking in hand. */
export class EnabledSteps {
  count = 0;
  readonly steps: Int32Array;
  readonly rates: Float64Array;
  private readonly rules: FiringRules;
  /** The steps' demands for tokens, side by side: an unfolded net has thousands of steps that lack them. */
  private readonly firstDemand: Int32Array;
  private readonly demandedSlot: Int32Array;
  private readonly demandedCount: Float64Array;

  constructor(rules: FiringRules) {
    this.rules = rules;
    this.steps = new Int32Array(rules.steps.length);
    this.rates = new Float64Array(rules.steps.length);
    const demands = rules.steps.flatMap(({ atLeast }) => atLeast);
    this.demandedSlot = Int32Array.from(demands, ({ slot }) => slot);
    this.demandedCount = Float64Array.from(demands, ({ count }) => count);
    this.firstDemand = new Int32Array(rules.steps.length + 1);
    for (const [index, { atLeast }] of rules.steps.entries())
      this.firstDemand[index + 1] = this.firstDemand[index] + atLeast.length;
  }

  find(): void {
    const { rules, firstDemand, demandedSlot, demandedCount } = this;
    const { marking } = rules;
    let level = TIMED;
    this.count = 0;
    for (let index = 0; index < rules.steps.length; index++) {
      const end = firstDemand[index + 1];
      let at = firstDemand[index];
      while (at < end && marking[demandedSlot[at]] >= demandedCount[at]) at++;
      if (at < end) continue;
      const step = rules.steps[index];
      if (step.level < level) break;
      const rate = rules.isEnabled(step) ? step.rate() : 0;
      if (rate === 0) continue;
      level = step.level;
      this.steps[this.count] = index;
      this.rates[this.count++] = rate;
    }
    if (level !== TIMED) this.weigh();
  }

  /** A transition or binding is chosen by its weight, then one of its enabled modes by the mode's. */
  private weigh(): void {
    const { rates, count } = this;
    const { steps } = this.rules;
    let total = 0;
    for (let start = 0, end = 0; start < count; start = end) {
      const leader = steps[this.steps[start]];
      let modes = 0;
      while (
        end < count &&
        steps[this.steps[end]].transition === leader.transition &&
        steps[this.steps[end]].binding === leader.binding
      )
        modes += rates[end++];
      const weight = leader.weight();
      for (let at = start; at < end; at++) rates[at] *= weight / modes;
      total += weight;
    }
    for (let at = 0; at < count; at++) rates[at] /= total;
  }
}

import { evaluator, leavesOf } from "../../expression/formula.ts";
import { TraceKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Collector } from "./collector.ts";
import type { IntegralPlan } from "./plan.ts";

interface State {
  /** Its value now, and before anything happened at the time `since`. */
  value: number;
  before: number;
  since: number;
  area: number;
  firings: number;
  /** When it first was other than 0 in a marking that lasted. */
  firstHeld: number;
}

/** Follows a marking-dependent value. What it is in a marking that lasts no time has no effect. */
export class IntegralCollector implements Collector<State> {
  state: State;
  readonly slots: readonly number[];
  readonly trace: Collector["trace"];
  private readonly evaluate: () => number;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: IntegralPlan,
  ) {
    const { core, at } = kernel;
    const { transition } = plan;
    this.evaluate = evaluator(plan.value, (slot) => () => core.tokensOf(at.slots[slot]));
    this.slots = [...new Set([...leavesOf(plan.value), ...(transition ? [transition.slot] : [])])];
    const value = this.evaluate();
    this.state = { value, before: value, since: 0, area: 0, firings: 0, firstHeld: Infinity };
    if (!transition?.modes.length) return;
    this.trace = (traceKind, mode) => {
      if (traceKind === TraceKind.fire && transition.modes.includes(mode)) this.countFiring();
    };
  }

  change(slot: number, count: number): void {
    this.catchUp();
    this.state.value = this.evaluate();
    if (slot === this.plan.transition?.slot && count < 0) this.countFiring();
  }

  /** Infinity if it has not held so far. */
  firstHeld(): number {
    const { firstHeld, value, since } = this.state;
    return value ? Math.min(firstHeld, since) : firstHeld;
  }

  addTotals(totals: Float64Array, time: number): void {
    const { area, value, since, firings } = this.state;
    totals[this.plan.at] = this.plan.transition
      ? firings
      : area + (time > since ? value * (time - since) : 0);
  }

  addLevels(levels: Float64Array): void {
    if (!this.plan.transition) levels[this.plan.at] = this.state.value;
  }

  private countFiring(): void {
    this.catchUp();
    if (this.state.before) this.state.firings++;
  }

  private catchUp(): void {
    const { state } = this;
    const now = this.kernel.core.now();
    if (now === state.since) return;
    state.firstHeld = this.firstHeld();
    state.area += state.value * (now - state.since);
    state.before = state.value;
    state.since = now;
  }
}

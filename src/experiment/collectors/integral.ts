import { leavesOf } from "../../expression/formula.ts";
import { Listener } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import type { Collector } from "./collector.ts";
import type { IntegralPlan } from "./plan.ts";

/** As in kernel/wasm/collectors/integral.ts. */
type State = Readonly<
  Record<"value" | "before" | "since" | "area" | "firings" | "firstHeld", number>
>;

/** Follows a marking-dependent value. */
export class IntegralCollector implements Collector<State> {
  private readonly address: Address;

  /** `formula` is the plan's value, compiled. */
  constructor(
    private readonly kernel: Kernel,
    private readonly plan: IntegralPlan,
    formula: Address,
  ) {
    const modes = plan.transition?.modes ?? [];
    this.address = kernel.core.newIntegral(formula, modes.at(0) ?? 0, modes.length);
  }

  attach(): void {
    const { core, at } = this.kernel;
    const { value, transition } = this.plan;
    for (const slot of new Set(leavesOf(value)))
      core.listenToSlot(at.slots[slot], Listener.integral, this.address, 0);
    if (transition) core.listenToSlot(at.slots[transition.slot], Listener.firings, this.address, 0);
    if (transition?.modes.length) core.listenToTrace(Listener.integral, this.address);
  }

  save(): State {
    const { core, stateBuffer } = this.kernel;
    const { numbers } = stateBuffer.filledBy(() => core.saveIntegral(this.address));
    return {
      value: numbers[0],
      before: numbers[1],
      since: numbers[2],
      area: numbers[3],
      firings: numbers[4],
      firstHeld: numbers[5],
    };
  }

  load({ value, before, since, area, firings, firstHeld }: State): void {
    const { core, stateBuffer } = this.kernel;
    stateBuffer.feed([value, before, since, area, firings, firstHeld], () =>
      core.loadIntegral(this.address),
    );
  }

  /** Infinity if it has not held so far. */
  firstHeld(): number {
    const { firstHeld, value, since } = this.save();
    return value ? Math.min(firstHeld, since) : firstHeld;
  }

  /** For however short a time. */
  hasHeld(): boolean {
    return Boolean(this.kernel.core.hasHeld(this.address));
  }

  addTotals(totals: Float64Array, time: number): void {
    const { area, value, since, firings } = this.save();
    totals[this.plan.at] = this.plan.transition
      ? firings
      : area + (time > since ? value * (time - since) : 0);
  }

  addLevels(levels: Float64Array): void {
    if (!this.plan.transition) levels[this.plan.at] = this.save().value;
  }
}

import { leavesOf } from "../../expression/formula.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { ExternalState } from "../../parallel/protocol.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import { IntegralCollector } from "./integral.ts";
import type { CollectorPlan, IntegralPlan } from "./plan.ts";
import { PopulationCollector } from "./population.ts";
import { ProbeCollector } from "./probe.ts";
import { ResidenceCollector } from "./residence.ts";
import { areaOf, departuresOf } from "./totals.ts";

/** The collectors of one kernel: those of the plan that watch its own slots. */
export class Collectors implements ExternalState {
  /** Observations of level 5 that have not been fetched: row, time and value of each. */
  dumped: number[] = [];
  /** By a name that is the same on whichever worker a collector runs. */
  private readonly byName = new Map<string, Collector>();
  private readonly passage: IntegralCollector | undefined;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: CollectorPlan,
  ) {
    const { core, at, formulas } = kernel;
    kernel.onDump = (row, value) => void this.dumped.push(row, core.now(), value);
    const own = <Plan>(plans: readonly Plan[], anchor: (plan: Plan) => number): [number, Plan][] =>
      [...plans.entries()].filter(([, each]) => at.slots[anchor(each)] !== 0);
    const [integrals, passages] = [
      plan.integrals,
      plan.passage === undefined ? [] : [{ at: plan.totals, value: plan.passage }],
    ].map((plans: readonly IntegralPlan[]) =>
      own(plans, ({ value, transition }) => transition?.slot ?? leavesOf(value)[0] ?? 0).map(
        ([index, each]) => ({ index, each, formula: formulas.add(each.value) }),
      ),
    );
    formulas.compile();

    const { byName } = this;
    for (const [index, each] of own(plan.populations, ({ slots }) => slots[0]))
      byName.set(`population ${index}`, new PopulationCollector(kernel, each));
    for (const { index, each, formula } of integrals)
      byName.set(`integral ${index}`, new IntegralCollector(kernel, each, formula));
    for (const [index, each] of own(plan.probes, ({ stops }) => stops[0].exit))
      byName.set(`probe ${index}`, new ProbeCollector(kernel, each));
    for (const { index, each, formula } of passages) {
      this.passage = new IntegralCollector(kernel, each, formula);
      byName.set(`passage ${index}`, this.passage);
    }
    for (const [index, each] of own(plan.residences, ({ slot }) => slot))
      byName.set(`stay ${index}`, new ResidenceCollector(kernel, each));
  }

  /** Starts watching. A saved state is loaded first, so that its tokens are not taken for arrivals. */
  attach(): void {
    for (const collector of this.byName.values()) collector.attach();
    this.kernel.formulas.compile();
  }

  /** Those of other workers read as 0. */
  totals(time: number): Float64Array {
    const { kernel, plan } = this;
    const totals = kernel.totals(time, plan.totals);
    for (const { at, slot } of plan.arrivals) {
      const address = kernel.at.slots[slot];
      if (address === 0) continue;
      totals[at] =
        totals[departuresOf(slot)] + kernel.core.tokensOf(address) - kernel.tables.initial[slot];
    }
    for (const collector of this.byName.values()) {
      if (collector !== this.passage) collector.addTotals(totals, time);
    }
    return totals;
  }

  /** Laid out as the totals: the present value of each integral, and the rate of each count since `before`. */
  levels(totals: Float64Array, before: Float64Array, elapsed: number): Float64Array {
    const levels = totals.map((total, at) => (total - before[at]) / elapsed);
    this.kernel.tokens().forEach((tokens, slot) => {
      levels[areaOf(slot)] = tokens;
    });
    for (const collector of this.byName.values()) {
      if (collector !== this.passage) collector.addLevels?.(levels);
    }
    return levels;
  }

  tallies(time: number, restart: boolean): Map<number, Tally> {
    const tallies = new Map<number, Tally>();
    for (const collector of this.byName.values()) collector.addTallies?.(tallies, time, restart);
    return tallies;
  }

  /** When the condition first held; Infinity if it has not, or is another worker's. */
  passageTime(): number {
    return this.passage?.firstHeld() ?? Infinity;
  }

  hasConditionHeld(): boolean {
    return this.passage?.hasHeld() ?? false;
  }

  /** All else of them lies in the kernel's memory, and is rolled back with that. */
  capture(): number {
    return this.dumped.length;
  }

  revert(dumped: number): void {
    this.dumped.length = dumped;
  }

  save(): Map<string, unknown> {
    return new Map([...this.byName].map(([name, collector]) => [name, collector.save()]));
  }

  /** Call it after the kernel has been loaded. */
  load(states: ReadonlyMap<string, unknown>): void {
    for (const [name, collector] of this.byName) collector.load(states.get(name));
  }
}

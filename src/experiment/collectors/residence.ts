import type { Kernel } from "../../kernel/kernel.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import {
  type Dump,
  type Durations,
  noDurations,
  recordDurations,
  takeTally,
  writeDurations,
} from "./durations.ts";
import type { ResidencePlan } from "./plan.ts";
import {
  entryAt,
  lineOf,
  pushTokens,
  restoredLine,
  type TokenLine,
  takeTokens,
} from "./token-line.ts";
import { showRandomToken } from "./which-token.ts";

interface State {
  readonly times: Durations;
  readonly present: TokenLine;
}

/**
 * Times how long tokens stay. A queue knows its jobs apart. From a place or depository the oldest
 * token of a colour leaves first, unless a race's server or a random departure order picks another.
 */
export class ResidenceCollector implements Collector<State> {
  state: State;
  readonly slots: readonly number[];
  /** How many tokens are older than those that are about to leave. */
  private ahead = 0;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ResidencePlan,
    private readonly dump: Dump,
  ) {
    const { slot, shown = slot, jobClass } = plan;
    this.slots = jobClass === undefined ? [...new Set([slot, shown])] : [];
    this.state = { times: noDurations(), present: lineOf(0, kernel.tables.initial[slot]) };
  }

  restored({ times, present }: State): State {
    return { times, present: restoredLine(present) };
  }

  serverDone(mode: number, server: number): void {
    this.ahead = server * (this.plan.races?.get(mode) ?? 0);
  }

  change(slot: number, count: number): void {
    const { times, present } = this.state;
    if (slot === this.plan.shown) {
      if (count > 0) showRandomToken(this.kernel, this.plan.slot, present);
      return;
    }
    const now = this.kernel.core.now();
    if (count > 0) pushTokens(present, now, count);
    for (let left = -count; left > 0; ) {
      const entry = entryAt(present, this.ahead);
      const residence = now - present.entries[entry];
      const taken = takeTokens(present, entry, left);
      recordDurations(times, this.plan, residence, taken, this.dump);
      left -= taken;
    }
    if (count < 0) this.ahead = 0;
  }

  jobDone(): void {
    recordDurations(
      this.state.times,
      this.plan,
      this.kernel.core.residenceTimeOfJob(),
      1,
      this.dump,
    );
  }

  addTotals(totals: Float64Array): void {
    writeDurations(this.state.times, this.plan, totals);
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    takeTally(this.state.times, this.plan, tallies, restart);
  }
}

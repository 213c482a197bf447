import type { Kernel } from "../../kernel/kernel.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import {
  type Dump,
  type Durations,
  type Fifo,
  noDurations,
  pushTokens,
  recordDurations,
  shiftTokens,
  takeTally,
  writeDurations,
} from "./durations.ts";
import type { ResidencePlan } from "./plan.ts";

/**
 * Times how long tokens stay. A queue knows its jobs apart; from a place or depository the oldest
 * token of a colour is taken to leave first.
 */
export class ResidenceCollector implements Collector<{ times: Durations; present: Fifo }> {
  state: { times: Durations; present: Fifo } = {
    times: noDurations(),
    present: { entries: [], first: 0 },
  };
  readonly slots: readonly number[];

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ResidencePlan,
    private readonly dump: Dump,
  ) {
    this.slots = plan.jobClass === undefined ? [plan.slot] : [];
    pushTokens(this.state.present, 0, kernel.tables.initial[plan.slot]);
  }

  change(_slot: number, count: number): void {
    const { times, present } = this.state;
    const now = this.kernel.core.now();
    if (count > 0) pushTokens(present, now, count);
    for (let left = -count; left > 0; ) {
      const residence = now - present.entries[present.first];
      const taken = shiftTokens(present, left);
      recordDurations(times, this.plan, residence, taken, this.dump);
      left -= taken;
    }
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

import type { Kernel } from "../../kernel/kernel.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Instrument } from "./instrument.ts";
import type { StayPlan } from "./plan.ts";
import {
  type Dump,
  type Fifo,
  handOver,
  noTimes,
  pushTokens,
  recordTimes,
  shiftTokens,
  type Times,
  writeTimes,
} from "./times.ts";

/**
 * Times how long tokens stay. A queue knows its jobs apart; from a place or depository the oldest
 * token of a colour is taken to leave first.
 */
export class Stay implements Instrument<{ times: Times; present: Fifo }> {
  state: { times: Times; present: Fifo } = { times: noTimes(), present: { entries: [], first: 0 } };
  readonly slots: readonly number[];

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: StayPlan,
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
      const stay = now - present.entries[present.first];
      const taken = shiftTokens(present, left);
      recordTimes(times, this.plan, stay, taken, this.dump);
      left -= taken;
    }
  }

  jobDone(): void {
    recordTimes(this.state.times, this.plan, this.kernel.core.stayOfJob(), 1, this.dump);
  }

  addTotals(totals: Float64Array): void {
    writeTimes(this.state.times, this.plan, totals);
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    handOver(this.state.times, this.plan, tallies, restart);
  }
}

import { Listener } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import { Durations, type SavedDurations } from "./durations.ts";
import type { ResidencePlan } from "./plan.ts";
import { loadLine, type SavedLine, saveLine } from "./token-line.ts";

interface State {
  readonly times: SavedDurations;
  readonly present: SavedLine;
}

/** Times how long tokens stay. A queue knows its jobs apart, and a place or depository gets a line. */
export class ResidenceCollector implements Collector<State> {
  private readonly times: Durations;
  private readonly line: Address;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ResidencePlan,
  ) {
    this.times = new Durations(kernel, plan);
    this.line = kernel.core.newLine(0, kernel.tables.initial[plan.slot]);
  }

  attach(): void {
    const { core, at } = this.kernel;
    const { slot, shown, jobClass, races = [] } = this.plan;
    if (jobClass !== undefined) {
      core.timeJobs(at.jobClasses[jobClass], this.times.address);
      return;
    }
    const residence = core.newResidence(this.times.address, this.line, at.slots[slot]);
    core.listenToSlot(at.slots[slot], Listener.residence, residence, 0);
    if (shown !== undefined) core.listenToSlot(at.slots[shown], Listener.picked, residence, 0);
    for (const [mode, count] of races)
      core.listenToRace(at.modes[mode], Listener.residence, residence, count);
  }

  save(): State {
    return { times: this.times.save(), present: saveLine(this.kernel, this.line) };
  }

  load({ times, present }: State): void {
    this.times.load(times);
    loadLine(this.kernel, this.line, present);
  }

  addTotals(totals: Float64Array): void {
    this.times.addTotals(totals);
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    this.times.addTally(tallies, restart);
  }
}

import { Listener } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { StateBuffer } from "../../kernel/state-buffer.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import {
  addWeight,
  emptyTally,
  mergeTallies,
  noteExtremes,
  type Tally,
} from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import { readTally, tallyNumbers } from "./durations.ts";
import type { PopulationPlan } from "./plan.ts";

interface Sums {
  readonly tokens: number;
  readonly since: number;
  readonly occupied: number;
  readonly busy: number;
  /** The servers that work for these tokens. */
  readonly serving: number;
}

interface State extends Omit<Sums, "serving"> {
  /** Older states have it only for a shared queue, and those of version 1 never. */
  readonly serving?: number;
  /** Since `talliedFrom`: the time spent at each small count, and at the others. */
  readonly timeAt: readonly number[];
  readonly rest: Tally;
  readonly talliedFrom: number;
}

function readSums(buffer: StateBuffer): Sums {
  return {
    tokens: buffer.read(),
    since: buffer.read(),
    occupied: buffer.read(),
    busy: buffer.read(),
    serving: buffer.read(),
  };
}

/** Follows the tokens in some slots. */
export class PopulationCollector implements Collector<State> {
  private readonly address: Address;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: PopulationPlan,
  ) {
    const { core, at, tables } = kernel;
    const { slots, servers, sharing } = plan;
    this.address = core.newPopulation(
      slots.reduce((sum, slot) => sum + tables.initial[slot], 0),
      servers,
    );
    for (const [position, jobClass] of [...(sharing?.jobClasses.entries() ?? [])].reverse())
      core.addShare(this.address, at.jobClasses[jobClass], at.slots[slots[position]]);
  }

  attach(): void {
    const { core, at } = this.kernel;
    const { slots, sharing } = this.plan;
    for (const slot of slots)
      core.listenToSlot(at.slots[slot], Listener.population, this.address, 0);
    if (sharing) core.listenToQueue(at.queues[sharing.queue], this.address);
  }

  save(): State {
    const { core, stateBuffer } = this.kernel;
    const buffer = stateBuffer.filledBy(() => core.savePopulation(this.address));
    return {
      ...readSums(buffer),
      talliedFrom: buffer.read(),
      timeAt: Array.from({ length: buffer.read() }, () => buffer.read()),
      rest: readTally(buffer),
    };
  }

  load(saved: State): void {
    const { core, stateBuffer } = this.kernel;
    const { tokens, since, occupied, talliedFrom, timeAt, rest } = saved;
    const { serving = core.serversAtWork(this.address, tokens) } = saved;
    // In a shared queue, a state of version 1 counts a server for each token. Its integral must go on without a jump.
    const isOld = this.plan.sharing && saved.serving === undefined;
    const surplus = isOld ? Math.min(tokens, this.plan.servers) - serving : 0;
    const busy = saved.busy + surplus * (core.now() - since);
    stateBuffer.feed(
      [
        tokens,
        since,
        occupied,
        busy,
        serving,
        talliedFrom,
        timeAt.length,
        ...timeAt,
        ...tallyNumbers(rest),
      ],
      () => core.loadPopulation(this.address),
    );
  }

  addTotals(totals: Float64Array, time: number): void {
    const { occupied, busy, tokens, since, serving } = this.sums();
    totals[this.plan.at] = occupied + (tokens > 0 ? time - since : 0);
    totals[this.plan.at + 1] = busy + (time - since) * serving;
  }

  addLevels(levels: Float64Array): void {
    const { tokens, serving } = this.sums();
    levels[this.plan.at] = Math.min(tokens, 1);
    levels[this.plan.at + 1] = serving;
  }

  addTallies(tallies: Map<number, Tally>, time: number, restart: boolean): void {
    const state = this.save();
    const tally = mergeTallies([state.rest]);
    for (const [tokens, spent] of state.timeAt.entries()) addTime(tally, tokens, spent);
    addTime(tally, state.tokens, time - Math.max(state.since, state.talliedFrom));
    if (this.plan.tally !== undefined) tallies.set(this.plan.tally, tally);
    if (restart) this.load({ ...state, timeAt: [], rest: emptyTally(), talliedFrom: time });
  }

  private sums(): Sums {
    const { core, stateBuffer } = this.kernel;
    return readSums(stateBuffer.filledBy(() => core.savePopulationSums(this.address)));
  }
}

function addTime(tally: Tally, tokens: number, time: number): void {
  if (time <= 0) return;
  noteExtremes(tally, tokens);
  addWeight(tally, tokens, time);
}

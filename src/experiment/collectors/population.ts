import type { Kernel } from "../../kernel/kernel.ts";
import {
  addWeight,
  emptyTally,
  mergeTallies,
  noteExtremes,
  type Tally,
} from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import type { PopulationPlan } from "./plan.ts";

/** Counts below this are tallied in an array, which is quicker than the tally's map. */
const DENSE = 128;

interface State {
  tokens: number;
  since: number;
  occupied: number;
  busy: number;
  /** In a shared queue: the servers that work for these tokens. */
  serving?: number;
  /** Since `talliedFrom`: the time spent at each small count, and at the others. */
  timeAt: number[];
  rest: Tally;
  talliedFrom: number;
}

/** Follows the tokens in some slots. A count that lasts no time is not seen. */
export class PopulationCollector implements Collector<State> {
  state: State;
  readonly slots: readonly number[];

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: PopulationPlan,
  ) {
    const tokens = plan.slots.reduce((sum, slot) => sum + kernel.tables.initial[slot], 0);
    this.slots = plan.slots;
    this.state = {
      tokens,
      since: 0,
      occupied: 0,
      busy: 0,
      ...(plan.sharing && { serving: 0 }),
      timeAt: [],
      rest: emptyTally(),
      talliedFrom: 0,
    };
  }

  restored(saved: State): State {
    if (!this.plan.sharing || saved.serving !== undefined) return saved;
    // A state of version 1 counts a server for each token. Its integral must go on without a jump.
    const serving = this.serversAtWork();
    const surplus = Math.min(saved.tokens, this.plan.servers) - serving;
    return {
      ...saved,
      serving,
      busy: saved.busy + surplus * (this.kernel.core.now() - saved.since),
    };
  }

  change(_slot: number, count: number): void {
    this.catchUp();
    this.state.tokens += count;
  }

  /** The shared queue has handed out its servers. */
  serversChanged(): void {
    this.catchUp();
    this.state.serving = this.serversAtWork();
  }

  private serversAtWork(): number {
    const { core, at } = this.kernel;
    let servers = 0;
    for (const [position, jobClass] of this.plan.sharing?.jobClasses.entries() ?? [])
      servers += core.serversOf(at.jobClasses[jobClass], at.slots[this.slots[position]]);
    return servers;
  }

  private get busyServers(): number {
    const { tokens, serving } = this.state;
    return serving ?? Math.min(tokens, this.plan.servers);
  }

  private catchUp(): void {
    const { state } = this;
    const { tokens, timeAt } = state;
    const now = this.kernel.core.now();
    if (now === state.since) return;
    const elapsed = now - state.since;
    const tallied = now - Math.max(state.since, state.talliedFrom);
    state.since = now;
    if (tokens > 0) state.occupied += elapsed;
    state.busy += elapsed * this.busyServers;
    if (tokens >= DENSE) addTime(state.rest, tokens, tallied);
    else {
      while (timeAt.length <= tokens) timeAt.push(0);
      timeAt[tokens] += tallied;
    }
  }

  addTotals(totals: Float64Array, time: number): void {
    const { occupied, busy, tokens, since } = this.state;
    totals[this.plan.at] = occupied + (tokens > 0 ? time - since : 0);
    totals[this.plan.at + 1] = busy + (time - since) * this.busyServers;
  }

  addLevels(levels: Float64Array): void {
    levels[this.plan.at] = Math.min(this.state.tokens, 1);
    levels[this.plan.at + 1] = this.busyServers;
  }

  addTallies(tallies: Map<number, Tally>, time: number, restart: boolean): void {
    const { state, plan } = this;
    const tally = mergeTallies([state.rest]);
    for (const [tokens, spent] of state.timeAt.entries()) addTime(tally, tokens, spent);
    addTime(tally, state.tokens, time - Math.max(state.since, state.talliedFrom));
    if (plan.tally !== undefined) tallies.set(plan.tally, tally);
    if (restart) Object.assign(state, { timeAt: [], rest: emptyTally(), talliedFrom: time });
  }
}

function addTime(tally: Tally, tokens: number, time: number): void {
  if (time <= 0) return;
  noteExtremes(tally, tokens);
  addWeight(tally, tokens, time);
}

import { evaluator } from "../../expression/formula.ts";
import { TraceKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { NONE } from "../../model/flat/types.ts";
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
import type { ProbePlan, RouteMode, RouteStop } from "./plan.ts";
import {
  chooseBelow,
  entryAt,
  entryOf,
  lineOf,
  pushTokens,
  restoredLine,
  type TokenLine,
  takeTokens,
} from "./token-line.ts";
import { showRandomToken } from "./which-token.ts";

const UNSTAMPED = -1;
/** How many jobs of its shortest branch a join tries, to find one whose parts have all come. */
const MOST_TRIED = 16;

interface State {
  /** Without it, the stops are those of the plan's `onPaths`. */
  readonly version?: 2;
  /** By stop. */
  readonly present: TokenLine[];
  readonly times: Durations[];
  /** The stamps of output batches under way and of jobs in queues, by index and sequence number. */
  readonly sent: Map<number, number>;
  readonly queued: Map<number, number>;
}

function keyOf(index: number, sequence: number): number {
  return index * 2 ** 32 + (sequence >>> 0);
}

/** Keeps a timestamp for each token on a route. A firing copies it from the job's input to its outputs. */
export class ProbeCollector implements Collector<State> {
  state: State;
  readonly slots: readonly number[];
  private readonly stopAt = new Map<number, number>();
  /** By mode, as its `inputs`: their multiplicities in the present marking. */
  private readonly counts: (() => number)[][] = [];
  /** The stamp of the firing, output batch or job in hand, and of the tokens that are entering a queue. */
  private carried = UNSTAMPED;
  private entering = UNSTAMPED;
  private currentBatch: number | undefined;
  private currentMode: RouteMode | undefined;
  /** Of the race that is about to fire: the server that is done. NONE if it has only one. */
  private server = NONE;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ProbePlan,
    private readonly dump: Dump,
  ) {
    const { core, at, tables } = kernel;
    plan.stops.forEach(({ entry, exit, shown }, stop) => {
      for (const slot of [entry, exit, shown ?? exit]) this.stopAt.set(slot, stop);
    });
    for (const [mode, { inputs }] of plan.modes) {
      this.counts[mode] = inputs.map(({ count }) =>
        evaluator(count, (slot) => () => core.tokensOf(at.slots[slot])),
      );
    }
    this.slots = [...this.stopAt.keys()];
    this.state = {
      version: 2,
      present: plan.stops.map(({ exit }) => lineOf(UNSTAMPED, tables.initial[exit])),
      times: plan.stops.map(noDurations),
      sent: new Map(),
      queued: new Map(),
    };
  }

  restored(saved: State): State {
    if (saved.version) return saved;
    const { core, at } = this.kernel;
    const { stops, onPaths } = this.plan;
    const savedAt = new Map(onPaths.map((slot, stop) => [slot, stop]));
    const present = stops.map(({ exit }) => {
      const line = saved.present[savedAt.get(exit) ?? NONE];
      return line ? restoredLine(line) : lineOf(UNSTAMPED, core.tokensOf(at.slots[exit]));
    });
    const times = stops.map(({ exit }) => saved.times[savedAt.get(exit) ?? NONE] ?? noDurations());
    return { ...saved, version: 2, present, times };
  }

  serverDone(_mode: number, server: number): void {
    this.server = server;
  }

  trace(traceKind: TraceKind, index: number, sequence: number): void {
    const { plan } = this;
    const { sent, queued } = this.state;
    const key = keyOf(index, sequence);
    switch (traceKind) {
      case TraceKind.send:
        if (this.carried !== UNSTAMPED && plan.outputBatches.has(index))
          sent.set(key, this.carried);
        return;
      case TraceKind.enqueue: {
        const owner = plan.jobClasses.get(index);
        const stamp = owner === "place" ? this.entering : this.carried;
        if (stamp !== UNSTAMPED && owner) queued.set(key, stamp);
        return;
      }
      case TraceKind.deliver:
        this.currentMode = plan.modes.get(plan.outputBatches.get(index) ?? NONE);
        this.carried = sent.get(key) ?? UNSTAMPED;
        // An output batch also arrives in blocks that the route does not pass through.
        this.currentBatch = key;
        return;
      case TraceKind.complete:
        this.currentBatch = undefined;
        this.carried = queued.get(key) ?? UNSTAMPED;
        queued.delete(key);
        return;
      case TraceKind.fire:
        this.currentBatch = undefined;
        this.currentMode = plan.modes.get(index);
        this.carried = this.currentMode
          ? this.takeInputs(this.currentMode, this.counts[index])
          : UNSTAMPED;
        this.server = NONE;
    }
  }

  /** Tokens that leave have been seen to as their transition fired. */
  change(slot: number, count: number): void {
    if (count <= 0) return;
    const index = this.stopAt.get(slot) ?? 0;
    const stop = this.plan.stops[index];
    const present = this.state.present[index];
    if (slot === stop.shown) {
      showRandomToken(this.kernel, stop.exit, present);
      return;
    }
    if (this.currentBatch !== undefined) this.state.sent.delete(this.currentBatch);
    let stamp = this.carried;
    if (slot === stop.entry) {
      const isJob = this.currentMode?.outputs.includes(index);
      stamp = this.pass(index, "entry", isJob ? stamp : UNSTAMPED, count);
    }
    if (slot === stop.exit) pushTokens(present, stamp, count);
    else this.entering = stamp;
  }

  addTotals(totals: Float64Array): void {
    this.plan.stops.forEach(({ times }, stop) => {
      if (times) writeDurations(this.state.times[stop], times, totals);
    });
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    this.plan.stops.forEach(({ times }, stop) => {
      if (times) takeTally(this.state.times[stop], times, tallies, restart);
    });
  }

  /** Tokens enter or leave a place. Returns the stamp that they go on with. */
  private pass(index: number, on: RouteStop["stampOn"], stamp: number, count: number): number {
    const { readOn, stampOn, times } = this.plan.stops[index];
    const now = this.kernel.core.now();
    const isRead = readOn === on;
    if (isRead && times && stamp !== UNSTAMPED)
      recordDurations(this.state.times[index], times, now - stamp, count, this.dump);
    const kept = isRead ? UNSTAMPED : stamp;
    return kept === UNSTAMPED && stampOn === on ? now : kept;
  }

  /**
   * Takes the tokens of a firing out of their lines, and returns the stamp that it goes on with: that
   * of one of the tokens of its first `sources` inputs, each as likely as another.
   */
  private takeInputs(mode: RouteMode, counts: readonly (() => number)[]): number {
    const { core, at } = this.kernel;
    const job = mode.branches > 1 ? this.completeJob(mode, counts) : undefined;
    let wanted = job;
    let carried = UNSTAMPED;
    let seen = 0;
    mode.inputs.forEach(({ stop }, input) => {
      const line = this.state.present[stop];
      const count = counts[input]();
      for (let left = Math.min(count, line.size); left >= 1; ) {
        let entry = wanted !== undefined && input < mode.branches ? entryOf(line, wanted) : NONE;
        if (entry === NONE) entry = entryAt(line, Math.max(this.server, 0) * count);
        const held = line.entries[entry];
        const taken = takeTokens(line, entry, left);
        const stamp = this.pass(stop, "exit", held, taken);
        left -= taken;
        if (input >= mode.sources) continue;
        seen += taken;
        if (seen > taken) {
          const serial = core.departuresOf(at.slots[this.plan.stops[stop].exit]) + 1 / seen;
          if (chooseBelow(seen, core.now(), serial) >= taken) continue;
        }
        carried = stamp;
      }
      if (mode.branches > 1) wanted = job ?? carried;
    });
    return carried;
  }

  /** The stamp of a job that has a part in every branch of a join, if there is one. */
  private completeJob(mode: RouteMode, counts: readonly (() => number)[]): number | undefined {
    const lines = mode.inputs.slice(0, mode.branches).map(({ stop }) => this.state.present[stop]);
    const shortest = lines.reduce((best, line) => (line.size < best.size ? line : best));
    if (shortest.size === 0) return undefined;
    const count = counts[lines.indexOf(shortest)]();
    const from = entryAt(shortest, Math.max(this.server, 0) * count);
    const tried = this.server === NONE ? MOST_TRIED : 1;
    const end = Math.min(shortest.entries.length, from + 2 * tried);
    for (let entry = from; entry < end; entry += 2) {
      const stamp = shortest.entries[entry];
      if (lines.every((line) => line === shortest || entryOf(line, stamp) !== NONE)) return stamp;
    }
    return undefined;
  }
}

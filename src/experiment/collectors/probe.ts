import { JobOwner, Listener, StopPart } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Tally } from "../../stats/tally.ts";
import type { Collector } from "./collector.ts";
import { Durations, NO_DURATIONS, type SavedDurations } from "./durations.ts";
import type { ProbePlan } from "./plan.ts";
import { loadLine, type SavedLine, saveLine } from "./token-line.ts";

const UNSTAMPED = -1;

interface State {
  /** Without it, the stops are those of the plan's `onPaths`. */
  readonly version?: 2;
  /** By stop. */
  readonly present: readonly SavedLine[];
  readonly times: readonly SavedDurations[];
  /** The stamps of output batches under way and of jobs in queues, by index and sequence number. */
  readonly sent: ReadonlyMap<number, number>;
  readonly queued: ReadonlyMap<number, number>;
}

/** Keeps a timestamp for each token on a route. */
export class ProbeCollector implements Collector<State> {
  /** By stop. */
  private readonly lines: readonly Address[];
  private readonly times: readonly (Durations | undefined)[];
  private readonly sent: Address;
  private readonly queued: Address;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: ProbePlan,
  ) {
    const { core, tables } = kernel;
    this.lines = plan.stops.map(({ exit }) => core.newLine(UNSTAMPED, tables.initial[exit]));
    this.times = plan.stops.map(({ times }) => times && new Durations(kernel, times));
    this.sent = core.newStamps();
    this.queued = core.newStamps();
  }

  attach(): void {
    const { core, at, formulas } = this.kernel;
    const { plan } = this;
    const probe = core.newProbe(
      at.modes.length,
      at.outputBatches.length,
      at.jobClasses.length,
      this.sent,
      this.queued,
    );
    const stops = plan.stops.map(({ entry, exit, shown, stampOn, readOn }, index) => {
      const [stamp, read] = [stampOn, readOn].map((on) => (on ? StopPart[on] : 0));
      const stop = core.newStop(
        this.lines[index],
        at.slots[exit],
        this.times[index]?.address ?? 0,
        stamp,
        read,
      );
      for (const slot of new Set([entry, exit, shown ?? exit])) {
        const parts = (slot === entry ? StopPart.entry : 0) + (slot === exit ? StopPart.exit : 0);
        core.listenToSlot(at.slots[slot], Listener.probe, probe, stop + (parts || StopPart.picked));
      }
      return stop;
    });
    const modes = new Map<number, Address>();
    for (const [index, { inputs, outputs, sources, branches, hasServers }] of plan.modes) {
      const mode = core.newRouteMode(inputs.length, outputs.length, sources, branches);
      for (const [position, { stop, count }] of inputs.entries())
        core.setRouteArc(mode, position, stops[stop], formulas.add(count));
      for (const [position, stop] of outputs.entries())
        core.setRouteArc(mode, inputs.length + position, stops[stop], 0);
      core.routeMode(probe, index, mode);
      modes.set(index, mode);
      if (hasServers) core.listenToRace(at.modes[index], Listener.probe, probe, 0);
    }
    for (const [batch, mode] of plan.outputBatches)
      core.routeBatch(probe, batch, modes.get(mode) ?? 0);
    for (const [jobClass, owner] of plan.jobClasses)
      core.routeJobClass(probe, jobClass, JobOwner[owner]);
    core.listenToTrace(Listener.probe, probe);
  }

  save(): State {
    const { core, stateBuffer } = this.kernel;
    const [sent, queued] = [this.sent, this.queued].map((stamps) => {
      const buffer = stateBuffer.filledBy(() => core.saveStamps(stamps));
      return new Map(Array.from({ length: buffer.read() }, () => [buffer.read(), buffer.read()]));
    });
    return {
      version: 2,
      present: this.lines.map((line) => saveLine(this.kernel, line)),
      times: this.times.map((times) => times?.save() ?? NO_DURATIONS),
      sent,
      queued,
    };
  }

  load(saved: State): void {
    const { core, at, stateBuffer } = this.kernel;
    const { stops, onPaths } = this.plan;
    const savedAt = new Map(onPaths.map((slot, stop) => [slot, stop]));
    stops.forEach(({ exit }, stop) => {
      const position = saved.version ? stop : (savedAt.get(exit) ?? NONE);
      const tokens = core.tokensOf(at.slots[exit]);
      const unstamped = { entries: tokens > 0 ? [UNSTAMPED, tokens] : [], first: 0 };
      loadLine(this.kernel, this.lines[stop], saved.present[position] ?? unstamped);
      this.times[stop]?.load(saved.times[position] ?? NO_DURATIONS);
    });
    for (const key of ["sent", "queued"] as const)
      stateBuffer.feed([saved[key].size].concat([...saved[key]].flat()), () =>
        core.loadStamps(this[key]),
      );
  }

  addTotals(totals: Float64Array): void {
    for (const times of this.times) times?.addTotals(totals);
  }

  addTallies(tallies: Map<number, Tally>, _time: number, restart: boolean): void {
    for (const times of this.times) times?.addTally(tallies, restart);
  }
}

import FlatQueue from "flatqueue";
import { Mode, Watch } from "../../compile/tables.ts";
import { EventKind } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { pendingEvents } from "../../kernel/pending-events.ts";
import { type CausalEdge, type CausalityGraph, edgesBy } from "../lookahead/causality-graph.ts";

interface Threshold {
  readonly slot: number;
  readonly count: number;
  readonly mode: number;
  readonly needsMore: boolean;
}

/**
 * The earliest time of everything that can happen on a worker, from its marking, its events and the
 * clocks of its input channels. A transition that lacks tokens from several places waits for the
 * last of them: Kumar and Harous's maximum of the input clocks.
 */
export class EarliestTimes {
  private readonly onward: (CausalEdge[] | undefined)[];
  private readonly thresholds: Threshold[] = [];
  private readonly queue = new FlatQueue();

  constructor(
    private readonly kernel: Kernel,
    private readonly causality: CausalityGraph,
    /** The slots that other workers' firings change. */
    private readonly shared: readonly number[],
  ) {
    const { firstWatch, watches, initial } = kernel.tables;
    this.onward = edgesBy(causality, "from");
    for (const slot of initial.keys()) {
      for (let watch = firstWatch[slot]; watch < firstWatch[slot + 1]; watch += Watch.size) {
        const [mode, onRise] = [
          watches[watch + Watch.mode] / Mode.size,
          watches[watch + Watch.onRise],
        ];
        if (onRise !== 0 && causality.runs(mode))
          this.thresholds.push({
            slot,
            mode,
            count: watches[watch + Watch.threshold],
            needsMore: onRise < 0,
          });
      }
    }
  }

  /** By node of the causality graph. The kernel must be between two times. */
  earliest(channelClock: (worker: number) => number, firstGrab: number): Float64Array {
    const { kernel, causality, queue } = this;
    const { core, at } = kernel;
    const lacks = new Map<number, Set<number>>();
    for (const { slot, count, mode, needsMore } of this.thresholds) {
      if (core.tokensOf(at.slots[slot] || (at.copies.get(slot) ?? 0)) < count !== needsMore)
        continue;
      lacks.set(
        causality.enables(mode),
        (lacks.get(causality.enables(mode)) ?? new Set<number>()).add(
          causality.changes(slot, needsMore),
        ),
      );
    }
    const times = new Float64Array(causality.size).fill(Infinity);
    const relax = (node: number, time: number): void => {
      if (time >= times[node]) return;
      times[node] = time;
      queue.push(node, time);
    };
    const [modes, jobClasses, queues] = causality.sourceOffsets;
    const first = {
      [EventKind.delivery]: 0,
      [EventKind.rate]: modes,
      [EventKind.clock]: modes,
      [EventKind.job]: jobClasses,
      [EventKind.processorSharing]: queues,
    };
    for (const { kind, source, time } of pendingEvents(kernel)) relax(first[kind] + source, time);
    for (const [sender, nodes] of causality.arrivalNodes)
      for (const node of nodes) relax(node, channelClock(sender));
    for (const slot of this.shared)
      for (const rises of [false, true]) relax(causality.changes(slot, rises), firstGrab);
    for (let node = queue.pop(); node !== undefined; node = queue.pop()) {
      for (const { to, delay } of this.onward[node] ?? []) {
        lacks.get(to)?.delete(node);
        if (!lacks.get(to)?.size) relax(to, times[node] + delay);
      }
    }
    return times;
  }
}

import type { Kernel } from "../../kernel/kernel.ts";
import { after, later, type Timestamp } from "../../kernel/timestamp.ts";
import type { WorkerSetup } from "../protocol.ts";
import type { BorderDistances } from "./border-distances.ts";

/** A time plus a sum of delays, less what adding them one by one may round away. */
export function atLeast(time: number, delays: number): number {
  return (time + delays) * (1 - 1e-13);
}

/** Tells how soon a worker's messages can arrive. */
export class SendBounds {
  private readonly lookahead: number;
  private readonly borderDistances: BorderDistances | undefined;
  private surplus = 0;

  constructor(
    private readonly kernel: Kernel,
    { plan, worker }: WorkerSetup,
  ) {
    this.lookahead = plan.mapping.lookahead[worker];
    this.borderDistances = plan.borderDistances?.[worker];
    if (!this.borderDistances) return;
    const records = kernel.core.prepareBoundSearch(...this.borderDistances.sourceOffsets);
    new Float64Array(kernel.core.memory.buffer, records).set(this.borderDistances.distances);
  }

  /** For the events that it has, the first of which is at `next`. */
  bound(next: Timestamp): Timestamp {
    const plain = after(next, this.lookahead);
    if (!this.borderDistances) return plain;
    const { core, at } = this.kernel;
    this.surplus = Infinity;
    for (const { kind, count, draws } of this.borderDistances.futureLists) {
      for (const { source, least } of draws) {
        const delay =
          kind === "mode"
            ? core.peekDelays(at.modes[source], count)
            : core.peekDemands(at.jobClasses[source], count);
        this.surplus = Math.min(this.surplus, delay - least);
      }
    }
    return later(plain, { time: core.findBound(this.surplus), round: core.boundRound() });
  }

  /** After `bound`: for the messages that come to it from `first` on. */
  boundBehind(first: Timestamp): Timestamp {
    const plain = after(first, this.lookahead);
    if (!this.borderDistances) return plain;
    const { minUncoveredTransit, minTransit } = this.borderDistances;
    return later(plain, {
      time: atLeast(first.time, Math.min(minUncoveredTransit, minTransit + this.surplus)),
      round: 0,
    });
  }
}

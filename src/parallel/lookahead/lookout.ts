import type { Kernel } from "../../kernel/kernel.ts";
import { after, later, type Moment } from "../../kernel/moment.ts";
import type { Post } from "../protocol.ts";
import type { Reach } from "./reach.ts";

/** A time plus a sum of delays, less what adding them one by one may round away. */
export function atLeast(time: number, delays: number): number {
  return (time + delays) * (1 - 1e-13);
}

/** Tells how soon a worker's messages can arrive. */
export class Lookout {
  private readonly lookahead: number;
  private readonly reach: Reach | undefined;
  private surplus = 0;

  constructor(
    private readonly kernel: Kernel,
    { plan, worker }: Post,
  ) {
    this.lookahead = plan.mapping.lookahead[worker];
    this.reach = plan.reach?.[worker];
    if (!this.reach) return;
    const records = kernel.core.prepareBoundSearch(...this.reach.survey);
    new Float64Array(kernel.core.memory.buffer, records).set(this.reach.distances);
  }

  /** For the events that it has, the first of which is at `next`. */
  bound(next: Moment): Moment {
    const plain = after(next, this.lookahead);
    if (!this.reach) return plain;
    const { core, at } = this.kernel;
    this.surplus = Infinity;
    for (const { kind, count, draws } of this.reach.gates) {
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
  boundBehind(first: Moment): Moment {
    const plain = after(first, this.lookahead);
    if (!this.reach) return plain;
    const { openPassage, passage } = this.reach;
    return later(plain, {
      time: atLeast(first.time, Math.min(openPassage, passage + this.surplus)),
      round: 0,
    });
  }
}

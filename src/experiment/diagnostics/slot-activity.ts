import { ModeKind } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { JobClass, Mode } from "../../compile/tables.ts";
import { Total } from "../../kernel/kernel.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Reading } from "../../stats/estimates.ts";
import { areaOf, departuresOf } from "../collectors/totals.ts";
import { limitsOf, reachableIn } from "./invariant-values.ts";
import { alwaysLosesRace } from "./lost-races.ts";
import { TokenFlow } from "./token-flow.ts";

/** What the structure says about a slot, given what was seen. */
enum SlotFact {
  /** A mode that may fire takes from it. */
  taken = 1,
  filled = 2,
  /** A mode that may fire, but did not, would change its count. */
  changedUnseen = 4,
  emptiedAtOnce = 8,
  /** A mode that may fire would change its count. */
  changed = 16,
}

/** The slot that one of the kernel's sums belongs to. */
export function slotOfTotal(total: number): number {
  return Math.floor(total / Total.size);
}

const flows = new WeakMap<CompiledNet, TokenFlow>();

export function flowOf(compiled: CompiledNet): TokenFlow {
  const flow = flows.get(compiled) ?? new TokenFlow(compiled);
  flows.set(compiled, flow);
  return flow;
}

/** What happened in the counted part of the runs, and what the net's structure allows from there on. */
export class Activity {
  private worked: { live: Uint8Array; marked: Uint8Array; facts: Uint8Array } | undefined;

  private served: ReadonlySet<number> | undefined;

  constructor(
    readonly compiled: CompiledNet,
    /** Summed over the runs, with their time. */
    readonly seen: Reading,
    /** The initial marking counts as seen. */
    private readonly fromStart = false,
  ) {}

  get flow(): TokenFlow {
    return flowOf(this.compiled);
  }

  departures(slot: number): number {
    return this.seen.totals[departuresOf(slot)];
  }

  meanTokens(slot: number): number {
    return this.seen.totals[areaOf(slot)] / this.seen.time;
  }

  /** Whether tokens were in it, or passed through it. */
  wasUsed(slot: number): boolean {
    return this.seen.totals[areaOf(slot)] > 0 || this.departures(slot) > 0;
  }

  /** It is certain not to have fired: its transition did not, or nothing came to one of its outputs. */
  didNotFire(mode: number): boolean {
    let isUnused = !this.wasUsed(this.flow.field(mode, Mode.counter));
    this.flow.forEachMove(mode, (slot, count, isFixed) => {
      isUnused ||= count > 0 && isFixed && !this.wasUsed(slot);
    });
    return isUnused;
  }

  mayFire(mode: number): boolean {
    return this.structure.live[mode] === 1;
  }

  /** Of a transition's counter too. */
  mayLoseTokens(slot: number): boolean {
    return this.has(slot, SlotFact.taken);
  }

  mayGainTokens(slot: number): boolean {
    return this.has(slot, SlotFact.filled);
  }

  mayBeMarked(slot: number): boolean {
    return this.structure.marked[slot] === 1;
  }

  /** No token can be in it for any length of time. */
  staysEmpty(slot: number): boolean {
    if (!this.mayBeMarked(slot) || this.has(slot, SlotFact.emptiedAtOnce)) return true;
    return (
      this.meanTokens(slot) === 0 &&
      (reachableIn(this.compiled)?.markings.every((each) => each[slot] === 0) ?? false)
    );
  }

  /** Given the slot that counts a queue's busy servers. */
  mayServe(busy: number): boolean {
    const { flow } = this;
    const { jobClasses, queues } = flow.tables;
    this.served ??= new Set(
      flow.jobClassOffsets().flatMap((jobClass) => {
        const slot = flow.queuedSlotOf(jobClass);
        const mode = flow.modeOfJobClass(jobClass);
        const isUsed = slot === NONE ? this.mayFire(mode) : !this.staysEmpty(slot);
        return isUsed ? queues[jobClasses[jobClass + JobClass.queue]].busySlot : [];
      }),
    );
    return this.served.has(busy);
  }

  mayChange(slot: number): boolean {
    return this.has(slot, SlotFact.changed);
  }

  mayChangeUnseen(slot: number): boolean {
    return this.has(slot, SlotFact.changedUnseen);
  }

  /** Whether bounds, delays or the reachable markings show that it never fires. They are looked at only if it has not. */
  private isRuledOut(mode: number): boolean {
    const { compiled, flow } = this;
    const counter = flow.field(mode, Mode.counter);
    if (this.wasUsed(counter)) return false;
    const inputs = [...flow.inputsOf(mode)];
    if (inputs.some(([slot, count]) => count > 1 && count > limitsOf(compiled).most[slot]))
      return true;
    if (alwaysLosesRace(compiled, flow, mode)) return true;
    return reachableIn(compiled)?.counters.has(counter) === false;
  }

  private has(slot: number, fact: SlotFact): boolean {
    return (this.structure.facts[slot] & fact) !== 0;
  }

  /** It takes a pass over the net, which a run that saw everything happen is spared. */
  private get structure(): NonNullable<Activity["worked"]> {
    if (this.worked) return this.worked;
    const { flow } = this;
    const { initial } = flow.tables;
    const marked = Uint8Array.from(
      initial,
      (tokens, slot) => +(this.wasUsed(slot) || (this.fromStart && tokens > 0)),
    );
    const facts = new Uint8Array(initial.length);
    const arrive = (slot: number, count: number): void => {
      if (count > 0) marked[slot] = 1;
      facts[slot] |= SlotFact.changed | (count > 0 ? SlotFact.filled : SlotFact.taken);
    };
    // What is in service or in a firing will arrive, even if nothing can follow it.
    for (let mode = 0; mode < flow.modeCount; mode++) {
      const counter = flow.field(mode, Mode.counter);
      if (this.wasUsed(counter) && this.departures(counter) === 0) flow.forEachMove(mode, arrive);
    }
    for (const jobClass of flow.jobClassOffsets()) {
      const queued = flow.queuedSlotOf(jobClass);
      if (queued !== NONE && this.wasUsed(queued)) flow.forEachMoveOfService(jobClass, arrive);
    }
    const live = flow.liveModes(marked, (mode) => this.isRuledOut(mode));
    for (let mode = 0; mode < flow.modeCount; mode++) {
      if (!live[mode]) continue;
      const changed = SlotFact.changed | (this.didNotFire(mode) ? SlotFact.changedUnseen : 0);
      const balance = new Map<number, number>();
      facts[flow.field(mode, Mode.counter)] |= SlotFact.taken;
      flow.forEachMove(mode, (slot, count, isFixed) => {
        facts[slot] |= count < 0 ? SlotFact.taken : SlotFact.filled;
        // A three-phase firing keeps its tokens for a while, even those that it puts back.
        const isInstant = isFixed && flow.field(mode, Mode.kind) !== ModeKind.threePhase;
        balance.set(slot, isInstant ? (balance.get(slot) ?? 0) + count : Number.NaN);
      });
      for (const [slot, count] of balance) if (count !== 0) facts[slot] |= changed;
      const emptied = flow.emptiesAtOnce(mode);
      if (emptied !== NONE) facts[emptied] |= SlotFact.emptiedAtOnce;
    }
    this.worked = { live, marked, facts };
    return this.worked;
  }
}

// Writes the tables of moves, output batches, job classes, laws and random streams.

import { type FlatArc, type FlatLaw, type FlatNet, NONE } from "../model/flat/types.ts";
import { isSequential } from "../model/laws/index.ts";
import { ModelError } from "../model/problem.ts";
import { Action } from "./codes.ts";
import { lawValues } from "./couplings.ts";
import { hashText } from "./hash.ts";
import type { HoldingSlots, SlotLayout } from "./slots.ts";
import { JobClass, type LawRow, MAX_PRIORITY_RANKS, Move, type Subject } from "./tables.ts";

/** Whole `Move` records, back to back. */
export type Moves = number[];

/**
 * Writes the tables that modes and queues both add to: moves, output batches, job classes, laws,
 * streams.
 */
export class TableWriter {
  readonly moves: Moves = [];
  readonly outputBatches: number[] = [];
  readonly jobClasses: number[] = [];
  readonly laws: LawRow[] = [];
  readonly streamIds: number[] = [];
  private readonly lawIndex = new Map<string, number>();
  /** By the slot of the queued tokens. */
  private readonly jobClassOf = new Map<number, number>();
  private readonly priorities: number[] = [];
  private readonly net: FlatNet;
  private readonly layout: SlotLayout;
  /** A probe, and a service law that counts tokens, see which of them came first. */
  private readonly allOrdered: boolean;

  constructor(net: FlatNet, layout: SlotLayout) {
    this.net = net;
    this.layout = layout;
    this.allOrdered =
      net.probes.length > 0 ||
      net.places.some(({ holdings }) =>
        holdings.some(({ service }) => lawValues(service).some((v) => typeof v !== "number")),
      );
    net.places.forEach(({ holdings, queue }, place) => {
      holdings.forEach(({ colour, service, priority }) => {
        if (!service) return;
        const [slots] = layout.of(place, colour);
        const done = [Action.add, slots.queued, -1, ...deposit(slots, 1)];
        const law = this.law(service, { kind: "slot", index: slots.queued });
        this.jobClassOf.set(slots.queued, this.jobClass(queue, law, priority, done, NONE));
      });
    });
  }

  stream(stableId: string): number {
    return this.streamIds.push(...hashText(stableId)) / 2 - 1;
  }

  /** Equal laws share a row, unless they read the marking and so can fail, or go in turn. */
  law(law: FlatLaw, subject: Subject): number {
    const { kind } = law;
    const [shift, ...args] = [law.shift, ...law.args].map((value) => this.layout.formula(value));
    const isFixed = [shift, ...args].every((value) => typeof value === "number");
    const key = isFixed ? `${kind} ${shift} ${args}` : `${this.laws.length}`;
    const known = this.lawIndex.get(key);
    if (known !== undefined)
      return isSequential(law) ? this.laws.push({ ...this.laws[known], subject }) - 1 : known;
    this.lawIndex.set(key, this.laws.length);
    return this.laws.push({ kind, args, shift, subject }) - 1;
  }

  /** Returns where they start and end. */
  range(moves: Moves): [number, number] {
    const start = this.moves.length;
    for (const word of moves) this.moves.push(word);
    return [start, this.moves.length];
  }

  /** Returns the offset of its record, or NONE if there is nothing to carry. */
  batch(moves: Moves, mode: number): number {
    if (moves.length === 0) return NONE;
    const ordered = moves.some((word, at) => at % Move.size === Move.action && word !== Action.add);
    const offset = this.outputBatches.length;
    this.outputBatches.push(...this.range(moves), Number(ordered || this.allOrdered), mode);
    return offset;
  }

  /** Returns the offset of its record. */
  jobClass(queue: number, law: number, priority: number, done: Moves, batch: number): number {
    const offset = this.jobClasses.length;
    this.jobClasses.push(queue, law, 0, ...this.range(done), batch);
    this.priorities.push(priority);
    return offset;
  }

  /** Call once all job classes are there. */
  rankJobClasses(): void {
    const levels = [...new Set(this.priorities)].sort((a, b) => b - a);
    if (levels.length > MAX_PRIORITY_RANKS) {
      const message = `The queues use ${levels.length} different priorities. The limit is ${MAX_PRIORITY_RANKS}.`;
      throw new ModelError(message);
    }
    const rankOf = new Map(levels.map((priority, rank) => [priority, rank]));
    this.priorities.forEach((priority, index) => {
      this.jobClasses[index * JobClass.size + JobClass.rank] = rankOf.get(priority) ?? 0;
    });
  }

  /** Removing the tokens of an input arc. */
  take(arc: FlatArc, count: number): Moves {
    const [{ tokens, visible }] = this.layout.of(arc.place, arc.colour);
    const leave = visible === tokens ? [] : [Action.leaveOrderedPlace, visible, count];
    return [Action.add, tokens, -count, ...leave, ...this.reserve(arc, -count)];
  }

  /** Claiming room for the tokens of an output arc, which is done when a firing starts. */
  reserve(arc: FlatArc, count: number): Moves {
    const [{ load, placeLoad }] = this.layout.of(arc.place, arc.colour);
    return [load, placeLoad].flatMap((slot) => (slot === NONE ? [] : [Action.add, slot, count]));
  }

  /** The arrival of the tokens of an output arc. */
  put(arc: FlatArc, count: number): Moves {
    const [slots] = this.layout.of(arc.place, arc.colour);
    if (this.net.places[arc.place].queue === NONE) return deposit(slots, count);
    const jobClass = this.jobClassOf.get(slots.queued) ?? NONE;
    return [Action.add, slots.queued, count, Action.enqueue, jobClass, count];
  }
}

function deposit({ tokens, visible }: HoldingSlots, count: number): Moves {
  const join = visible === tokens ? [] : [Action.joinOrderedPlace, visible, count];
  return [Action.add, tokens, count, ...join];
}

import { ModeKind } from "../../compile/codes.ts";
import { type CompiledNet, transitionOfMode } from "../../compile/compile.ts";
import type { HoldingSlots } from "../../compile/slots.ts";
import { JobClass, Mode, Move, Parcel } from "../../compile/tables.ts";
import type { NodeIndex } from "../../compile/ties.ts";
import { EventKind } from "../../kernel/codes.ts";
import type { Pending } from "../../kernel/pending.ts";
import { type FlatMode, NONE } from "../../model/flat/types.ts";

/**
 * A firing, the start or end of a three-phase one, a token's leaving a queue for its depository, or
 * the end of a firing as another LP sees it.
 */
export type Deed = "fires" | "starts" | "ends" | "is served" | "sends";

/** What a mode or a job class of the kernel is in the net. */
export interface Actor {
  readonly node: NodeIndex;
  /** The name of its mode, or of its colour. */
  readonly detail: string;
  readonly mode?: FlatMode;
  /** Of a token in a queue. */
  readonly colour?: number;
}

/** Translates the kernel's events and indices into the net's nodes, modes and colours. */
export class Legend {
  readonly modes: readonly Actor[];
  readonly jobClasses: readonly Actor[];
  /** By output batch: the three-phase mode whose firing it ends, or NONE. */
  readonly endOf: Int32Array;
  /** By queue: its first user. */
  private readonly users: Actor[] = [];

  constructor(readonly compiled: CompiledNet) {
    const { net, layout, tables } = compiled;
    this.modes = net.transitions.flatMap(({ modes }, index) =>
      modes.map((mode) => ({ node: net.places.length + index, detail: mode.name, mode })),
    );
    this.endOf = new Int32Array(tables.parcels.length / Parcel.size).fill(NONE);
    for (const mode of this.modes.keys()) {
      const record = tables.modes.subarray(mode * Mode.size);
      if (record[Mode.kind] === ModeKind.threePhase && record[Mode.jobClass] === NONE)
        this.endOf[record[Mode.parcel] / Parcel.size] = mode;
    }
    const queued = new Map<number, HoldingSlots>(layout.holdings.flat().map((h) => [h.queued, h]));
    this.jobClasses = Array.from(
      { length: tables.jobClasses.length / JobClass.size },
      (_, index) => {
        const record = tables.jobClasses.subarray(index * JobClass.size);
        const slot = tables.moves[record[JobClass.moves] + Move.target];
        const holding = record[JobClass.parcel] === NONE ? queued.get(slot) : undefined;
        const actor = holding
          ? {
              node: holding.place,
              colour: holding.colour,
              detail: net.colours[holding.colour]?.name ?? "",
            }
          : this.senderOf(record[JobClass.parcel] / Parcel.size);
        this.users[record[JobClass.queue]] ??= actor;
        return actor;
      },
    );
  }

  senderOf(parcel: number): Actor {
    return this.modes[this.compiled.tables.parcels[parcel * Parcel.size + Parcel.mode] / Mode.size];
  }

  isThreePhase(mode: number): boolean {
    return this.compiled.tables.modes[mode * Mode.size + Mode.kind] === ModeKind.threePhase;
  }

  transitionOf(mode: number): number {
    return transitionOfMode(this.compiled, mode);
  }

  queueOf(jobClass: number): number {
    return this.compiled.tables.jobClasses[jobClass * JobClass.size + JobClass.queue];
  }

  /** What an event will do. The event of a processor-sharing queue is attributed to its first user. */
  foresee({ kind, source }: Pending): { actor: Actor; deed: Deed } {
    if (kind === EventKind.delivery) return { actor: this.senderOf(source), deed: "ends" };
    if (kind <= EventKind.clock) return { actor: this.modes[source], deed: "fires" };
    const actor = kind === EventKind.job ? this.jobClasses[source] : this.users[source];
    return { actor, deed: actor.mode ? "ends" : "is served" };
  }
}

import { ModeKind } from "../compile/codes.ts";
import { type CompiledNet, transitionOfMode } from "../compile/compile.ts";
import type { NodeIndex } from "../compile/couplings.ts";
import type { HoldingSlots } from "../compile/slots.ts";
import { JobClass, Mode, Move, OutputBatch } from "../compile/tables.ts";
import { EventKind } from "../kernel/codes.ts";
import type { Pending } from "../kernel/pending-events.ts";
import { type FlatMode, NONE } from "../model/flat/types.ts";

/**
 * A firing, the start or end of a three-phase one, a token's leaving a queue for its depository, or
 * the end of a firing as another LP sees it.
 */
export type EventAction = "fires" | "starts" | "ends" | "is served" | "sends";

/** What a mode or a job class of the kernel is in the net. */
export interface EventSubject {
  readonly node: NodeIndex;
  /** The name of its mode, or of its colour. */
  readonly detail: string;
  readonly mode?: FlatMode;
  /** Of a token in a queue. */
  readonly colour?: number;
}

/** Translates the kernel's events and indices into the net's nodes, modes and colours. */
export class EventDecoder {
  readonly modes: readonly EventSubject[];
  readonly jobClasses: readonly EventSubject[];
  /** By output batch: the three-phase mode whose firing it ends, or NONE. */
  readonly endOf: Int32Array;
  /** By queue: its first user. */
  private readonly users: EventSubject[] = [];

  constructor(readonly compiled: CompiledNet) {
    const { net, layout, tables } = compiled;
    this.modes = net.transitions.flatMap(({ modes }, index) =>
      modes.map((mode) => ({ node: net.places.length + index, detail: mode.name, mode })),
    );
    this.endOf = new Int32Array(tables.outputBatches.length / OutputBatch.size).fill(NONE);
    for (const mode of this.modes.keys()) {
      const record = tables.modes.subarray(mode * Mode.size);
      if (record[Mode.kind] === ModeKind.threePhase && record[Mode.jobClass] === NONE)
        this.endOf[record[Mode.batch] / OutputBatch.size] = mode;
    }
    const queued = new Map<number, HoldingSlots>(layout.holdings.flat().map((h) => [h.queued, h]));
    this.jobClasses = Array.from(
      { length: tables.jobClasses.length / JobClass.size },
      (_, index) => {
        const record = tables.jobClasses.subarray(index * JobClass.size);
        const slot = tables.moves[record[JobClass.moves] + Move.target];
        const holding = record[JobClass.batch] === NONE ? queued.get(slot) : undefined;
        const subject = holding
          ? {
              node: holding.place,
              colour: holding.colour,
              detail: net.colours[holding.colour]?.name ?? "",
            }
          : this.senderOf(record[JobClass.batch] / OutputBatch.size);
        this.users[record[JobClass.queue]] ??= subject;
        return subject;
      },
    );
  }

  senderOf(outputBatch: number): EventSubject {
    return this.modes[
      this.compiled.tables.outputBatches[outputBatch * OutputBatch.size + OutputBatch.mode] /
        Mode.size
    ];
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
  decode({ kind, source }: Pending): { subject: EventSubject; action: EventAction } {
    if (kind === EventKind.delivery) return { subject: this.senderOf(source), action: "ends" };
    if (kind <= EventKind.clock) return { subject: this.modes[source], action: "fires" };
    const subject = kind === EventKind.job ? this.jobClasses[source] : this.users[source];
    return { subject, action: subject.mode ? "ends" : "is served" };
  }
}

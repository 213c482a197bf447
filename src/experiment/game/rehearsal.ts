import type { CompiledNet } from "../../compile/compile.ts";
import { movesOfParcel, slotOfMove } from "../../compile/moves.ts";
import { Parcel } from "../../compile/tables.ts";
import { EventKind, Happening } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import type { Moment } from "../../kernel/moment.ts";
import { pendingEvents } from "../../kernel/pending.ts";
import type { Model } from "../../model/types.ts";
import { namedProcessors } from "../../parallel/mapping.ts";
import type { Plan } from "../../parallel/protocol.ts";
import { NoteKind } from "../../parallel/roaming/courier.ts";
import { withBlame } from "../blame.ts";
import { Point } from "../point.ts";
import { overridden, savedSettings } from "../settings.ts";
import { type Appointment, appointmentOf, isAppointment } from "./agenda.ts";
import { type Flight, flightsOf } from "./flights.ts";
import { Legend } from "./legend.ts";
import { Roster } from "./roster.ts";
import { type Stepper, type Stride, stepperFor } from "./stepper.ts";

export type WatchedProtocol = Exclude<Plan["protocol"], "serial">;

/** A browser gives a thread room for only so many kernels. */
const MOST_PROCESSORS = 16;
const WINDOWS_SHOWN = 12;
const MOST_LISTED = { lps: 200, events: 6, messages: 200, marks: 400 };

export interface LpView {
  readonly name: string;
  /** Counted from 0. */
  readonly processor: number;
  /** The time of its last event. */
  readonly clock: number;
  /** Nothing that it sends to another processor for the events in its list arrives before this. */
  readonly bound: number;
  readonly events: readonly Appointment[];
  readonly eventCount: number;
}

/** Tokens on their way from one LP to another. */
export interface Crossing {
  readonly from: number;
  readonly to: number;
  /** The transition that sent them. */
  readonly node: number;
  readonly sent: number;
  readonly arrives: number;
}

/** A message of the protocol itself between two processors, or a rollback within one. */
export interface Signal {
  readonly kind: Exclude<keyof typeof NoteKind, "tokens"> | "rollback";
  readonly from: number;
  readonly to: number;
  /** The sender's clock, and the time that it speaks of or goes back to. */
  readonly sent: number;
  readonly time: number;
}

/** One step: a window, or a turn of each processor. */
export interface WindowView extends Stride {
  readonly number: number;
  readonly start: number;
  /** By processor: the times of its first few events, and how many it had. */
  readonly marks: readonly (readonly number[])[];
  readonly counts: readonly number[];
  readonly messages: readonly Crossing[];
  readonly messageCount: number;
  readonly signals: readonly Signal[];
}

export interface ProtocolScene {
  readonly protocol: WatchedProtocol;
  readonly lps: readonly LpView[];
  readonly lpCount: number;
  /** By LP, also those that are not listed. */
  readonly names: readonly string[];
  readonly processorOf: readonly number[];
  readonly processors: number;
  /** The last few, oldest first. */
  readonly windows: readonly WindowView[];
  readonly isOver: boolean;
  readonly tokens: Int32Array;
  readonly flights: readonly Flight[];
}

interface Journal {
  readonly marks: number[][];
  readonly counts: number[];
  readonly messages: Crossing[];
  readonly signals: Signal[];
  readonly flights: Flight[];
  messageCount: number;
}

function processorsFor(compiled: CompiledNet): number {
  const named = namedProcessors(compiled).length;
  return named > 1
    ? Math.min(named, MOST_PROCESSORS)
    : Math.max(2, Math.min(4, compiled.net.lps.length));
}

/** Runs a parallel protocol in one thread, a step at a time, and reports each LP's state in between. */
export class Rehearsal {
  readonly compiled: CompiledNet;
  private readonly legend: Legend;
  private readonly roster: Roster;
  private readonly stepper: Stepper;
  private readonly clocks: number[];
  private windows: WindowView[] = [];
  private journal: Journal;
  private isOver = false;
  private isReplaying = false;

  constructor(
    model: Model,
    private readonly protocol: WatchedProtocol = "window",
  ) {
    const settings = overridden({ seed: savedSettings(model).seed }, { protocol });
    const { compiled, placement } = new Point(model, 0, new Map(), settings, processorsFor);
    this.compiled = compiled;
    this.legend = new Legend(compiled);
    this.roster = new Roster(compiled, placement.mapping);
    this.clocks = this.roster.names.map(() => 0);
    // The bounds that are shown are the paper's: the next event, plus the least delay at the border.
    const plan = { ...placement, reach: undefined };
    this.stepper = stepperFor(
      { tables: compiled.tables, seed: { seed: settings.seed, replication: 0 }, plan },
      {
        note: (from, to, { kind, time }) => {
          const sent = this.stepper.kernels[from].time;
          if (kind !== NoteKind.tokens)
            this.journal.signals.push({
              kind: NoteKind[kind] as Signal["kind"],
              from,
              to,
              sent,
              time,
            });
        },
        rollback: (processor, isReplaying, from, to) => {
          this.isReplaying = isReplaying;
          if (isReplaying) this.rollBack(processor, from, to);
        },
      },
    );
    this.journal = this.blankJournal();
    this.stepper.kernels.forEach((kernel, processor) => {
      kernel.observer = (happening, index) =>
        this.isReplaying || this.observe(kernel, processor, happening, index);
    });
  }

  get windowCount(): number {
    return this.windows.at(-1)?.number ?? 0;
  }

  step(): void {
    const { stepper } = this;
    this.journal = this.blankJournal();
    let stride: Stride | undefined;
    withBlame(this.compiled, stepper.kernels[0], () => {
      stride = stepper.step();
    });
    this.isOver = !stride;
    if (!stride) return;
    // A window without a bound ends at its step limit.
    const edge =
      stride.edge.time < Infinity ? stride.edge : { time: Math.max(...this.clocks), round: 0 };
    const { flights: _flights, ...journal } = this.journal;
    const start = this.windows.at(-1)?.edge.time ?? 0;
    this.windows = [
      ...this.windows.slice(1 - WINDOWS_SHOWN),
      { number: this.windowCount + 1, start, ...stride, edge, ...journal },
    ];
  }

  look(): ProtocolScene {
    const {
      legend,
      roster,
      compiled,
      stepper: { kernels },
    } = this;
    const { names, processorOf } = roster;
    const lists = names.map((): Appointment[] => []);
    kernels.forEach((kernel, processor) => {
      for (const event of pendingEvents(kernel)) {
        if (!isAppointment(legend, event)) continue;
        const appointment = appointmentOf(legend, kernel, event);
        const own = roster.lpOfNode[appointment.node];
        for (const lp of event.kind === EventKind.delivery ? this.reachedBy(event.source) : [own])
          if (processorOf[lp] === processor)
            lists[lp].push(lp === own ? appointment : { ...appointment, deed: "sends" });
      }
    });
    const isFresh = this.windowCount === 0;
    const parts = kernels.map((kernel) => kernel.tokens());
    return {
      protocol: this.protocol,
      lps: lists.slice(0, MOST_LISTED.lps).map((events, lp) => ({
        name: names[lp],
        processor: processorOf[lp],
        clock: this.clocks[lp],
        bound: (isFresh ? 0 : (events.at(0)?.time ?? Infinity)) + roster.lookahead[lp],
        events: events.slice(0, MOST_LISTED.events),
        eventCount: events.length,
      })),
      lpCount: names.length,
      names,
      processorOf,
      processors: kernels.length,
      windows: this.windows,
      isOver: this.isOver,
      tokens: compiled.tables.initial.map((_, slot) =>
        parts.reduce((sum, part) => sum + part[slot], 0),
      ),
      flights: this.journal.flights,
    };
  }

  private blankJournal(): Journal {
    const { kernels } = this.stepper;
    return {
      marks: kernels.map(() => []),
      counts: kernels.map(() => 0),
      messages: [],
      signals: [],
      flights: [],
      messageCount: 0,
    };
  }

  /** Logs a rollback, and removes the undone events from the timeline. */
  private rollBack(processor: number, from: Moment, { time }: Moment): void {
    this.journal.signals.push({
      kind: "rollback",
      from: processor,
      to: processor,
      sent: from.time,
      time,
    });
    const stands = (marks: readonly number[], at: number): number[] =>
      marks.filter((mark) => at !== processor || mark < time);
    this.windows = this.windows.map((window) => ({ ...window, marks: window.marks.map(stands) }));
    for (const [lp, own] of this.roster.processorOf.entries())
      if (own === processor) this.clocks[lp] = Math.min(this.clocks[lp], time);
  }

  /** The LPs that an output batch delivers to. */
  private reachedBy(parcel: number): Set<number> {
    const { tables } = this.compiled;
    return new Set(
      movesOfParcel(tables, parcel * Parcel.size).map(
        (move) => this.roster.lpOfSlot[slotOfMove(tables, move)],
      ),
    );
  }

  private observe({ core }: Kernel, processor: number, happening: Happening, index: number): void {
    const {
      legend,
      journal,
      roster: { lpOfNode, processorOf },
    } = this;
    const time = core.now();
    const mark = (lp: number): void => {
      this.clocks[lp] = time;
      if (journal.counts[processor]++ < MOST_LISTED.marks) journal.marks[processor].push(time);
    };
    if (happening === Happening.fire) mark(lpOfNode[legend.modes[index].node]);
    else if (happening === Happening.complete) mark(lpOfNode[legend.jobClasses[index].node]);
    else if (happening === Happening.deliver) {
      for (const lp of this.reachedBy(index)) if (processorOf[lp] === processor) mark(lp);
    } else if (happening === Happening.send) {
      const sender = legend.senderOf(index);
      const from = lpOfNode[sender.node];
      for (const to of this.reachedBy(index)) {
        if (to === from || journal.messageCount++ >= MOST_LISTED.messages) continue;
        journal.messages.push({
          from,
          to,
          node: sender.node,
          sent: time,
          arrives: core.arrivalOfParcel(),
        });
        journal.flights.push(
          ...flightsOf(sender, "ends").filter(({ place }) => lpOfNode[place] === to),
        );
      }
    }
  }
}

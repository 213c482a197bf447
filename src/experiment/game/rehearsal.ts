import type { CompiledNet } from "../../compile/compile.ts";
import { Move, Parcel } from "../../compile/tables.ts";
import { EventKind, Happening } from "../../kernel/codes.ts";
import type { Kernel } from "../../kernel/kernel.ts";
import { regionOfMove } from "../../kernel/link.ts";
import type { Moment } from "../../kernel/moment.ts";
import { pendingEvents } from "../../kernel/pending.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Model } from "../../model/types.ts";
import { Lockstep } from "../../parallel/lockstep.ts";
import {
  forEachCrossing,
  lpOfRegions,
  mappingOf,
  mapRegions,
  namedProcessors,
} from "../../parallel/mapping.ts";
import { withBlame } from "../blame.ts";
import { prepare } from "../prepare.ts";
import { savedSettings } from "../settings.ts";
import { type Appointment, appointmentOf, isAppointment } from "./agenda.ts";
import { type Flight, flightsOf } from "./flights.ts";
import { Legend } from "./legend.ts";

/** A browser gives a thread room for only so many kernels. */
const MOST_PROCESSORS = 16;
const MAILBOX_CAPACITY = 1024;
const STEPS_PER_WINDOW = 100_000;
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

export interface WindowView {
  readonly number: number;
  readonly start: number;
  readonly edge: Moment;
  /** By processor: the times of its first few events, and how many it had. */
  readonly marks: readonly (readonly number[])[];
  readonly counts: readonly number[];
  readonly messages: readonly Crossing[];
  readonly messageCount: number;
}

export interface ProtocolScene {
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
  readonly flights: Flight[];
  messageCount: number;
}

/** The window protocol in one thread, a window at a time, with what each LP knows in between. */
export class Rehearsal {
  readonly compiled: CompiledNet;
  private readonly legend: Legend;
  private readonly lockstep: Lockstep;
  /** By region. What no LP holds makes one more on each processor. */
  private readonly lpOf: Int32Array;
  private readonly names: string[];
  private readonly processorOf: number[] = [];
  private readonly lookahead: number[];
  private readonly clocks: number[];
  private windows: WindowView[] = [];
  private journal: Journal;
  private isOver = false;

  constructor(model: Model) {
    const { compiled } = prepare(model);
    const { net, regions, tables } = compiled;
    const named = namedProcessors(compiled).length;
    const workers =
      named > 1 ? Math.min(named, MOST_PROCESSORS) : Math.max(2, Math.min(4, net.lps.length));
    const workerOfRegion = mapRegions(compiled, workers, new Float64Array(regions.count).fill(1));
    this.compiled = compiled;
    this.legend = new Legend(compiled);
    this.names = net.lps.map(({ name }) => name);
    const loose: number[] = [];
    this.lpOf = lpOfRegions(compiled).lpOf.map((lp, region) => {
      const worker = workerOfRegion[region];
      if (lp === NONE) loose[worker] ??= this.names.push(`Outside LPs, on P${worker + 1}`) - 1;
      this.processorOf[lp === NONE ? loose[worker] : lp] = worker;
      return lp === NONE ? loose[worker] : lp;
    });
    this.clocks = this.names.map(() => 0);
    this.lookahead = this.names.map(() => Infinity);
    forEachCrossing(compiled, (from, to, ahead) => {
      const lp = this.lpOf[from];
      if (workerOfRegion[from] !== workerOfRegion[to])
        this.lookahead[lp] = Math.min(this.lookahead[lp], ahead);
    });
    const seed = { seed: savedSettings(model).seed ?? 1, replication: 0 };
    this.lockstep = new Lockstep(
      tables,
      seed,
      mappingOf(compiled, workerOfRegion, workers),
      MAILBOX_CAPACITY,
    );
    this.journal = this.blankJournal();
    this.lockstep.stations.forEach(({ kernel }, processor) => {
      kernel.core.setTracing(true);
      kernel.observer = (happening, index) => this.observe(kernel, processor, happening, index);
    });
  }

  get windowCount(): number {
    return this.windows.at(-1)?.number ?? 0;
  }

  /** Runs the next window, and hands over the messages that were sent in it. */
  step(): void {
    const { lockstep, windows } = this;
    this.journal = this.blankJournal();
    let edge: Moment | undefined;
    withBlame(this.compiled, lockstep.stations[0].kernel, () => {
      edge = lockstep.step(Infinity, STEPS_PER_WINDOW);
    });
    this.isOver = !edge;
    if (!edge) return;
    lockstep.exchange();
    // With no bound in sight a window ends when its steps are spent.
    if (edge.time === Infinity) edge = { time: Math.max(...this.clocks), round: 0 };
    const { flights: _flights, ...journal } = this.journal;
    const start = windows.at(-1)?.edge.time ?? 0;
    this.windows = [
      ...windows.slice(1 - WINDOWS_SHOWN),
      { number: this.windowCount + 1, start, edge, ...journal },
    ];
  }

  look(): ProtocolScene {
    const { legend, names, processorOf, lockstep, compiled } = this;
    const lists = names.map((): Appointment[] => []);
    for (const { kernel } of lockstep.stations) {
      for (const event of pendingEvents(kernel)) {
        if (!isAppointment(legend, event)) continue;
        const appointment = appointmentOf(legend, kernel, event);
        const own = this.lpOfNode(appointment.node);
        const lps = event.kind === EventKind.delivery ? this.reachedBy(event.source) : [own];
        for (const lp of lps) {
          if (lockstep.stations[processorOf[lp]].kernel !== kernel) continue;
          lists[lp].push(lp === own ? appointment : { ...appointment, deed: "sends" });
        }
      }
    }
    const isFresh = this.windowCount === 0;
    const tokens = lockstep.stations
      .map(({ kernel }) => kernel.tokens())
      .reduce(
        (sum, part) => sum.map((count, slot) => count + part[slot]),
        new Int32Array(compiled.tables.initial.length),
      );
    return {
      lps: lists.slice(0, MOST_LISTED.lps).flatMap((events, lp) =>
        processorOf[lp] === undefined
          ? []
          : {
              name: names[lp],
              processor: processorOf[lp],
              clock: this.clocks[lp],
              bound: (isFresh ? 0 : (events.at(0)?.time ?? Infinity)) + this.lookahead[lp],
              events: events.slice(0, MOST_LISTED.events),
              eventCount: events.length,
            },
      ),
      lpCount: names.length,
      names,
      processorOf,
      processors: lockstep.stations.length,
      windows: this.windows,
      isOver: this.isOver,
      tokens,
      flights: this.journal.flights,
    };
  }

  private blankJournal(): Journal {
    const { stations } = this.lockstep;
    return {
      marks: stations.map(() => []),
      counts: stations.map(() => 0),
      messages: [],
      flights: [],
      messageCount: 0,
    };
  }

  private lpOfNode(node: number): number {
    return this.lpOf[this.compiled.regions.ofNode[node]];
  }

  /** The LPs that a parcel brings something to. */
  private reachedBy(parcel: number): Set<number> {
    const { tables } = this.compiled;
    const record = tables.parcels.subarray(parcel * Parcel.size);
    const lps = new Set<number>();
    for (let move = record[Parcel.moves]; move < record[Parcel.movesEnd]; move += Move.size)
      lps.add(this.lpOf[regionOfMove(tables, move)]);
    return lps;
  }

  private observe({ core }: Kernel, processor: number, happening: Happening, index: number): void {
    const { legend, journal } = this;
    const time = core.now();
    const mark = (lp: number): void => {
      this.clocks[lp] = time;
      if (journal.counts[processor]++ < MOST_LISTED.marks) journal.marks[processor].push(time);
    };
    if (happening === Happening.fire) mark(this.lpOfNode(legend.modes[index].node));
    else if (happening === Happening.complete) mark(this.lpOfNode(legend.jobClasses[index].node));
    else if (happening === Happening.deliver) {
      for (const lp of this.reachedBy(index)) if (this.processorOf[lp] === processor) mark(lp);
    } else if (happening === Happening.send) {
      const sender = legend.senderOf(index);
      const from = this.lpOfNode(sender.node);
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
          ...flightsOf(sender, "ends").filter(({ place }) => this.lpOfNode(place) === to),
        );
      }
    }
  }
}

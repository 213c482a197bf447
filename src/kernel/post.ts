import { Mode, Parcel } from "../compile/tables.ts";
import type { Core } from "./core.ts";
import { Event, EventKind, phaseOfRound } from "./events.ts";
import { grown } from "./grow.ts";
import type { Routes, Send } from "./share.ts";

export enum Letter {
  parcel,
  ticket,
  count,
  size,
}

/** Carries parcels to the moment, and the worker, where they arrive. */
export class Post {
  /**
   * The parcels for this kernel's next round. They are most of the traffic in a net of race
   * transitions, and they skip the event list unless their order matters.
   */
  letters = new Int32Array(16 * Letter.size);
  lettersEnd = 0;
  orderedLetters = 0;
  private readonly core: Core;
  private readonly parcels: Int32Array;
  private readonly firstWorker: Int32Array;
  private readonly workers: Int32Array;
  private readonly sendAway: Send | undefined;

  constructor(core: Core, routes: Routes, sendAway: Send | undefined) {
    this.core = core;
    this.parcels = routes.parcels;
    this.firstWorker = routes.firstWorker;
    this.workers = routes.workers;
    this.sendAway = sendAway;
  }

  /** A parcel that takes no time arrives in the next round; any other in round 0 of its time. */
  send(parcel: number, count: number, time: number): void {
    const { parcels, sendAway } = this;
    const { clock, random, marking } = this.core;
    const round = time > clock.time ? 0 : clock.round + 1;
    const ticket = random.ticket(marking.modes[parcels[parcel + Parcel.mode] + Mode.index]);
    if (sendAway !== undefined) {
      const index = parcel / Parcel.size;
      for (let at = this.firstWorker[index]; at < this.firstWorker[index + 1]; at++) {
        sendAway(this.workers[at], time, round, parcel, ticket, count);
      }
      if (parcels[parcel + Parcel.moves] === parcels[parcel + Parcel.movesEnd]) return;
    }
    if (round === 0) this.receive(time, round, parcel, ticket, count);
    else {
      this.addLetter(parcel, ticket, count);
      this.orderedLetters += parcels[parcel + Parcel.ordered];
    }
  }

  /** Enters a parcel in the event list. */
  receive(time: number, round: number, parcel: number, ticket: number, count: number): void {
    const { events } = this.core;
    const event = events.create(EventKind.delivery, parcel, ticket);
    events.records[event + Event.phase] = phaseOfRound(round);
    events.records[event + Event.load] = count;
    events.schedule(event, time);
  }

  /** Makes the letters all arrivals of the clock's round, in the order of the event list. */
  gather(): void {
    const { clock, events } = this.core;
    const { time, round } = clock;
    const { letters } = this;
    for (let at = 0; at < this.lettersEnd; at += Letter.size) {
      const parcel = letters[at + Letter.parcel];
      this.receive(time, round, parcel, letters[at + Letter.ticket], letters[at + Letter.count]);
    }
    this.clearLetters();
    while (events.earliestTime() === time && events.earliestPhase() === phaseOfRound(round)) {
      const event = events.take();
      this.addLetter(events.records[event + Event.source], 0, events.records[event + Event.load]);
      events.release(event);
    }
  }

  clearLetters(): void {
    this.lettersEnd = 0;
    this.orderedLetters = 0;
  }

  private addLetter(parcel: number, ticket: number, count: number): void {
    const at = this.lettersEnd;
    if (at === this.letters.length) this.letters = grown(this.letters, 2 * at);
    const { letters } = this;
    letters[at + Letter.parcel] = parcel;
    letters[at + Letter.ticket] = ticket;
    letters[at + Letter.count] = count;
    this.lettersEnd = at + Letter.size;
  }
}

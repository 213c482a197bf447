import type { Tables } from "../compile/tables.ts";
import { LAST_ROUND, type Moment } from "../kernel/moment.ts";
import type { Mapping, Seed } from "../kernel/share.ts";
import { Mailboxes, mailboxBytes } from "./mailboxes.ts";
import { Station } from "./station.ts";

/** The window protocol in one thread, a window at a time, so that it can be watched. */
export class Lockstep {
  readonly stations: readonly Station[];

  constructor(tables: Tables, seed: Seed, mapping: Mapping, capacity: number) {
    const workers = mapping.lookahead.length;
    const memory = new ArrayBuffer(mailboxBytes(workers, capacity));
    const mailboxes = new Mailboxes(memory, workers, capacity);
    this.stations = mapping.lookahead.map(
      (_, worker) => new Station(tables, seed, mapping, worker, mailboxes),
    );
  }

  /** Hands over the messages that have been sent. */
  exchange(): void {
    for (const station of this.stations) station.post(0);
    for (const station of this.stations) station.collect(0);
  }

  /** Runs the next window and returns its edge, or undefined if nothing is left through `until`. */
  step(until: number, budget: number): Moment | undefined {
    const { stations } = this;
    this.exchange();
    if (stations.every(({ nextTime }) => nextTime > until || nextTime === Infinity))
      return undefined;
    const edge = stations.reduce(
      (least: Moment, { bound }) =>
        (bound.time - least.time || bound.round - least.round) < 0 ? { ...bound } : least,
      { time: until, round: LAST_ROUND },
    );
    for (const station of stations) station.work(edge, budget);
    return edge;
  }
}

import { LAST_ROUND, type Moment } from "../../kernel/moment.ts";
import { type Post, workersOf } from "../protocol.ts";
import { Mailboxes, mailboxBytes } from "./mailboxes.ts";
import { Station } from "./station.ts";

/** The window protocol in one thread, a window at a time, so that it can be watched. */
export class Lockstep {
  readonly stations: readonly Station[];

  private readonly halfStep: number;

  constructor(run: Omit<Post, "worker">, capacity: number) {
    const workers = workersOf(run.plan);
    this.halfStep = (run.plan.step ?? Infinity) / 2;
    const memory = new ArrayBuffer(mailboxBytes(workers, capacity));
    const mailboxes = new Mailboxes(memory, workers, capacity);
    this.stations = Array.from(
      { length: workers },
      (_, worker) => new Station({ ...run, worker }, mailboxes),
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
    const next = Math.min(...stations.map(({ nextTime }) => nextTime));
    if (next > until || next === Infinity) return undefined;
    const edge = stations.reduce(
      (least: Moment, { bound }) =>
        (bound.time - least.time || bound.round - least.round) < 0 ? { ...bound } : least,
      { time: Math.min(until, next + this.halfStep), round: LAST_ROUND },
    );
    for (const station of stations) station.work(edge, budget);
    return edge;
  }
}

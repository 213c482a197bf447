import { earlier } from "../../kernel/moment.ts";
import { type Post, workersOf } from "../protocol.ts";
import { Courier, channelBytes } from "./courier.ts";
import type { Party, PartyMaker, Report } from "./party.ts";

/**
 * The asynchronous workers of a run in one thread, a turn at a time, so that they can be watched or
 * held up at will.
 */
export class Rotation {
  readonly couriers: readonly Courier[];
  readonly parties: readonly Party[];

  constructor(run: Omit<Post, "worker">, makeParty: PartyMaker, capacity: number) {
    const workers = workersOf(run.plan);
    const memory = new ArrayBuffer(channelBytes(workers, capacity));
    this.couriers = Array.from(
      { length: workers },
      (_, worker) => new Courier(memory, worker, workers, capacity),
    );
    this.parties = this.couriers.map((courier, worker) => makeParty({ ...run, worker }, courier));
    for (const party of this.parties) party.open?.();
  }

  meet(wasStuck: boolean): Report {
    const { couriers, parties } = this;
    let reports: Report[];
    do {
      for (const courier of couriers) courier.flush();
      reports = parties.map((party) => party.report());
    } while (couriers.some(({ backlog }) => backlog > 0));
    const agreed: Report = {
      nextTime: Math.min(...reports.map(({ nextTime }) => nextTime)),
      moment: reports.map(({ moment }) => moment).reduce(earlier),
    };
    for (const party of parties) party.adjourn(agreed, wasStuck);
    return agreed;
  }

  /**
   * After a synchronisation: rolls back what is not committed, as at the end of a slice of a real
   * run.
   */
  commit(): void {
    for (const party of this.parties) {
      party.close?.();
      party.open?.();
    }
  }
}

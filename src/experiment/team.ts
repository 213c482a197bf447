import type { Remote } from "comlink";
import type { Seed } from "../kernel/share.ts";
import {
  addOverhead,
  type Overhead,
  type Plan,
  type Standing,
  workersOf,
} from "../parallel/protocol.ts";
import { commonsFor } from "../parallel/schemes.ts";
import { blame } from "./blame.ts";
import type { Point } from "./point.ts";
import type { Member, Pool } from "./pool.ts";
import type { Errand, SavedRun, Simulator, TalliedReading, Trip } from "./simulator.ts";

/** The workers of one run, seen as one simulator. */
export class Team {
  /** It changes when LPs move. */
  plan: Plan;
  private readonly members: readonly Member[];
  private standings: readonly Standing[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly point: Point,
    /** The team adds its own to this. */
    private readonly overhead: Overhead,
  ) {
    this.plan = point.placement;
    this.members = pool.take(workersOf(this.plan));
  }

  async load(seed: Seed, saved: SavedRun | undefined): Promise<void> {
    const {
      point: { compiled, survey },
      plan,
    } = this;
    const job = {
      tables: compiled.tables,
      instruments: survey.instruments,
      seed,
      plan,
      commons: commonsFor(plan),
      saved,
    };
    this.standings = [];
    await this.ask((simulator, worker) => simulator.load(job, worker));
  }

  /** Throws if the model is at fault. */
  async advance(errand: Errand): Promise<Trip> {
    const trips = await this.ask((simulator) => simulator.advance(errand));
    const [fault] = trips
      .flatMap(({ standing }) => standing.fault ?? [])
      .sort((a, b) => a.time - b.time);
    if (fault) throw blame(this.point.compiled, fault, fault.time);
    this.account(trips.map(({ standing }) => standing));
    const [first] = trips;
    return {
      ...first,
      readings: first.readings.map((_, mark) =>
        joined(trips.map(({ readings }) => readings[mark])),
      ),
      dumped: trips.flatMap(({ dumped }) => dumped),
      passageTime: Math.min(...trips.map(({ passageTime }) => passageTime)),
    };
  }

  async read(time: number): Promise<TalliedReading> {
    return joined(await this.ask((simulator) => simulator.read(time)));
  }

  async tokens(): Promise<Int32Array> {
    return sum(await this.ask((simulator) => simulator.tokens()));
  }

  /** It must have done everything up to `time`. */
  async save(time: number): Promise<SavedRun> {
    const parts = await this.ask((simulator) => simulator.save());
    const instruments = new Map(parts.flatMap((part) => [...part.instruments]));
    return { time, kernels: parts.map(({ kernel }) => kernel), instruments };
  }

  disband(): void {
    this.pool.giveBack(this.members);
  }

  private account(standings: readonly Standing[]): void {
    this.members.forEach((member, worker) => {
      const [before, now] = [this.standings.at(worker), standings[worker]];
      member.working += now.spent.working - (before?.spent.working ?? 0);
      member.messaging += now.spent.messaging - (before?.spent.messaging ?? 0);
      addOverhead(this.overhead, now.overhead);
      if (before) addOverhead(this.overhead, before.overhead, -1);
    });
    this.standings = standings;
  }

  private ask<T>(call: (simulator: Remote<Simulator>, worker: number) => Promise<T>): Promise<T[]> {
    return this.pool.guard(() =>
      Promise.all(this.members.map(({ simulator }, worker) => call(simulator, worker))),
    );
  }
}

/** Only one worker has anything but 0 in each place, so the sums are exact. */
function sum<T extends Int32Array | Float64Array>([total, ...others]: T[]): T {
  for (const other of others) for (let at = 0; at < total.length; at++) total[at] += other[at];
  return total;
}

function joined(parts: readonly TalliedReading[]): TalliedReading {
  const tallies = parts[0].tallies && new Map(parts.flatMap((part) => [...(part.tallies ?? [])]));
  return { time: parts[0].time, totals: sum(parts.map(({ totals }) => totals)), tallies };
}

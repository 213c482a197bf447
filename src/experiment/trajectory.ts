import { workersOf } from "../parallel/protocol.ts";
import { difference, type Reading } from "../stats/estimates.ts";
import { mergeTallies, type Tally } from "../stats/tally.ts";
import { type Deadlock, markedPlaces } from "./findings.ts";
import { CHECKPOINT_MILLISECONDS, type Lab, PATIENCE, Pacer } from "./lab.ts";
import type { Point } from "./point.ts";
import { UsageError } from "./settings.ts";
import type { Mark, SavedRun, TalliedReading, Trip } from "./simulator.ts";
import { countEvents } from "./totals.ts";
import { Voyage } from "./voyage.ts";

/** All that is kept of a run, in memory that does not grow with its length. */
export interface Track {
  /** Reading i is taken at the origin plus i steps. The step is a power of two. */
  step: number;
  readings: Reading[];
  /** The tallies of the stretches before the present one, which starts at `talliedFrom`. */
  epochs: readonly { readonly from: number; readonly tallies: Map<number, Tally> }[];
  talliedFrom: number;
  /** The stopping rule's own notes. */
  met: string | undefined;
  saved: SavedRun | undefined;
}

export interface Course {
  /** The most cells that the readings divide the run into. */
  readonly cells: number;
  /** Readings start at a fixed warm-up, or at 0. */
  readonly warmup: number | "auto";
  readonly regeneration?: Int32Array;
}

/** Where a run has come to. */
export interface Halt {
  readonly last: TalliedReading;
  readonly why: "horizon" | "deadlock" | "stopped";
  readonly deadlock?: Deadlock;
  /** In a deadlock: the counts in the slots. */
  readonly tokens?: Int32Array;
}

/** Readings take about this many numbers in all, so a large net gets fewer of them. */
const NUMBERS_KEPT = 2 ** 22;
const LEAST_CELLS = 16;
/** Roughly. It times the first checkpoint; later ones go by what the last one took. */
const NUMBERS_SAVED_PER_MILLISECOND = 10_000;
/** How often the load of the workers is looked at. */
const REVIEW_MILLISECONDS = 400;

export function cellsFor(point: Point, most: number): number {
  const affordable = 2 ** Math.floor(Math.log2(NUMBERS_KEPT / point.survey.instruments.totals));
  return Math.max(LEAST_CELLS, Math.min(most, affordable));
}

export function powerOfTwoFrom(value: number): number {
  const power = 2 ** Math.floor(Math.log2(value));
  return power < value ? 2 * power : power;
}

/**
 * A run with readings on a grid of model times. The grid depends on the horizon alone, and a
 * coarser one is part of every finer one, so a run that is extended equals one that was long at once.
 */
export class Trajectory extends Voyage {
  readonly track: Track;
  readonly origin: number;
  /** Called now and then while it runs, with a reading that is right to within a window. */
  onGlimpse: ((halt: Halt) => void) | undefined;
  private readonly saves: Pacer;
  private readonly reviews = new Pacer(REVIEW_MILLISECONDS);
  private reviewed: Reading | undefined;
  /** Everything up to here has been done. */
  private time: number;

  constructor(
    lab: Lab,
    point: Point,
    replication: number,
    readonly course: Course,
  ) {
    super(lab, point, replication);
    const saving = (course.cells * point.survey.instruments.totals) / NUMBERS_SAVED_PER_MILLISECOND;
    this.saves = new Pacer(
      CHECKPOINT_MILLISECONDS,
      Math.max(CHECKPOINT_MILLISECONDS, PATIENCE * saving),
    );
    this.origin = course.warmup === "auto" ? 0 : course.warmup;
    const readings = this.origin === 0 && !course.regeneration ? [this.start()] : [];
    const fresh: Track = {
      step: 0,
      readings,
      epochs: [],
      talliedFrom: 0,
      met: undefined,
      saved: undefined,
    };
    this.track = { ...((lab.journal.get(this.journalKey) as Track | undefined) ?? fresh) };
    this.time = this.track.saved?.time ?? 0;
  }

  get resumedAt(): number {
    return this.track.saved?.time ?? 0;
  }

  /** The reading before anything has happened. */
  start(): Reading {
    return { time: 0, totals: new Float64Array(this.point.survey.instruments.totals) };
  }

  override load(): Promise<void> {
    return super.load(this.track.saved);
  }

  async reach(horizon: number): Promise<Halt> {
    const { lab, track } = this;
    if (horizon < this.time) {
      throw new UsageError(
        `The checkpoint is at time ${this.time} already, which is past ${horizon}.`,
      );
    }
    const step = powerOfTwoFrom((horizon - this.origin) / this.course.cells);
    for (track.step ||= step; track.step < step; track.step *= 2) {
      track.readings = track.readings.filter((_, index) => index % 2 === 0);
    }
    for (;;) {
      const { arrived, standing } = await this.go(horizon);
      if (arrived)
        return standing.nextTime === Infinity
          ? this.deadlock(standing.clock)
          : this.halt(horizon, "horizon");
      if (lab.isStopped) return this.halt(await this.cut(standing.clock), "stopped");
      if (lab.keepsCheckpoints && this.saves.isDue) {
        await this.saves.run(() => this.cut(standing.clock).then(() => this.save()));
        await lab.checkpoint();
      }
      if (workersOf(this.team.plan) > 1 && this.reviews.isDue)
        await this.reviews.run(() => this.review(standing.clock));
      if (lab.watcher.onUpdate && (lab.updates.isDue || lab.control.state === "paused")) {
        await lab.updates.run(async () => {
          const last = await this.read(Math.max(this.time, standing.clock));
          this.onGlimpse?.({ last, why: "stopped" });
        });
      }
      if (lab.control.state === "paused" && lab.shown === this && lab.watcher.onStandstill) {
        const saved = await this.team.save(await this.cut(standing.clock));
        lab.watcher.onStandstill({ set: this.point.set, saved });
      }
      await lab.whilePaused();
    }
  }

  /** By number, over the stretches that start no earlier than `from`. */
  talliesSince(from: number, { last }: Halt): Map<number, Tally> {
    const epochs = this.track.epochs.filter((epoch) => epoch.from >= from);
    const all = [...epochs.map(({ tallies }) => tallies), last.tallies];
    const numbers = [...(last.tallies?.keys() ?? [])];
    return new Map(
      numbers.map((number) => [
        number,
        mergeTallies(all.flatMap((each) => each?.get(number) ?? [])),
      ]),
    );
  }

  /** Ends it. With `keep`, a checkpoint holds its state, from which it can go on or be extended. */
  async finish(keep: boolean): Promise<void> {
    if (keep && this.lab.keepsCheckpoints) await this.save();
    else this.lab.journal.delete(this.journalKey);
    this.end();
  }

  private get journalKey(): string {
    return `run ${this.key}`;
  }

  private async go(until: number, milliseconds?: number): Promise<Trip> {
    const { track, course, origin } = this;
    const marks: Mark[] = [];
    for (let index = track.readings.length; origin + index * track.step <= until; index++) {
      // With an automatic warm-up the tallies restart at each doubling, and the early ones are dropped.
      const restart =
        course.warmup === "auto" ? (index & (index - 1)) === 0 : index === 0 && origin > 0;
      marks.push({ time: origin + index * track.step, restart });
    }
    const trip = await this.advance(
      { marks, until, regeneration: course.regeneration },
      milliseconds,
    );
    track.readings = [
      ...track.readings,
      ...trip.readings.map(({ time, totals }) => ({ time, totals })),
    ];
    for (const { time, tallies } of trip.readings) {
      this.time = Math.max(this.time, time);
      if (!tallies) continue;
      track.epochs = [...track.epochs, { from: track.talliedFrom, tallies }];
      track.talliedFrom = time;
    }
    return trip;
  }

  /** Brings all workers to the same time, between events, and returns it. */
  private async cut(clock: number): Promise<number> {
    const time = Math.max(this.time, clock);
    await this.go(time, Infinity);
    this.time = time;
    return time;
  }

  /** Moves LPs between workers if the load has drifted since the last look (Nicol and Mao). */
  private async review(clock: number): Promise<void> {
    const { team, point } = this;
    const now = await team.read(Math.max(this.time, clock));
    const better = point.placer.replace(team.plan, difference(this.reviewed ?? this.start(), now));
    this.reviewed = now;
    if (!better) return;
    const saved = await team.save(await this.cut(clock));
    team.plan = better.plan;
    this.lab.migrations += better.moved;
    await super.load(saved);
  }

  private async save(): Promise<void> {
    this.lab.journal.set(this.journalKey, {
      ...this.track,
      saved: await this.team.save(this.time),
    });
  }

  private async read(time: number): Promise<TalliedReading> {
    const reading = await this.team.read(time);
    this.lab.events.set(this.key, countEvents(this.point.compiled, reading.totals));
    return reading;
  }

  private async halt(time: number, why: Halt["why"]): Promise<Halt> {
    this.time = time;
    return { last: await this.read(time), why };
  }

  private async deadlock(time: number): Promise<Halt> {
    const tokens = await this.team.tokens();
    const deadlock = { time, marking: markedPlaces(this.point.compiled, tokens) };
    return { ...(await this.halt(time, "deadlock")), deadlock, tokens };
  }
}

import { workersOf } from "../../parallel/protocol.ts";
import { difference, type Reading } from "../../stats/estimates.ts";
import { mergeTallies, type Tally } from "../../stats/tally.ts";
import { countEvents } from "../collectors/totals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { type Deadlock, markedPlaces } from "../results/findings.ts";
import { UsageError } from "../settings/settings.ts";
import type { AdvanceResult, ReadingTime, SavedRun, TalliedReading } from "../workers/simulator.ts";
import { CHECKPOINT_MILLISECONDS, type ExperimentContext } from "./context.ts";
import { PeriodicTask, WAIT_FACTOR } from "./periodic-task.ts";
import { Replication } from "./replication.ts";

/** All that is kept of a run, in memory that does not grow with its length. */
export interface TrajectoryRecord {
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

export interface ReadingGrid {
  /** The most cells that the readings divide the run into. */
  readonly cells: number;
  /** Readings start at a fixed warm-up, or at 0. */
  readonly warmup: number | "auto";
  readonly regeneration?: Int32Array;
}

/** Where a run has stopped for now, and why. */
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

export function cellsFor(point: DesignPoint, most: number): number {
  const affordable =
    2 ** Math.floor(Math.log2(NUMBERS_KEPT / point.resultLayout.collectorPlan.totals));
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
export class Trajectory extends Replication {
  readonly record: TrajectoryRecord;
  readonly origin: number;
  /** Called now and then while it runs, with a reading that is right to within a window. */
  onInterim: ((halt: Halt) => void) | undefined;
  private readonly saves: PeriodicTask;
  private readonly reviews = new PeriodicTask(REVIEW_MILLISECONDS);
  private reviewed: Reading | undefined;
  /** Everything up to here has been done. */
  private time: number;

  constructor(
    context: ExperimentContext,
    point: DesignPoint,
    replication: number,
    readonly grid: ReadingGrid,
  ) {
    super(context, point, replication);
    const saving =
      (grid.cells * point.resultLayout.collectorPlan.totals) / NUMBERS_SAVED_PER_MILLISECOND;
    this.saves = new PeriodicTask(
      CHECKPOINT_MILLISECONDS,
      Math.max(CHECKPOINT_MILLISECONDS, WAIT_FACTOR * saving),
    );
    this.origin = grid.warmup === "auto" ? 0 : grid.warmup;
    const readings = this.origin === 0 && !grid.regeneration ? [this.start()] : [];
    const fresh: TrajectoryRecord = {
      step: 0,
      readings,
      epochs: [],
      talliedFrom: 0,
      met: undefined,
      saved: undefined,
    };
    this.record = {
      ...((context.journal.get(this.journalKey) as TrajectoryRecord | undefined) ?? fresh),
    };
    this.time = this.record.saved?.time ?? 0;
  }

  get resumedAt(): number {
    return this.record.saved?.time ?? 0;
  }

  /** The reading before anything has happened. */
  start(): Reading {
    return { time: 0, totals: new Float64Array(this.point.resultLayout.collectorPlan.totals) };
  }

  override load(): Promise<void> {
    return super.load(this.record.saved);
  }

  async reach(horizon: number): Promise<Halt> {
    const { context, record } = this;
    if (horizon < this.time) {
      throw new UsageError(
        `The checkpoint is at time ${this.time} already, which is past ${horizon}.`,
      );
    }
    const step = powerOfTwoFrom((horizon - this.origin) / this.grid.cells);
    for (record.step ||= step; record.step < step; record.step *= 2) {
      record.readings = record.readings.filter((_, index) => index % 2 === 0);
    }
    for (;;) {
      const { arrived, workerStatus } = await this.advanceWithReadings(horizon);
      if (arrived)
        return workerStatus.nextTime === Infinity
          ? this.deadlock(workerStatus.clock)
          : this.halt(horizon, "horizon");
      if (context.isStopped)
        return this.halt(await this.synchronise(workerStatus.clock), "stopped");
      if (context.keepsCheckpoints && this.saves.isDue) {
        await this.saves.run(() => this.synchronise(workerStatus.clock).then(() => this.save()));
        await context.checkpoint();
      }
      if (workersOf(this.group.plan) > 1 && this.reviews.isDue)
        await this.reviews.run(() => this.rebalance(workerStatus.clock));
      if (
        context.watcher.onUpdate &&
        (context.updates.isDue || context.control.state === "paused")
      ) {
        await context.updates.run(async () => {
          const last = await this.read(Math.max(this.time, workerStatus.clock));
          this.onInterim?.({ last, why: "stopped" });
        });
      }
      if (
        context.control.state === "paused" &&
        context.shown === this &&
        context.watcher.onPaused
      ) {
        const saved = await this.group.save(await this.synchronise(workerStatus.clock));
        context.watcher.onPaused({ set: this.point.set, saved });
      }
      await context.whilePaused();
    }
  }

  /** By number, over the stretches that start no earlier than `from`. */
  talliesSince(from: number, { last }: Halt): Map<number, Tally> {
    const epochs = this.record.epochs.filter((epoch) => epoch.from >= from);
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
    if (keep && this.context.keepsCheckpoints) await this.save();
    else this.context.journal.delete(this.journalKey);
    this.end();
  }

  private get journalKey(): string {
    return `run ${this.key}`;
  }

  private async advanceWithReadings(until: number, milliseconds?: number): Promise<AdvanceResult> {
    const { record, grid, origin } = this;
    const readingTimes: ReadingTime[] = [];
    for (let index = record.readings.length; origin + index * record.step <= until; index++) {
      // With an automatic warm-up the tallies restart at each doubling, and the early ones are dropped.
      const restart =
        grid.warmup === "auto" ? (index & (index - 1)) === 0 : index === 0 && origin > 0;
      readingTimes.push({ time: origin + index * record.step, restart });
    }
    const result = await this.advance(
      { readingTimes, until, regeneration: grid.regeneration },
      milliseconds,
    );
    record.readings = [
      ...record.readings,
      ...result.readings.map(({ time, totals }) => ({ time, totals })),
    ];
    for (const { time, tallies } of result.readings) {
      this.time = Math.max(this.time, time);
      if (!tallies) continue;
      record.epochs = [...record.epochs, { from: record.talliedFrom, tallies }];
      record.talliedFrom = time;
    }
    return result;
  }

  /** Brings all workers to the same time, between events, and returns it. */
  private async synchronise(clock: number): Promise<number> {
    const time = Math.max(this.time, clock);
    await this.advanceWithReadings(time, Infinity);
    this.time = time;
    return time;
  }

  /** Moves LPs between workers if the load has drifted since the last look (Nicol and Mao). */
  private async rebalance(clock: number): Promise<void> {
    const { group, point } = this;
    const now = await group.read(Math.max(this.time, clock));
    const better = point.placer.remap(group.plan, difference(this.reviewed ?? this.start(), now));
    this.reviewed = now;
    if (!better) return;
    const saved = await group.save(await this.synchronise(clock));
    group.plan = better.plan;
    this.context.migrations += better.moved;
    await super.load(saved);
  }

  private async save(): Promise<void> {
    this.context.journal.set(this.journalKey, {
      ...this.record,
      saved: await this.group.save(this.time),
    });
  }

  private async read(time: number): Promise<TalliedReading> {
    const reading = await this.group.read(time);
    this.context.events.set(this.key, countEvents(this.point.compiled, reading.totals));
    return reading;
  }

  private async halt(time: number, why: Halt["why"]): Promise<Halt> {
    this.time = time;
    return { last: await this.read(time), why };
  }

  private async deadlock(time: number): Promise<Halt> {
    const tokens = await this.group.tokens();
    const deadlock = { time, marking: markedPlaces(this.point.compiled, tokens) };
    return { ...(await this.halt(time, "deadlock")), deadlock, tokens };
  }
}

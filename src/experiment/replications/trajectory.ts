import { type Plan, workersOf } from "../../parallel/protocol.ts";
import { difference, type Reading } from "../../stats/estimates.ts";
import { mergeByNumber, type Tally, tallyWithout } from "../../stats/tally.ts";
import { countEvents } from "../collectors/totals.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import { type Deadlock, markedPlaces } from "../results/findings.ts";
import { percentileTallies } from "../results/percentiles.ts";
import { UsageError } from "../settings/settings.ts";
import type { AdvanceResult, FullReading, ReadingTime, SavedRun } from "../workers/loaded-run.ts";
import type { PooledWorker } from "../workers/pool.ts";
import type { SharedWorkers } from "../workers/worker-group.ts";
import type { ExperimentContext } from "./context.ts";
import { PeriodicTask } from "./periodic-task.ts";
import { Replication } from "./replication.ts";
import { type Slice, WorkerTuner } from "./worker-tuner.ts";

/** All that is kept of a run, in memory that does not grow with its length. */
export interface TrajectoryRecord {
  /** Reading i is taken at the origin plus i steps. The step is a power of two. */
  step: number;
  readings: Reading[];
  /** The tallies of the stretches before the present one, which starts at `talliedFrom`. */
  epochs: readonly { readonly from: number; readonly tallies: Map<number, Tally> }[];
  talliedFrom: number;
  /** The tallies that percentiles come from, from the start of the run up to some of the readings. */
  snapshots?: readonly {
    readonly index: number;
    readonly time: number;
    readonly tallies: Map<number, Tally>;
  }[];
  /** The stopping rule's own notes: the goal that its last check found met, and the length at which that goal has its last check. */
  met: string | undefined;
  lastCheck?: { readonly goal: string; readonly length: number };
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
  readonly last: FullReading;
  readonly why: "horizon" | "deadlock" | "stopped";
  readonly deadlock?: Deadlock;
  /** In a deadlock: the counts in the slots. */
  readonly tokens?: Int32Array;
}

/** Readings take about this many numbers in all, so a large net gets fewer of them. */
const NUMBERS_KEPT = 2 ** 22;
const LEAST_CELLS = 16;
const MOST_SNAPSHOTS = 32;
/** How often the load of the workers is looked at. */
const REVIEW_MILLISECONDS = 400;

export function cellsFor(point: DesignPoint, most: number): number {
  const affordable =
    2 **
    Math.floor(Math.log2(NUMBERS_KEPT / (point.runs * point.resultLayout.collectorPlan.totals)));
  return Math.max(LEAST_CELLS, Math.min(most, affordable));
}

/** The reading before anything has happened. */
export function startOf({ resultLayout }: DesignPoint): Reading {
  return { time: 0, totals: new Float64Array(resultLayout.collectorPlan.totals) };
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
  private readonly reviews = new PeriodicTask(REVIEW_MILLISECONDS);
  /** The last time that the load was even, or LPs moved. */
  private even: { readonly reading: Reading; readonly at: number } | undefined;
  private loadMilliseconds = 0;
  /** Everything up to here has been done. */
  private time: number;
  /** The latest time at which any worker has done something. */
  private clock = 0;
  /** It has done all up to `time`, and nothing since. */
  private isHalted = false;
  private readonly tuner: WorkerTuner | undefined;
  /** By their number of workers: the plans that it has had. */
  private readonly plans = new Map<number, Plan>();
  private readonly percentileTallies: readonly number[];

  constructor(
    context: ExperimentContext,
    point: DesignPoint,
    replication: number,
    readonly grid: ReadingGrid,
    shared?: SharedWorkers,
  ) {
    super(context, point, replication, shared);
    this.percentileTallies = percentileTallies(point.resultLayout.rows);
    // Runs that take turns on their workers cannot be timed apart.
    const isTuned = point.placement.isTuned && point.groups === point.runs;
    if (isTuned) {
      const sideBySide = context.concurrency * point.groups;
      this.tuner = new WorkerTuner(
        workersOf(point.placement),
        () => context.freeCores() / sideBySide,
        context.watcher.onFrame !== undefined,
      );
      this.group.plan = this.planFor(this.tuner.workers);
    }
    this.origin = grid.warmup === "auto" ? 0 : grid.warmup;
    const readings = this.origin === 0 && !grid.regeneration ? [startOf(point)] : [];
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

  override async load(): Promise<void> {
    const { saved } = this.record;
    await super.load(saved);
    // A move saves the run as well.
    this.loadMilliseconds = 2 * this.group.loadMilliseconds;
    this.even = { reading: startOf(this.point), at: performance.now() };
    if (saved)
      this.context.countResumed(
        countEvents(this.point.compiled, (await this.read(saved.time)).totals),
      );
  }

  /** Coarsens the grid for a horizon. */
  aimAt(horizon: number): void {
    const { record } = this;
    if (horizon < this.time) {
      throw new UsageError(
        `The checkpoint is at time ${this.time} already, which is past ${horizon}.`,
      );
    }
    const step = powerOfTwoFrom((horizon - this.origin) / this.grid.cells);
    for (record.step ||= step; record.step < step; record.step *= 2) {
      record.readings = record.readings.filter((_, index) => index % 2 === 0);
      record.snapshots = record.snapshots?.flatMap(({ index, ...snapshot }) =>
        index % (2 * this.snapshotStride) === 0 ? { index: index / 2, ...snapshot } : [],
      );
    }
  }

  /** Works for about so long. Gives undefined if it has not come to the horizon or a deadlock. */
  async advanceTowards(horizon: number, milliseconds: number): Promise<Halt | undefined> {
    this.isHalted = false;
    const before = {
      at: performance.now(),
      clock: Math.max(this.time, this.clock),
      working: this.group.working,
    };
    const { arrived, workerStatus } = await this.advanceWithReadings(horizon, milliseconds);
    this.clock = workerStatus.clock;
    if (arrived)
      return workerStatus.nextTime === Infinity ? this.deadlock() : this.halt(horizon, "horizon");
    if (this.tuner && this.context.control.pace === Infinity) {
      const slice = {
        milliseconds: performance.now() - before.at,
        covered: this.clock - before.clock,
        working: this.group.working - before.working,
      };
      await this.tune(this.tuner, slice, horizon);
    }
    if (workersOf(this.group.plan) > 1 && this.reviews.isDue)
      await this.reviews.run(() => this.rebalance());
    return undefined;
  }

  /** Halts it where it is. It can go on from there. */
  async stop(): Promise<Halt> {
    return this.halt(await this.synchronise(), "stopped");
  }

  /** A reading that is right to within a window, and does not hold the workers up. */
  async interim(): Promise<Halt> {
    return { last: await this.read(Math.max(this.time, this.clock)), why: "stopped" };
  }

  /** Its state where it is. */
  async capture(): Promise<SavedRun> {
    return this.group.save(await this.synchronise());
  }

  async moveTo(members: readonly PooledWorker[]): Promise<void> {
    const saved = await this.capture();
    this.group.moveTo(members);
    await super.load(saved);
  }

  /** Its entry for the journal. */
  async entry(): Promise<[string, TrajectoryRecord]> {
    const saved = await this.capture();
    return [this.journalKey, { ...this.record, saved }];
  }

  /** By number, over the stretches that start no earlier than `from`. */
  talliesSince(from: number, { last }: Halt): Map<number, Tally> {
    const epochs = this.record.epochs.filter((epoch) => epoch.from >= from);
    const all = [...epochs.map(({ tallies }) => tallies), last.tallies];
    return mergeByNumber([...(last.tallies?.keys() ?? [])], all);
  }

  /** The tallies that percentiles come from, over at most so many consecutive sections from `from` on. */
  sectionsSince(from: number, halt: Halt, most: number): Map<number, Tally>[] {
    const snapshots = (this.record.snapshots ?? []).filter(
      ({ time }) => time >= from && time < halt.last.time,
    );
    const count = Math.min(most, snapshots.length);
    const edges = [
      ...Array.from(
        { length: count },
        (_, at) => snapshots[Math.floor((at * snapshots.length) / count)].tallies,
      ),
      this.cumulative(halt.last.tallies),
    ];
    return edges
      .slice(1)
      .map(
        (tallies, at) =>
          new Map(
            [...tallies].map(([number, tally]) => [
              number,
              tallyWithout(tally, edges[at].get(number)),
            ]),
          ),
      );
  }

  get journalKey(): string {
    return `run ${this.key}`;
  }

  private get snapshotStride(): number {
    return Math.max(1, this.grid.cells / MOST_SNAPSHOTS);
  }

  /** From the start of the run, given the tallies of the present stretch. */
  private cumulative(present: ReadonlyMap<number, Tally> | undefined): Map<number, Tally> {
    const all = [...this.record.epochs.map(({ tallies }) => tallies), present];
    return mergeByNumber(this.percentileTallies, all);
  }

  private async advanceWithReadings(until: number, milliseconds?: number): Promise<AdvanceResult> {
    const { record, grid, origin } = this;
    const readingTimes: ReadingTime[] = [];
    for (let index = record.readings.length; origin + index * record.step <= until; index++) {
      // With an automatic warm-up the tallies restart at each doubling, and the early ones are dropped.
      const restart =
        grid.warmup === "auto" ? (index & (index - 1)) === 0 : index === 0 && origin > 0;
      const tallied = this.percentileTallies.length > 0 && index % this.snapshotStride === 0;
      readingTimes.push({ time: origin + index * record.step, restart, tallied });
    }
    const result = await this.advance(
      { readingTimes, until, regeneration: grid.regeneration },
      milliseconds,
    );
    const first = record.readings.length;
    record.readings = [
      ...record.readings,
      ...result.readings.map(({ time, totals }) => ({ time, totals })),
    ];
    result.readings.forEach(({ time, tallies }, at) => {
      const { restart, tallied } = readingTimes[at];
      this.time = Math.max(this.time, time);
      if (tallied) {
        const snapshot = { index: first + at, time, tallies: this.cumulative(tallies) };
        record.snapshots = [...(record.snapshots ?? []), snapshot];
      }
      if (!restart || !tallies) return;
      record.epochs = [...record.epochs, { from: record.talliedFrom, tallies }];
      record.talliedFrom = time;
    });
    return result;
  }

  /** Brings all workers to the same time, between events, and returns it. */
  private async synchronise(): Promise<number> {
    if (this.isHalted) return this.time;
    const time = Math.max(this.time, this.clock);
    await this.advanceWithReadings(time, Infinity);
    this.time = time;
    return this.time;
  }

  /** Moves LPs between workers once the drift of the load has cost as much as a move does (Nicol and Mao). */
  private async rebalance(): Promise<void> {
    const { group, point, even } = this;
    if (!even) return;
    const now = await group.read(Math.max(this.time, this.clock));
    const better = point.placer.remap(group.plan, difference(even.reading, now));
    if (better && better.relief * (performance.now() - even.at) < this.loadMilliseconds) return;
    this.even = { reading: now, at: performance.now() };
    if (!better) return;
    this.context.migrations += better.moved;
    await this.changePlan(better.plan);
  }

  private planFor(workers: number): Plan {
    const { group, plans, point } = this;
    plans.set(workersOf(group.plan), group.plan);
    return plans.get(workers) ?? point.placer.narrowed(point.placement, workers);
  }

  /** Lets the tuner know of a slice, and goes over to the number of workers that it then wants. */
  private async tune(tuner: WorkerTuner, slice: Slice, horizon: number): Promise<void> {
    const workers = workersOf(this.group.plan);
    if (workers < workersOf(this.point.placement))
      this.context.onFewerWorkers += slice.milliseconds;
    // A run without a set length goes on beyond its next check.
    const left = (this.point.settings.until ?? 2 * horizon) - this.clock;
    tuner.note(slice, left, this.loadMilliseconds);
    if (tuner.workers !== workers) await this.changePlan(this.planFor(tuner.workers));
  }

  private async changePlan(plan: Plan): Promise<void> {
    const start = performance.now();
    const saved = await this.capture();
    this.group.plan = plan;
    await super.load(saved);
    this.loadMilliseconds = performance.now() - start;
  }

  private async read(time: number): Promise<FullReading> {
    const reading = await this.group.read(time);
    this.context.events.set(this.key, countEvents(this.point.compiled, reading.totals));
    return reading;
  }

  private async halt(time: number, why: Halt["why"]): Promise<Halt> {
    this.time = time;
    this.isHalted = true;
    return { last: await this.read(time), why };
  }

  private async deadlock(): Promise<Halt> {
    const time = this.clock;
    const { tokens } = await this.group.counts();
    const deadlock = { time, marking: markedPlaces(this.point.compiled, tokens) };
    return { ...(await this.halt(time, "deadlock")), deadlock, tokens };
  }
}

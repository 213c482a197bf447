import { noOverhead } from "../../parallel/protocol.ts";
import { type EventCounts, sumEvents } from "../collectors/totals.ts";
import type { RunReport } from "../results/results.ts";
import type { Host } from "../workers/host.ts";
import { Pool } from "../workers/pool.ts";
import type { Control } from "./control.ts";
import { PeriodicTask } from "./periodic-task.ts";
import type { Watcher } from "./watcher.ts";

/** Part `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** What an experiment has done, by key: the outcomes of its tasks, and the state of runs under way. */
export type Journal = Map<string, unknown>;

export interface ContextOptions {
  readonly control: Control;
  readonly watcher: Watcher;
  /** How many runs go side by side. */
  readonly concurrency: number;
  readonly journal: Journal;
  readonly shard: Shard | undefined;
  /** Keeps the journal safe. */
  readonly checkpoint: (() => Promise<void>) | undefined;
}

const UPDATE_MILLISECONDS = 100;
const FRAME_WAIT_FACTOR = 10;
const FLUENT_MILLISECONDS = 25;
const FLUENT_SLOTS = 25_000;
const LONGEST_FRAME_MILLISECONDS = 1000;
export const CHECKPOINT_MILLISECONDS = 1000;

/** What the runs of one experiment share: workers, the user's control, the journal, and counts of events and time. */
export class ExperimentContext {
  readonly pool: Pool;
  readonly control: Control;
  readonly watcher: Watcher;
  readonly journal: Journal;
  readonly updates = new PeriodicTask(UPDATE_MILLISECONDS, 0);
  readonly frames = new PeriodicTask(0, 0, FRAME_WAIT_FACTOR);
  /** By run: its events so far. */
  readonly events = new Map<string, EventCounts>();
  readonly overhead = noOverhead();
  readonly freeCores: () => number;
  /** How often an LP or a loose region has moved to another worker. */
  migrations = 0;
  /** The milliseconds for which runs have used fewer workers than they were given. */
  onFewerWorkers = 0;
  /** The run whose marking is shown. */
  shown: object | undefined;
  private readonly checkpoints = new PeriodicTask(CHECKPOINT_MILLISECONDS);
  private readonly queue: (() => void)[] = [];
  private readonly cores: number;
  /** The keys that the journal came with, until their outcomes are asked for. */
  private readonly resumedKeys: Set<string>;
  private resumedEvents = 0;
  private vacancies: number;
  private busy = 0;
  private busySince = 0;
  private milliseconds = 0;
  private idleSince: number | undefined;

  constructor(
    host: Host,
    private readonly options: ContextOptions,
  ) {
    this.pool = new Pool(host);
    this.cores = host.cores;
    this.freeCores = host.freeCores ?? (() => Infinity);
    this.control = options.control;
    this.watcher = options.watcher;
    this.journal = options.journal;
    this.resumedKeys = new Set(options.journal.keys());
    this.vacancies = options.concurrency;
  }

  get isStopped(): boolean {
    return this.control.state === "stopped";
  }

  get concurrency(): number {
    return this.options.concurrency;
  }

  get keepsCheckpoints(): boolean {
    return this.options.checkpoint !== undefined;
  }

  /** Whether a task is this shard's, and has no outcome yet. */
  isToDo(key: string, number: number): boolean {
    const { shard } = this.options;
    return !this.journal.has(key) && (!shard || number % shard.count === shard.index - 1);
  }

  /**
   * Does one of the tasks that the experiment is divided into, unless the journal has its outcome.
   * Gives undefined for one that is another shard's, or that is stopped before it has an outcome.
   * `work` calls `finish` if its outcome is final.
   */
  async task<T extends EventCounts>(
    key: string,
    number: number,
    work: (finish: (outcome: T) => void) => Promise<T | undefined>,
  ): Promise<T | undefined> {
    if (this.resumedKeys.delete(key)) this.countResumed(this.journal.get(key) as T);
    if (this.journal.has(key)) return this.journal.get(key) as T;
    if (!this.isToDo(key, number)) return undefined;
    if (this.vacancies === 0) await new Promise<void>((resolve) => this.queue.push(resolve));
    else this.vacancies--;
    try {
      await this.whilePaused();
      if (this.isStopped) return undefined;
      const outcome = await work((final) => this.journal.set(key, final));
      await this.checkpoint();
      return outcome;
    } finally {
      const next = this.queue.shift();
      if (next) next();
      else this.vacancies++;
    }
  }

  /**
   * Drawing costs the more, the larger the net. With no core to spare it also holds up a worker, and at
   * a barrier all the others with it, so the watcher is then shown less. A split run is there to be
   * seen, and keeps a frame for every second slice unless it is very large.
   */
  setFrameRate(slots: number, groups: number, workersEach: number): void {
    const isCrowded = groups * workersEach * this.concurrency >= this.cores;
    const fluent = Math.max(FLUENT_MILLISECONDS, (slots - FLUENT_SLOTS) / 25);
    const sparing = isCrowded ? 150 + slots / 4 : slots / 30;
    const capped = Math.min(LONGEST_FRAME_MILLISECONDS, sparing);
    this.frames.interval = isCrowded && workersEach === 1 ? capped : Math.min(capped, fluent);
    this.updates.interval = Math.max(UPDATE_MILLISECONDS, 2 * capped);
  }

  /** Notes events that a checkpoint has brought. */
  countResumed({ firings, completions }: EventCounts): void {
    this.resumedEvents += firings + completions;
  }

  async checkpoint(now = false): Promise<void> {
    if (this.options.checkpoint && (now || this.checkpoints.isDue))
      await this.checkpoints.run(this.options.checkpoint);
  }

  /** Time counts from the first such work to the last, gaps included, but not pauses. */
  async timed<T>(work: () => Promise<T>): Promise<T> {
    if (this.busy++ === 0) this.busySince = this.idleSince ?? performance.now();
    const result = await work();
    this.idleSince = performance.now();
    this.milliseconds += this.idleSince - this.busySince;
    this.busySince = this.idleSince;
    this.busy--;
    return result;
  }

  async whilePaused(): Promise<void> {
    if (this.control.state !== "paused") return;
    await this.control.whilePaused();
    this.idleSince = undefined;
  }

  /** Waits for the next step of slow motion. Like a pause, that is no time of simulating. */
  async holdBack(milliseconds: number): Promise<void> {
    if (milliseconds <= 0 || this.control.state !== "running") return;
    await this.control.sleep(milliseconds);
    this.updates.credit(milliseconds);
    this.idleSince = undefined;
  }

  report(protocol: string): Omit<RunReport, "ended"> {
    const { members } = this.pool;
    return {
      protocol,
      workers: members.length,
      ...sumEvents(this.events.values()),
      seconds: this.milliseconds / 1000,
      ...this.overhead,
      ...(this.resumedEvents > 0 && { resumedEvents: this.resumedEvents }),
      ...(this.onFewerWorkers > 0 && { secondsOnFewerWorkers: this.onFewerWorkers / 1000 }),
      migrations: this.migrations,
      shares: members.map(({ spent: { working, messaging, receiving } }) => {
        const all = Math.max(this.milliseconds, working + messaging) || 1;
        return {
          working: working / all,
          waiting: 1 - (working + messaging) / all,
          messaging: messaging / all,
          receiving: receiving / all,
        };
      }),
    };
  }
}

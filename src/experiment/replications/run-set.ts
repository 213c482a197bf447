import type { DesignPoint } from "../plan/design-point.ts";
import { CHECKPOINT_MILLISECONDS, type ExperimentContext } from "./context.ts";
import { PeriodicTask, WAIT_FACTOR } from "./periodic-task.ts";
import { SLICE_MILLISECONDS } from "./replication.ts";
import { type Halt, type ReadingGrid, Trajectory } from "./trajectory.ts";

/** Roughly. It times the first checkpoint; later ones go by what the last one took. */
const NUMBERS_SAVED_PER_MILLISECOND = 10_000;

/**
 * The runs of a point that go to the same horizons, and are paused and saved together: one, or
 * several that are pooled. Those that outnumber the groups of workers take turns on them.
 */
export class RunSet {
  readonly runs: readonly Trajectory[];
  /** Called now and then with where each run is. It may end `reach` there by returning true. */
  onInterim: ((halts: readonly Halt[]) => boolean) | undefined;
  private readonly saves: PeriodicTask;
  /** By run, within one call of `reach`. */
  private halts: (Halt | undefined)[] = [];
  /** The fault of the first run that has one. Those before it go on, so that timing does not decide which is reported. */
  private fault: { readonly run: number; readonly error: unknown } | undefined;

  constructor(
    private readonly context: ExperimentContext,
    readonly point: DesignPoint,
    firstReplication: number,
    grid: ReadingGrid,
  ) {
    const runs: Trajectory[] = [];
    for (let run = 0; run < point.runs; run++) {
      const position = Math.floor(run / point.groups);
      const shared = position > 0 ? { first: runs[run % point.groups].group, position } : undefined;
      runs.push(new Trajectory(context, point, firstReplication + run, grid, shared));
    }
    this.runs = runs;
    const numbers = point.runs * grid.cells * point.resultLayout.collectorPlan.totals;
    this.saves = new PeriodicTask(
      CHECKPOINT_MILLISECONDS,
      Math.max(CHECKPOINT_MILLISECONDS, (WAIT_FACTOR * numbers) / NUMBERS_SAVED_PER_MILLISECOND),
    );
  }

  async load(): Promise<void> {
    await Promise.all(this.runs.map((run) => run.load()));
  }

  /** Takes every run to the horizon or to a deadlock, unless they are stopped first. */
  async reach(horizon: number): Promise<Halt[]> {
    const { context, runs } = this;
    const { control, watcher } = context;
    for (const run of runs) run.aimAt(horizon);
    this.halts = [];
    for (;;) {
      const deadline = performance.now() + SLICE_MILLISECONDS;
      await Promise.all(
        Array.from({ length: this.point.groups }, (_, group) =>
          this.takeTurns(group, horizon, deadline),
        ),
      );
      const isOver = this.underWay().length === 0 || context.isStopped;
      if (this.fault && isOver) throw this.fault.error;
      if (this.fault) continue;
      if (isOver) return this.stop();
      if (context.keepsCheckpoints && this.saves.isDue) {
        await this.saves.run(() => this.save());
        await context.checkpoint();
      }
      let isDone = false;
      if (watcher.onUpdate && (context.updates.isDue || control.state === "paused")) {
        await context.updates.run(async () => {
          const halts = await Promise.all(runs.map((run, at) => this.halts[at] ?? run.interim()));
          isDone = this.onInterim?.(halts) ?? false;
        });
      }
      if (isDone) return this.stop();
      const shown = runs.find((run) => run === context.shown);
      if (control.state === "paused" && shown && watcher.onPaused)
        watcher.onPaused({ set: this.point.set, saved: await shown.capture() });
      await context.whilePaused();
    }
  }

  /** Ends them. With `keep`, a checkpoint holds their state, from which they can go on or be extended. */
  async finish(keep: boolean): Promise<void> {
    if (keep && this.context.keepsCheckpoints) await this.save();
    else for (const run of this.runs) this.context.journal.delete(run.journalKey);
    for (const run of this.runs) run.end();
  }

  private underWay(): number[] {
    const end = this.fault?.run ?? this.runs.length;
    return [...this.runs.keys()].filter((run) => run < end && !this.halts[run]);
  }

  /** Shares a slice of time among the runs of one group. Time that a run does not need goes to the others. */
  private async takeTurns(group: number, horizon: number, deadline: number): Promise<void> {
    const own = (): number[] => this.underWay().filter((run) => run % this.point.groups === group);
    for (
      let turns = own();
      turns.length > 0;
      turns = deadline - performance.now() > 1 ? own() : []
    ) {
      for (const [turn, run] of turns.entries()) {
        const share = Math.max(1, (deadline - performance.now()) / (turns.length - turn));
        try {
          this.halts[run] = await this.runs[run].advanceTowards(horizon, share);
        } catch (error) {
          if (run < (this.fault?.run ?? Infinity)) this.fault = { run, error };
        }
      }
    }
  }

  private stop(): Promise<Halt[]> {
    return Promise.all(this.runs.map((run, at) => this.halts[at] ?? run.stop()));
  }

  /** The journal gets all the runs at once, since another point may write it at any time. */
  private async save(): Promise<void> {
    const entries = await Promise.all(this.runs.map((run) => run.entry()));
    for (const [key, record] of entries) this.context.journal.set(key, record);
  }
}

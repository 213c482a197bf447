import { workersOf } from "../../parallel/protocol.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { PooledWorker } from "../workers/pool.ts";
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
  private readonly groups: readonly (readonly PooledWorker[])[];
  /** By run. */
  private readonly groupOf: number[];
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
    this.groups = Array.from({ length: point.groups }, () =>
      context.pool.take(workersOf(point.placement)),
    );
    this.groupOf = Array.from({ length: point.runs }, (_, run) => run % point.groups);
    this.runs = this.groupOf.map(
      (group, run) =>
        new Trajectory(context, point, firstReplication + run, grid, {
          members: this.groups[group],
          position: run,
        }),
    );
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
    // A horizon that one slice reaches would pass over a pause.
    if (context.shown) await this.whilePaused();
    for (const run of runs) run.aimAt(horizon);
    this.halts = [];
    for (;;) {
      await Promise.all(this.groups.map((_, group) => this.takeTurns(group, horizon)));
      const isOver = this.underWay().length === 0 || context.isStopped;
      if (this.fault && isOver) throw this.fault.error;
      if (this.fault) continue;
      if (isOver) return this.stop();
      if (this.canShareOut) await this.shareOut();
      if (this.isSaveDue) {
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
      await this.whilePaused();
    }
  }

  /** Ends them. With `keep`, a checkpoint holds their state, from which they can go on or be extended. */
  async finish(keep: boolean): Promise<void> {
    if (keep && this.context.keepsCheckpoints) await this.save();
    else for (const run of this.runs) this.context.journal.delete(run.journalKey);
    for (const run of this.runs) run.end();
    this.context.pool.giveBack(this.groups.flat());
  }

  /** Hands the watcher the state of the run that it is shown, and waits. */
  private async whilePaused(): Promise<void> {
    const { context } = this;
    const { control, watcher } = context;
    const shown = this.runs.find((run) => run === context.shown);
    if (control.state === "paused" && shown && watcher.onPaused)
      watcher.onPaused({ set: this.point.set, saved: await shown.capture() });
    // A pause is time to spare.
    if (control.state === "paused" && context.keepsCheckpoints) {
      await this.save();
      await context.checkpoint(true);
    }
    await context.whilePaused();
  }

  private underWay(): number[] {
    const end = this.fault?.run ?? this.runs.length;
    return [...this.runs.keys()].filter((run) => run < end && !this.halts[run]);
  }

  private underWayIn(group: number): number[] {
    return this.underWay().filter((run) => this.groupOf[run] === group);
  }

  private get isSaveDue(): boolean {
    return this.context.keepsCheckpoints && this.saves.isDue;
  }

  private get canShareOut(): boolean {
    const loads = this.groups.map((_, group) => this.underWayIn(group).length);
    return (
      workersOf(this.point.placement) === 1 && loads.includes(0) && loads.some((load) => load > 1)
    );
  }

  /** The groups wait for each other only when there is something to do for all the runs at once. */
  private get mustGather(): boolean {
    const { control, watcher, updates } = this.context;
    const isUpdateDue = watcher.onUpdate !== undefined && updates.isDue;
    return control.state !== "running" || this.isSaveDue || isUpdateDue || this.canShareOut;
  }

  /** Shares each slice of time among the runs of one group. Their turns are asked for at once, so that the workers do not wait between them. */
  private async takeTurns(group: number, horizon: number): Promise<void> {
    for (
      let turns = this.underWayIn(group);
      turns.length > 0;
      turns = this.mustGather ? [] : this.underWayIn(group)
    ) {
      const share = SLICE_MILLISECONDS / turns.length;
      await Promise.all(turns.map((run) => this.takeTurn(run, horizon, share)));
    }
  }

  private async takeTurn(run: number, horizon: number, milliseconds: number): Promise<void> {
    try {
      this.halts[run] = await this.runs[run].advanceTowards(horizon, milliseconds);
    } catch (error) {
      if (run < (this.fault?.run ?? Infinity)) this.fault = { run, error };
    }
  }

  /** Cores differ in speed, so a group with no run left to advance takes half of those of the busiest. */
  private async shareOut(): Promise<void> {
    const loads = this.groups.map((_, group) => this.underWayIn(group));
    const moves = loads.flatMap((own, group) => {
      const busiest = loads.reduce((most, each) => (each.length > most.length ? each : most));
      const taken = own.length === 0 ? busiest.splice(Math.ceil(busiest.length / 2)) : [];
      for (const run of taken) this.groupOf[run] = group;
      return taken.map((run) => this.runs[run].moveTo(this.groups[group]));
    });
    await Promise.all(moves);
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

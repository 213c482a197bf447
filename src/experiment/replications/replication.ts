import { workersOfNodes } from "../../parallel/mapping.ts";
import { type Plan, workersOf } from "../../parallel/protocol.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { AdvanceRequest, AdvanceResult, SavedRun } from "../workers/loaded-run.ts";
import { type SharedWorkers, WorkerGroup } from "../workers/worker-group.ts";
import type { ExperimentContext } from "./context.ts";
import { advanceWithin, nextStep } from "./slow-motion.ts";
import type { Partition } from "./watcher.ts";

/** Workers hand back control this often, which bounds the wait for a pause or stop. */
export const SLICE_MILLISECONDS = 40;

/** One replication of one point on its workers, with what the watcher is shown of it. */
export class Replication {
  readonly group: WorkerGroup;
  /** Tells it from the experiment's other runs. */
  readonly key: string;
  /** Nothing is left to do before this. */
  private nextTime = 0;
  private partition: { readonly plan: Plan; readonly shown: Partition } | undefined;

  constructor(
    readonly context: ExperimentContext,
    readonly point: DesignPoint,
    readonly index: number,
    shared?: SharedWorkers,
  ) {
    this.group = new WorkerGroup(context.pool, point, context.overhead, shared);
    this.key = runKey(point, index);
    context.setFrameRate(
      point.compiled.tables.initial.length,
      point.groups,
      workersOf(this.group.plan),
    );
  }

  async load(saved?: SavedRun): Promise<void> {
    this.nextTime = saved?.time ?? 0;
    await this.group.load({ seed: this.point.settings.seed, replication: this.index }, saved);
  }

  /** Without a limit on its time, it pays no heed to the pace. */
  async advance(
    wanted: Omit<AdvanceRequest, "milliseconds">,
    milliseconds = SLICE_MILLISECONDS,
  ): Promise<AdvanceResult> {
    const { context, point, group } = this;
    const { watcher, control } = context;
    context.shown ??= this;
    const isShown = context.shown === this && watcher.onFrame !== undefined && point.index === 0;
    const isPaced = control.pace < Infinity && milliseconds < Infinity;
    const step = isPaced ? nextStep(this.nextTime, control.pace, point.paceStep) : undefined;
    const start = performance.now();
    const result = await advanceWithin(
      step?.until ?? Infinity,
      { ...wanted, milliseconds, withCounts: isShown && (isPaced || context.frames.isDue) },
      (request) => context.timed(() => group.advance(request)),
    );
    const { clock, nextTime, interrupted } = result.workerStatus;
    // A step that ends early, at a horizon, takes its share of the time.
    const share = step ? (wanted.until - this.nextTime) / (step.until - this.nextTime) : 0;
    const glide =
      step && !interrupted ? step.milliseconds * Math.max(0, Math.min(1, share || 0)) : 0;
    this.nextTime = nextTime;
    if (isShown && (result.counts || result.arrived || control.state !== "running"))
      await context.frames.run(async () =>
        watcher.onFrame?.({
          time: clock,
          ...(result.counts ?? (await group.counts())),
          glide,
          partition: this.shownPartition(),
          activities: group.takeActivities(),
        }),
      );
    if (result.dumped.length > 0) {
      const { index } = this;
      await watcher.onObservations?.({
        point: point.index,
        replication: index,
        rows: point.resultLayout.rows,
        numbers: result.dumped,
      });
    }
    await context.holdBack(start + glide - performance.now());
    return result;
  }

  end(): void {
    if (this.context.shown === this) this.context.shown = undefined;
    this.group.release();
  }

  private shownPartition(): Partition | undefined {
    const { plan } = this.group;
    if (workersOf(plan) === 1) return undefined;
    if (this.partition?.plan !== plan) {
      const workerOfNode = workersOfNodes(this.point.compiled, plan.mapping);
      this.partition = { plan, shown: { version: this.context.migrations, workerOfNode } };
    }
    return this.partition.shown;
  }
}

export function runKey(point: DesignPoint, replication: number): string {
  return `${point.index}/${replication}`;
}

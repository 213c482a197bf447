import { workersOf } from "../../parallel/protocol.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type { AdvanceRequest, AdvanceResult, SavedRun } from "../workers/loaded-run.ts";
import { type SharedWorkers, WorkerGroup } from "../workers/worker-group.ts";
import type { ExperimentContext } from "./context.ts";

/** Workers hand back control this often, which bounds the wait for a pause or stop. */
export const SLICE_MILLISECONDS = 40;

/** One replication of one point on its workers, with what the watcher is shown of it. */
export class Replication {
  readonly group: WorkerGroup;
  /** Tells it from the experiment's other runs. */
  readonly key: string;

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
      point.groups * workersOf(this.group.plan),
    );
  }

  async load(saved?: SavedRun): Promise<void> {
    await this.group.load({ seed: this.point.settings.seed, replication: this.index }, saved);
  }

  async advance(
    request: Omit<AdvanceRequest, "milliseconds">,
    milliseconds = SLICE_MILLISECONDS,
  ): Promise<AdvanceResult> {
    const { context, point, group } = this;
    const { watcher } = context;
    context.shown ??= this;
    const isShown = context.shown === this && watcher.onFrame !== undefined && point.index === 0;
    const result = await context.timed(() => group.advance({ ...request, milliseconds }));
    if (
      isShown &&
      (context.frames.isDue || result.arrived || context.control.state !== "running")
    ) {
      const time = result.workerStatus.clock;
      await context.frames.run(async () =>
        watcher.onFrame?.({ time, tokens: await group.tokens() }),
      );
    }
    if (result.dumped.length > 0) {
      const { index } = this;
      await watcher.onObservations?.({
        point: point.index,
        replication: index,
        rows: point.resultLayout.rows,
        numbers: result.dumped,
      });
    }
    return result;
  }

  end(): void {
    if (this.context.shown === this) this.context.shown = undefined;
    this.group.release();
  }
}

export function runKey(point: DesignPoint, replication: number): string {
  return `${point.index}/${replication}`;
}

import type { Remote } from "comlink";
import { explainFault } from "../../kernel/explain-fault.ts";
import type { Seed } from "../../kernel/mapping.ts";
import {
  addOverhead,
  noTimeSpent,
  type Overhead,
  type Plan,
  type TimeSpent,
  type WorkerStatus,
  workersOf,
} from "../../parallel/protocol.ts";
import { sharedBuffersFor } from "../../parallel/registry.ts";
import type { DesignPoint } from "../plan/design-point.ts";
import type {
  AdvanceRequest,
  AdvanceResult,
  Counts,
  FullReading,
  LoadRequest,
  SavedRun,
  TalliedReading,
} from "./loaded-run.ts";
import type { Pool, PooledWorker } from "./pool.ts";
import type { Simulator } from "./simulator.ts";
import type { TransientOutcome, TransientTask } from "./transient-run.ts";

/** Workers that several runs take turns on. Whoever took them from the pool gives them back. */
export interface SharedWorkers {
  readonly members: readonly PooledWorker[];
  /** Tells the run from the others on those workers. */
  readonly position: number;
}

/** How a worker has spent a stretch of wall time. */
export interface WorkerActivity extends TimeSpent {
  rollbacks: number;
}

/** The workers of one run, seen as one simulator. */
export class WorkerGroup {
  /** It changes when LPs move, or the number of workers does. */
  plan: Plan;
  /** What its workers last took to load, without the time that they took to start. */
  loadMilliseconds = 0;
  private members: readonly PooledWorker[];
  private readonly position: number;
  private workerStatuses: readonly WorkerStatus[] = [];
  private readonly activities: WorkerActivity[] = [];

  constructor(
    private readonly pool: Pool,
    private readonly point: DesignPoint,
    /** The group adds its own to this. */
    private readonly overhead: Overhead,
    private readonly shared?: SharedWorkers,
  ) {
    this.plan = point.placement;
    this.members = shared?.members ?? pool.take(workersOf(this.plan));
    this.position = shared?.position ?? 0;
  }

  async load(seed: Seed, saved: SavedRun | undefined): Promise<void> {
    const request = this.loadRequest(seed, saved);
    this.workerStatuses = [];
    const took = await this.ask((simulator, worker) =>
      simulator.load(this.position, request, worker),
    );
    this.loadMilliseconds = Math.max(...took);
  }

  /** As `transientRuns`, in place of `load`. The plan must be serial. */
  async replicate(
    task: TransientTask,
    seeds: readonly Seed[],
    milliseconds: number,
  ): Promise<TransientOutcome[]> {
    const request = this.loadRequest(seeds[0], undefined);
    const [made] = await this.ask((simulator) =>
      simulator.replicate(request, task, seeds, milliseconds),
    );
    this.members[0].spent.working += made.milliseconds;
    return made.outcomes;
  }

  /** Throws if the model is at fault. */
  async advance(request: AdvanceRequest): Promise<AdvanceResult> {
    const results = await this.ask((simulator) => simulator.advance(this.position, request));
    const [fault] = results
      .flatMap(({ workerStatus }) => workerStatus.fault ?? [])
      .sort((a, b) => a.time - b.time);
    if (fault) throw explainFault(this.point.compiled, fault, fault.time);
    this.account(results.map(({ workerStatus }) => workerStatus));
    const [first] = results;
    return {
      ...first,
      readings: first.readings.map((_, at) => joined(results.map(({ readings }) => readings[at]))),
      levels: first.levels && sum(results.flatMap(({ levels }) => levels ?? [])),
      totals: first.totals && sum(results.flatMap(({ totals }) => totals ?? [])),
      counts: first.counts && sumCounts(results.flatMap(({ counts }) => counts ?? [])),
      dumped: results.flatMap(({ dumped }) => dumped),
      hasConditionHeld: results.some(({ hasConditionHeld }) => hasConditionHeld),
      passageTime: Math.min(...results.map(({ passageTime }) => passageTime)),
    };
  }

  async read(time: number): Promise<FullReading> {
    const parts = await this.ask((simulator) => simulator.read(this.position, time));
    const unfired = parts.flatMap((part) => part.unfired).sort((a, b) => a - b);
    return { ...joined(parts), unfired };
  }

  async counts(): Promise<Counts> {
    return sumCounts(await this.ask((simulator) => simulator.counts(this.position)));
  }

  /** The milliseconds that its workers have simulated for, in any run. */
  get working(): number {
    return this.members.reduce((sum, { spent }) => sum + spent.working, 0);
  }

  /** By worker: what it has done since this was last asked. */
  takeActivities(): WorkerActivity[] {
    return this.activities.splice(0);
  }

  /** It must have done everything up to `time`. */
  async save(time: number): Promise<SavedRun> {
    const parts = await this.ask((simulator) => simulator.save(this.position));
    const instruments = new Map(parts.flatMap((part) => [...part.instruments]));
    return { time, kernels: parts.map(({ kernel }) => kernel), instruments };
  }

  /** The run must be loaded there next. */
  moveTo(members: readonly PooledWorker[]): void {
    this.members = members;
  }

  release(): void {
    if (!this.shared) this.pool.giveBack(this.members);
  }

  /** The plan may be for fewer workers than it has. */
  private get active(): readonly PooledWorker[] {
    return this.members.slice(0, workersOf(this.plan));
  }

  private loadRequest(seed: Seed, saved: SavedRun | undefined): LoadRequest {
    const { point, plan } = this;
    const { collectorPlan } = point.resultLayout;
    return {
      tables: point.compiled.tables,
      collectorPlan,
      seed,
      plan,
      buffers: sharedBuffersFor(plan),
      saved,
    };
  }

  private account(workerStatuses: readonly WorkerStatus[]): void {
    this.active.forEach((member, worker) => {
      const [before, now] = [this.workerStatuses.at(worker), workerStatuses[worker]];
      this.activities[worker] ??= { ...noTimeSpent(), rollbacks: 0 };
      const activity = this.activities[worker];
      for (const key of Object.keys(now.spent) as (keyof TimeSpent)[]) {
        const milliseconds = now.spent[key] - (before?.spent[key] ?? 0);
        member.spent[key] += milliseconds;
        activity[key] += milliseconds;
      }
      activity.rollbacks += now.overhead.rollbacks - (before?.overhead.rollbacks ?? 0);
      addOverhead(this.overhead, now.overhead);
      if (before) addOverhead(this.overhead, before.overhead, -1);
    });
    this.workerStatuses = workerStatuses;
  }

  private ask<T>(call: (simulator: Remote<Simulator>, worker: number) => Promise<T>): Promise<T[]> {
    return this.pool.guard(() =>
      Promise.all(this.active.map(({ simulator }, worker) => call(simulator, worker))),
    );
  }
}

/** Only one worker has anything but 0 in each place, so the sums are exact. */
function sum<T extends Int32Array | Uint32Array | Float64Array>([total, ...others]: T[]): T {
  for (const other of others) for (let at = 0; at < total.length; at++) total[at] += other[at];
  return total;
}

function sumCounts(parts: readonly Counts[]): Counts {
  return {
    tokens: sum(parts.map(({ tokens }) => tokens)),
    departures: sum(parts.map(({ departures }) => departures)),
  };
}

function joined(parts: readonly TalliedReading[]): TalliedReading {
  const tallies = parts[0].tallies && new Map(parts.flatMap((part) => [...(part.tallies ?? [])]));
  return { time: parts[0].time, totals: sum(parts.map(({ totals }) => totals)), tallies };
}

import type { Tables } from "../../compile/tables.ts";
import { Kernel } from "../../kernel/kernel.ts";
import type { Seed } from "../../kernel/mapping.ts";
import { Barrier, Reduced } from "../barrier.ts";
import { graphOf } from "../clustering/graph.ts";
import { partition } from "../clustering/partition.ts";
import { type Grid, Layout, quantumOf, SeriesTotals } from "./evolution.ts";
import type { System } from "./system.ts";

/** The firings of each stage that one worker takes at a time, when the split is in time. */
const EPOCH = 512;
/** In space: about this many firings in all between two checks of the deadline. */
const FIRINGS_PER_CHUNK = 16_384;

export interface Assignment {
  readonly tables: Tables;
  readonly seed: Seed;
  readonly system: System;
  readonly grid: Grid;
  readonly split: "space" | "time";
  readonly workers: number;
  /** Undefined for one worker. */
  readonly barrier: SharedArrayBuffer | undefined;
  readonly memory: ArrayBufferLike;
}

export function dimensionOf(system: System): number {
  return new Layout(system).stateBefore(0).length;
}

export function memoryBytes({
  system,
  split,
  workers,
}: Pick<Assignment, "system" | "split" | "workers">): number {
  const layout = new Layout(system);
  return (
    8 *
    (split === "space" ? layout.size : workers * (EPOCH * layout.count + dimensionOf(system) ** 2))
  );
}

/** One worker's part of the recurrences. The delays are those that the kernel would draw. */
export class RecurrenceWorker {
  readonly seriesTotals: SeriesTotals;
  private readonly layout: Layout;
  private readonly draw: (() => number)[];
  private readonly barrier: Barrier | undefined;
  private readonly shared: Float64Array;
  private readonly runChunk: () => number;
  private k = 0;

  constructor(
    private readonly assignment: Assignment,
    private readonly worker: number,
  ) {
    const { tables, seed, system, grid, split, workers, barrier, memory } = assignment;
    const { core, at } = new Kernel(tables, seed);
    const quantum = quantumOf(grid);
    // A delay beyond the run need not be exact, and must not make later sums inexact.
    const rounded = (delay: number): number =>
      Math.round(Math.min(delay, 2 * grid.until) / quantum) * quantum;
    this.draw = system.stages.map(({ draws }) => {
      if (!draws) return () => 0;
      const address = (draws.kind === "mode" ? at.modes : at.jobClasses)[draws.index];
      return draws.kind === "mode"
        ? () => rounded(core.drawDelay(address))
        : () => rounded(core.drawDemand(address));
    });
    this.layout = new Layout(system);
    this.seriesTotals = new SeriesTotals(2 * system.stages.length, grid);
    this.barrier = barrier && new Barrier(barrier, worker, workers);
    this.shared = new Float64Array(memory);
    this.runChunk = split === "space" ? this.inSpace() : this.inTime();
  }

  /** Goes on for about so long. Returns the earliest start that any stage may still have, the same on all workers. */
  advance(milliseconds: number): number {
    const deadline = performance.now() + milliseconds;
    const values = this.barrier?.values ?? new Float64Array(Reduced.size);
    do {
      values[Reduced.nextTime] = this.runChunk();
      values[Reduced.keepRunning] = Number(performance.now() < deadline);
      this.barrier?.synchronise();
    } while (values[Reduced.keepRunning] && values[Reduced.nextTime] <= this.assignment.grid.until);
    return values[Reduced.nextTime];
  }

  /** Returns its start. */
  private fire(ends: Float64Array, stage: number, k: number, delay: number): number {
    const start = this.layout.startOf(ends, stage, k);
    ends[this.layout.cell(stage, k)] = start + delay;
    this.seriesTotals.add(2 * stage, start);
    this.seriesTotals.add(2 * stage + 1, start + delay);
    return start;
  }

  /**
   * Each worker has some of the stages. They synchronise wherever one needs the k-th end of
   * another's.
   */
  private inSpace(): () => number {
    const {
      layout,
      shared,
      draw,
      barrier,
      assignment: { system, workers },
    } = this;
    const workerOf = spread(system, workers);
    const levels: number[] = [];
    for (const [stage, { after }] of system.stages.entries())
      levels[stage] = Math.max(
        0,
        ...after.map((each) =>
          each.lag > 0 ? 0 : levels[each.stage] + Number(workerOf[each.stage] !== workerOf[stage]),
        ),
      );
    const own = Array.from(
      { length: 1 + levels.reduce((a, b) => Math.max(a, b)) },
      (): number[] => [],
    );
    for (const [stage, level] of levels.entries())
      if (workerOf[stage] === this.worker) own[level].push(stage);
    return () => {
      let earliest = Infinity;
      for (
        const end = this.k + Math.ceil(FIRINGS_PER_CHUNK / layout.count);
        this.k < end;
        this.k++
      ) {
        earliest = Infinity;
        for (const stages of own) {
          for (const stage of stages)
            earliest = Math.min(earliest, this.fire(shared, stage, this.k, draw[stage]()));
          barrier?.synchronise();
        }
      }
      return earliest;
    };
  }

  /**
   * Each worker has an epoch of firings. It multiplies out the epoch's matrices; the prefix products
   * of those give every epoch its first state; and then all run their epochs side by side.
   */
  private inTime(): () => number {
    const {
      layout,
      shared,
      draw,
      barrier,
      worker,
      assignment: { workers },
    } = this;
    const { count } = layout;
    const [before, behind] = [layout.stateBefore(0), layout.stateBefore(EPOCH)];
    const size = before.length;
    const delays = shared.subarray(worker * EPOCH * count);
    const products = shared.subarray(workers * EPOCH * count);
    const ends = new Float64Array(layout.size);
    const start = (state: Float64Array): void => {
      for (const [at, cell] of before.entries()) ends[cell] = state[at];
    };
    let state = new Float64Array(size);
    return () => {
      for (let stage = worker; stage < count; stage += workers)
        for (let k = 0; k < workers * EPOCH; k++) shared[k * count + stage] = draw[stage]();
      barrier?.synchronise();
      for (let column = 0; column < size; column++) {
        start(state.map((_, at) => (at === column ? 0 : -Infinity)));
        for (let k = 0; k < EPOCH; k++)
          for (let stage = 0; stage < count; stage++)
            ends[layout.cell(stage, k)] =
              layout.startOf(ends, stage, k) + delays[k * count + stage];
        for (const [row, cell] of behind.entries())
          products[(worker * size + row) * size + column] = ends[cell];
      }
      barrier?.synchronise();
      for (let epoch = 0; epoch < workers; epoch++) {
        if (epoch === worker) start(state);
        const old = state;
        state = old.map((_, row) =>
          old.reduce(
            (most, time, column) =>
              Math.max(most, time + products[(epoch * size + row) * size + column]),
            -Infinity,
          ),
        );
      }
      let earliest = Infinity;
      for (let k = 0; k < EPOCH; k++) {
        earliest = Infinity;
        for (let stage = 0; stage < count; stage++)
          earliest = Math.min(earliest, this.fire(ends, stage, k, delays[k * count + stage]));
      }
      return earliest;
    };
  }
}

/** By stage, its worker. Cutting a place without tokens costs a synchronisation. */
function spread({ stages }: System, workers: number): Int32Array {
  const graph = graphOf(new Float64Array(stages.length).fill(1), (visit) => {
    for (const [stage, { after }] of stages.entries())
      for (const each of after) visit(each.stage, stage, each.lag === 0 ? 20 : 1);
  });
  return partition(graph, new Array<number>(workers).fill(1));
}

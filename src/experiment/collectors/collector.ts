import type { Tally } from "../../stats/tally.ts";

/** Stands for a record in a kernel's memory that follows the run (kernel/wasm/collectors/). */
export interface Collector<State = unknown> {
  /** Has the kernel tell it of what happens from now on. */
  attach(): void;
  /** Plain data, and all that a checkpoint needs of it. */
  save(): State;
  /** Takes a saved state of any version. The kernel has been loaded. */
  load(saved: State): void;
  /** Writes its sums up to a time, without changing anything. */
  addTotals(totals: Float64Array, time: number): void;
  /** Overwrites those of its totals that are integrals with the value that is being integrated. */
  addLevels?(levels: Float64Array): void;
  /** Hands over its tallies up to a time; with `restart` it then begins new ones. */
  addTallies?(tallies: Map<number, Tally>, time: number, restart: boolean): void;
}

import type { TraceKind } from "../../kernel/codes.ts";
import type { Tally } from "../../stats/tally.ts";

/** Watches one kernel. Its `state` is plain data, and all that a checkpoint needs of it. */
export interface Collector<State = unknown> {
  state: State;
  /** The slots whose changes it is told of. */
  readonly slots: readonly number[];
  change(slot: number, count: number): void;
  /** Turns a saved state of any version into a present one. The kernel has been loaded. */
  restored?(saved: State): State;
  /** A race with several servers is about to fire, for the server at this position among the busy ones. */
  serverDone?(mode: number, server: number): void;
  /** If present, it is told of everything else that happens. */
  trace?(traceKind: TraceKind, index: number, detail: number): void;
  /** Writes its sums up to a time, without changing anything. */
  addTotals(totals: Float64Array, time: number): void;
  /** Overwrites those of its totals that are integrals with the value that is being integrated. */
  addLevels?(levels: Float64Array): void;
  /** Hands over its tallies up to a time; with `restart` it then begins new ones. */
  addTallies?(tallies: Map<number, Tally>, time: number, restart: boolean): void;
}

import type { Problem } from "../model/problem.ts";
import type { Id, Path } from "../model/types.ts";
import type { Estimates } from "../stats/estimates.ts";
import type { RunReport } from "./results.ts";
import type { Row } from "./rows.ts";
import type { Span } from "./settings.ts";

/** Where in `Frame.tokens` the tokens of one colour of a place are counted. */
export interface PlaceSlots {
  readonly colour: Id | undefined;
  readonly tokens: number;
  /** NONE in an ordinary place. */
  readonly queued: number;
}

/** What is known of a run before it starts. */
export interface Outline extends Span {
  readonly rows: readonly Row[];
  readonly slotsAt: ReadonlyMap<Path, readonly PlaceSlots[]>;
  readonly protocol: string;
  readonly workers: number;
  readonly warnings: readonly Problem[];
  readonly notes: readonly string[];
}

/** The marking, many times a second. */
export interface Frame {
  readonly time: number;
  readonly tokens: Int32Array;
}

/** The results so far, a few times a second. */
export interface Update {
  readonly time: number;
  readonly estimates: Estimates;
  readonly run: Omit<RunReport, "ended">;
}

/** A run spends time only on what is watched. */
export interface Watcher {
  onOutline?(outline: Outline): void;
  onFrame?(frame: Frame): void;
  onUpdate?(update: Update): void;
}

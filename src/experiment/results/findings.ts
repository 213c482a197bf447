// What a method has found, before it is put into tables with names.

import type { CompiledNet } from "../../compile/compile.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Bounds, Estimates } from "../../stats/estimates.ts";
import type { Tally } from "../../stats/tally.ts";
import type { EventCounts } from "../collectors/totals.ts";
import type { Row } from "./layout.ts";

/** `halfWidth` is null where no interval can be given. */
export interface Estimate {
  readonly mean: number;
  readonly halfWidth: number | null;
  /** Instead of a half-width, for a probability or rate that is too near the end of its range for one. */
  readonly lowerBound?: number;
  readonly upperBound?: number;
}

/** `halfWidth` is NaN where there is none. */
export function estimateOf(mean: number, halfWidth: number, bounds?: Bounds): Estimate {
  return {
    mean,
    halfWidth: Number.isNaN(halfWidth) ? null : halfWidth,
    ...(bounds && { lowerBound: bounds[0], upperBound: bounds[1] }),
  };
}

/** A result that keeps a run from ending. */
export interface Wait {
  readonly name: string;
  /** To follow the name, as "is at ±12%" does. */
  readonly why: string;
}

/** The places that hold tokens, those in queues included. */
export type Marking = readonly { name: string; colour: string | null; tokens: number }[];

export interface Deadlock {
  readonly time: number;
  readonly marking: Marking;
}

/** Only the page, or an interrupt, stops a run. */
export type Ending = "until" | "precision" | "deadlock" | "stopped";

/** The time until something first happens. */
export interface Passage {
  /** The part of the replications in which it happened. */
  readonly probability: Estimate;
  /** Over those replications. */
  readonly meanTime: Estimate | null;
}

/** What a method has found at one point. It depends on the model, the settings and the seed alone. */
export interface Findings extends EventCounts {
  readonly estimates: Estimates;
  readonly tallies: ReadonlyMap<number, Tally>;
  readonly until: number;
  /** Over replications, the mean. */
  readonly warmup: number;
  readonly ended: Ending;
  /** The rows whose population keeps growing. */
  readonly unsteady: readonly number[];
  readonly notes: readonly string[];
  readonly deadlock?: Deadlock;
  readonly replications?: number;
  /** How many runs were pooled, if more than one. */
  readonly runs?: number;
  readonly regeneration?: Marking;
  readonly transient?: {
    readonly times: readonly number[];
    readonly estimates: readonly Estimates[];
  };
  readonly toCondition?: Passage;
  readonly toDeadlock?: Passage;
}

/** What was found at one point. */
export interface Conclusion {
  readonly index: number;
  /** The swept parameters. */
  readonly parameters: ReadonlyMap<string, number>;
  readonly rows: readonly Row[];
  readonly findings: Findings;
}

/** Residence times of level 5. Those of one row come in their order; the warm-up is among them. */
export interface Observations {
  readonly point: number;
  readonly replication: number;
  readonly rows: readonly Row[];
  /** Three for each: its row, the time that it ended, and its length. */
  readonly numbers: readonly number[];
}

export function markedPlaces({ net, layout }: CompiledNet, counts: Int32Array): Marking {
  return layout.holdings.flat().flatMap(({ place, colour, tokens: slot, queued }) => {
    const tokens = counts[slot] + (queued === NONE ? 0 : counts[queued]);
    return tokens > 0
      ? { name: net.places[place].name, colour: net.colours[colour]?.name ?? null, tokens }
      : [];
  });
}

export const FLEETING_CONDITION =
  "The condition holds only in markings that last no time, which an immediate transition leaves at once, so it never counts as reached. State it by a marking that lasts.";

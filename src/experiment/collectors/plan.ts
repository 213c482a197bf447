import type { SlotFormula } from "../../compile/tables.ts";

/**
 * What is measured beyond the kernel's own sums, as plain data for the workers. Each collector
 * adds to the totals from index `at`, and one with a `tally` also keeps the tally of that number.
 */
export interface CollectorPlan {
  /** The length of the totals: the kernel's, then the collectors'. */
  readonly totals: number;
  readonly arrivals: readonly ArrivalsPlan[];
  readonly populations: readonly PopulationPlan[];
  readonly residences: readonly ResidencePlan[];
  readonly integrals: readonly IntegralPlan[];
  readonly probes: readonly ProbePlan[];
  /** The first time at which this holds. */
  readonly passage: SlotFormula | undefined;
  /** Sets of slots that one collector reads together, and that must share a worker and block. */
  readonly together: readonly (readonly number[])[];
}

/** One total: the tokens that have come to a slot. */
export interface ArrivalsPlan {
  readonly at: number;
  readonly slot: number;
}

/** Two totals: the time that the slots hold any token, and the integral of their tokens up to `servers`. */
export interface PopulationPlan {
  readonly at: number;
  readonly slots: readonly number[];
  readonly servers: number;
  readonly tally: number | undefined;
  /** Set if others use those servers too. The integral is then that of the servers that work for these slots. */
  readonly sharing?: QueueSharing;
}

export interface QueueSharing {
  readonly queue: number;
  /** One for each of the slots. */
  readonly jobClasses: readonly number[];
}

/** Three totals: the number of times observed, their sum and the sum of their squares. */
export interface DurationsPlan {
  readonly at: number;
  readonly tally: number;
  readonly level: number;
  /** The row of the results, for the dump. */
  readonly row: number;
}

export interface ResidencePlan extends DurationsPlan {
  readonly slot: number;
  /** Set if the slot counts a queue. */
  readonly jobClass: number | undefined;
  /** The modes of races with several servers that take from the slot, and how many tokens each takes. */
  readonly races: ReadonlyMap<number, number> | undefined;
  /** Under a random departure order: the slot that rises when one of its tokens is picked. */
  readonly shown: number | undefined;
}

/** One total: the integral of a value or, given a transition, its firings while the value is not 0. */
export interface IntegralPlan {
  readonly at: number;
  readonly value: SlotFormula;
  readonly transition?: {
    readonly slot: number;
    /** The modes of a race. A three-phase firing counts when it leaves the slot. */
    readonly modes: readonly number[];
  };
}

/** One colour of one place on a probe's route. */
export interface RouteStop {
  /** Where its tokens enter the place, and where they leave it. The same in an ordinary place. */
  readonly entry: number;
  readonly exit: number;
  /** As in a `ResidencePlan`. */
  readonly shown: number | undefined;
  readonly stampOn: "entry" | "exit" | undefined;
  readonly readOn: "entry" | "exit" | undefined;
  readonly times: DurationsPlan | undefined;
}

/** What a mode does on a probe's route. */
export interface RouteMode {
  readonly inputs: readonly { readonly stop: number; readonly count: SlotFormula }[];
  /** The timestamp comes from one of the first so many inputs. */
  readonly sources: number;
  /** Of a join, else 0: the first so many inputs hold parts of the same jobs. */
  readonly branches: number;
  /** The stops that get the timestamp. */
  readonly outputs: readonly number[];
  /** Whether it is a race with several servers. */
  readonly hasServers: boolean;
}

export interface ProbePlan {
  readonly stops: readonly RouteStop[];
  /** Those that take tokens from a stop. */
  readonly modes: ReadonlyMap<number, RouteMode>;
  /** Their output batches that bring tokens to a stop, each with its mode. */
  readonly outputBatches: ReadonlyMap<number, number>;
  /** The job classes that can hold stamped tokens. */
  readonly jobClasses: ReadonlyMap<number, "place" | "transition">;
  /** The slots on any path from start to end. A checkpoint of version 1 has a stop for each. */
  readonly onPaths: readonly number[];
}

import type { Estimates } from "../../stats/estimates.ts";
import type { Column, ResultLayout, Row } from "../results/layout.ts";
import { percentileColumns } from "../results/percentiles.ts";

/** A reason not to trust some of a run's results. */
export interface Doubt {
  /** Names the cause and the way out. */
  readonly note: string;
  /** The quantities whose intervals are withheld. */
  readonly withheld: readonly number[];
  /** Present if a longer run may settle it. */
  readonly wait?: {
    /** The results that a run with a precision waits for. */
    readonly names: readonly string[];
    /** Such as "has hardly fired". */
    readonly why: string;
    /** It casts doubt on every result, so it is waited for whatever the targets are. */
    readonly affectsAll?: boolean;
  };
}

/** A smaller population is negligible: it would take long to pin down, and is seldom what is asked. */
export const LEAST_TOKENS = 0.01;

export const RARE_WAIT = "has not happened often enough";
/** Fewer events than this are too few for their effect to show in an interval. */
export const LEAST_EVENTS = 30;

const POPULATION_COLUMNS: readonly Column[] = ["meanTokens", "meanResidence", "residenceDeviation"];

/** The quantities of these rows that say how many tokens stay there, and for how long. */
export function populationQuantities(rows: readonly Row[], indexes: readonly number[]): number[] {
  return indexes.flatMap((index) => {
    const columns = [...POPULATION_COLUMNS, ...percentileColumns(rows[index])];
    return columns.flatMap((column) => rows[index][column] ?? []);
  });
}

export function allQuantities({ quantities }: ResultLayout): number[] {
  return [...quantities.numerator.keys()];
}

export function namesOf(rows: readonly Row[], indexes: readonly number[]): string[] {
  return [...new Set(indexes.map((index) => rows[index].name))];
}

/** Whether a quantity showed no variation beyond rounding. */
export function isConstant({ mean, halfWidth }: Estimates, quantity: number): boolean {
  return halfWidth[quantity] <= 1e-9 * Math.abs(mean[quantity]);
}

// Judges from the populations of one or more runs whether those are long enough to forget their start:
// by their autocorrelation, by a drift that they share, and by whether they agree (after Gelman and Rubin).

import { log } from "../../expression/portable.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { average, averageBetween, lagCorrelation } from "../../stats/batches.ts";
import { type Reading, writeCellMeans } from "../../stats/estimates.ts";
import { formatNumber } from "../../stats/format.ts";
import { studentFactor } from "../../stats/quantiles.ts";
import type { ResultLayout } from "../results/layout.ts";
import { type Doubt, LEAST_TOKENS, namesOf, populationQuantities } from "./doubt.ts";

const QUARTERS = 4;
/** Per row of a profile: its mean over each quarter, and the correlation of neighbouring cells. */
const FIELDS = QUARTERS + 1;
/** Smaller differences, as a part of the mean, are left alone: a periodic net shows them against the grid. */
const MATERIAL = 0.002;
/** The chance that some population of a sound run seems to drift. */
const FALSE_DRIFT = 0.001;

/** All that is needed of one run, for each row with a population. */
export interface RunProfile {
  readonly cells: number;
  readonly numbers: Float64Array;
}

function populationRows({ rows }: ResultLayout): number[] {
  return [...rows.keys()].filter((index) => rows[index].meanTokens !== undefined);
}

/** Undefined if there are too few readings. */
export function profileOf(
  layout: ResultLayout,
  readings: readonly Reading[],
): RunProfile | undefined {
  const cells = readings.length - 1;
  if (cells < QUARTERS) return undefined;
  const indexes = populationRows(layout);
  const numbers = new Float64Array(FIELDS * indexes.length);
  const size = Math.floor(cells / QUARTERS);
  const means = new Float64Array(cells);
  const start = cells - QUARTERS * size;
  indexes.forEach((index, at) => {
    writeCellMeans(layout.quantities, layout.rows[index].meanTokens ?? 0, readings, means);
    for (let quarter = 0; quarter < QUARTERS; quarter++) {
      const from = start + quarter * size;
      numbers[FIELDS * at + quarter] = averageBetween(means, from, from + size);
    }
    numbers[FIELDS * at + QUARTERS] = lagCorrelation(means);
  });
  return { cells, numbers };
}

/** Rows, by what is wrong with them. */
export interface Mixing {
  /** Each with about how many independent observations one run holds. */
  readonly slow: ReadonlyMap<number, number>;
  readonly drifting: readonly number[];
  /** Each with the least and the largest of the runs' means. */
  readonly disagreeing: ReadonlyMap<number, readonly [number, number]>;
}

function variance(values: Float64Array): number {
  const mean = average(values);
  return values.reduce((sum, value) => sum + (value - mean) ** 2, 0) / (values.length - 1);
}

/** `leastObservations` is per run. The `unsteady` rows are known to grow. */
export function judgeMixing(
  layout: ResultLayout,
  profiles: readonly RunProfile[],
  leastObservations: number,
  unsteady: readonly number[],
): Mixing {
  const mixing = { slow: new Map(), drifting: [] as number[], disagreeing: new Map() };
  const runs = profiles.length;
  if (runs === 0) return mixing;
  const indexes = populationRows(layout);
  const growing = new Set(unsteady);
  const cells = average(Float64Array.from(profiles, (each) => each.cells));
  const chanceCorrelation = (2.5 + Math.sqrt(log(indexes.length))) / Math.sqrt(cells * runs);
  // Sound runs exceed this ratio of variances a few times in a million.
  const chanceRatio = 10 + 170 / (runs - 1) ** 2;
  const across = (value: (numbers: Float64Array) => number, at: number): Float64Array =>
    Float64Array.from(profiles, ({ numbers }) =>
      value(numbers.subarray(FIELDS * at, FIELDS * (at + 1))),
    );
  indexes.forEach((index, at) => {
    const means = across((own) => average(own.subarray(0, QUARTERS)), at);
    const mean = average(means);
    if (growing.has(index) || !(mean >= LEAST_TOKENS)) return;
    const within = average(across((own) => variance(own.subarray(0, QUARTERS)), at));
    const between = runs > 1 ? variance(means) : 0;
    const least = (MATERIAL * mean) ** 2;
    const correlation = average(across((own) => own[QUARTERS], at));
    const observations = (cells * Math.max(0, 1 - correlation)) / (1 + correlation);
    const rises = across((own) => own[QUARTERS - 1] - own[0], at);
    const rise = average(rises) ** 2;
    const isDrifting = (): boolean =>
      runs >= QUARTERS &&
      rise > least &&
      rise * runs > variance(rises) * studentFactor(1 - FALSE_DRIFT / indexes.length, runs) ** 2;
    if (between > least && QUARTERS * between > chanceRatio * within)
      mixing.disagreeing.set(index, [
        means.reduce((a, b) => Math.min(a, b)),
        means.reduce((a, b) => Math.max(a, b)),
      ]);
    else if (isDrifting()) mixing.drifting.push(index);
    else if (
      within > least &&
      correlation > chanceCorrelation &&
      observations < Math.min(leastObservations, cells / 2)
    )
      mixing.slow.set(index, observations);
  });
  return mixing;
}

/** Disagreement comes first. `unsettled` says that the search for the end of the warm-up has found none. */
export function mixingDoubts(
  { rows }: ResultLayout,
  { slow, drifting, disagreeing }: Mixing,
  unsettled: boolean,
): Doubt[] {
  const doubt = (
    indexes: readonly number[],
    why: string,
    note: (names: string) => string,
  ): Doubt[] => {
    const names = namesOf(rows, indexes);
    return names.length === 0
      ? []
      : [
          {
            note: note(listNames(names)),
            withheld: populationQuantities(rows, indexes),
            wait: { names, why },
          },
        ];
  };
  const [[first, range] = []] = disagreeing;
  const fewest = Math.max(
    1,
    Math.round([...slow.values()].reduce((a, b) => Math.min(a, b), Infinity)),
  );
  const doubts = [
    ...doubt(
      [...disagreeing.keys()],
      "differs between the runs",
      (names) =>
        `The runs disagree on the tokens in ${names}: in ${rows[first ?? 0].name} their means go from ${range?.map((mean) => formatNumber(mean, 3)).join(" to ")}. The net has several regimes that it seldom or never leaves, and no run shows them all. Solve it exactly, or use the transient method.`,
    ),
    ...doubt(
      drifting,
      "is still warming up",
      (names) =>
        `The warm-up is not over: the tokens in ${names} still drift the same way in all the runs. Run longer, or start from a more typical marking.`,
    ),
    ...doubt(
      [...slow.keys()],
      "changes too slowly",
      (names) =>
        `Too short a run for ${names}: the tokens there change so slowly that it holds as few as ${fewest} independent observations. Run longer. If that does not help, the load there is 1 or more, and there is no steady state.`,
    ),
  ];
  return doubts.length > 0 || !unsettled
    ? doubts
    : [{ note: "The warm-up may not be over by the middle of the run. Run longer.", withheld: [] }];
}

export function growthDoubts({ rows }: ResultLayout, unsteady: readonly number[]): Doubt[] {
  if (unsteady.length === 0) return [];
  const names = namesOf(rows, unsteady);
  const note = `No steady state: the tokens in ${listNames(names)} keep growing through the run, so their means only reflect its length. The net is overloaded there, with a load of 1 or more, or the run is far too short.`;
  return [
    {
      note,
      withheld: populationQuantities(rows, unsteady),
      wait: { names, why: "keeps growing", affectsAll: true },
    },
  ];
}

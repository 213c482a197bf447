// Doubts that come from a net's laws: tails too heavy for an interval, branches too rare to be drawn, and delays too short for the clock.

import { JobClass, type LawRow, Mode } from "../../compile/tables.ts";
import { evaluator } from "../../expression/formula.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { NONE } from "../../model/flat/types.ts";
import { lawNamed } from "../../model/laws/index.ts";
import { formatNumber } from "../../stats/format.ts";
import type { ResultLayout } from "../results/layout.ts";
import { allQuantities, type Doubt, LEAST_EVENTS, namesOf, populationQuantities } from "./doubt.ts";
import { limitsOf } from "./invariant-values.ts";
import type { Activity } from "./slot-activity.ts";
import { slotOfTotal } from "./slot-activity.ts";

/** A delay is lost once the clock's step is more than this part of it. */
const COARSEST_STEP = 1e-3;
/** Rare branches count if they are this part of the mean, and this many times as long as it. */
const RARE_SHARE = 0.02;
const ORDINARY_EXCESS = 20;

/** A transition or queueing place that has used a law. */
interface LawUser {
  readonly law: number;
  /** Its own counter, or the slot of its queued tokens. */
  readonly slot: number;
  /** The slots in which tokens wait for its delays. */
  readonly holding: readonly number[];
  /** Whether one long delay holds all the others up. */
  readonly isQueue: boolean;
}

function usersOf(activity: Activity, isWanted: (law: number) => boolean): LawUser[] {
  const { flow } = activity;
  const { jobClasses, queues } = flow.tables;
  const hasQueue = (jobClass: number): boolean => {
    const { discipline, servers } = queues[jobClasses[jobClass + JobClass.queue]];
    return discipline !== "IS" && discipline !== "PS" && servers < Infinity;
  };
  const users: LawUser[] = [];
  for (let mode = 0; mode < flow.modeCount; mode++) {
    const [law, slot, jobClass] = [Mode.law, Mode.counter, Mode.jobClass].map((field) =>
      flow.field(mode, field),
    );
    if (law === NONE || !isWanted(law) || !activity.wasUsed(slot)) continue;
    const inputs = [...flow.inputsOf(mode).keys()];
    const isQueue = jobClass === NONE ? !flow.hasEndlessServers(mode) : hasQueue(jobClass);
    users.push({ law, slot, holding: inputs, isQueue });
  }
  for (const jobClass of flow.jobClassOffsets()) {
    const [law, slot] = [jobClasses[jobClass + JobClass.law], flow.queuedSlotOf(jobClass)];
    if (slot !== NONE && isWanted(law) && activity.wasUsed(slot))
      users.push({ law, slot, holding: [slot], isQueue: hasQueue(jobClass) });
  }
  return users;
}

/** The rows of these slots. */
function rowsOf({ rows, quantities }: ResultLayout, slots: readonly number[]): number[] {
  const wanted = new Set(slots);
  return [...rows.keys()].filter((index) => {
    const { throughput } = rows[index];
    return throughput !== undefined && wanted.has(slotOfTotal(quantities.numerator[throughput]));
  });
}

/** Of the places where tokens wait for them. */
function waitingQuantities(layout: ResultLayout, users: readonly LawUser[]): number[] {
  const slots = users.flatMap(({ holding }) => holding);
  return populationQuantities(layout.rows, rowsOf(layout, slots));
}

function userNames(layout: ResultLayout, users: readonly LawUser[]): string[] {
  const slots = users.map(({ slot }) => slot);
  return namesOf(layout.rows, rowsOf(layout, slots));
}

function titleOf(layout: ResultLayout, users: readonly LawUser[]): string {
  return listNames(userNames(layout, users)) || "a queue";
}

/** A law that reads the marking is judged at the mean marking. */
function argsOf({ args, shift }: LawRow, activity: Activity): { args: number[]; shift: number } {
  const [first, ...rest] = [shift, ...args].map((value) =>
    typeof value === "number"
      ? value
      : evaluator(value, (slot) => () => Math.ceil(activity.meanTokens(slot)))(),
  );
  return { args: rest, shift: first };
}

/**
 * An interval of a mean needs the second moment of the delays. If any number of tokens can queue behind
 * one long delay, their waiting grows with its square, and it needs the fourth, unless `most` is 2.
 */
export function heavyTailDoubts(layout: ResultLayout, activity: Activity, most = 4): Doubt[] {
  const { laws } = activity.compiled.tables;
  const indexes = laws.map(
    (law) => lawNamed(law.kind).tailIndex?.(argsOf(law, activity).args) ?? Infinity,
  );
  if (!indexes.some((index) => index <= most)) return [];
  const isUnbounded = (slot: number): boolean =>
    limitsOf(activity.compiled).most[slot] === Infinity;
  const users = usersOf(activity, (law) => indexes[law] <= most).filter(
    ({ law, holding, isQueue }) =>
      indexes[law] <= 2 || (isQueue && holding.length > 0 && holding.some(isUnbounded)),
  );
  if (users.length === 0) return [];
  const index = users.reduce((least, { law }) => Math.min(least, indexes[law]), Infinity);
  return [
    {
      note: `Too heavy a tail for an interval: the delays of ${titleOf(layout, users)} have no moments from the order ${formatNumber(index)} on, so a few very long ones decide the mean, and most runs find too little. Use a law with a lighter tail${index > 2 ? ", or give the queue a capacity" : ""}.`,
      withheld: index > 2 ? waitingQuantities(layout, users) : allQuantities(layout),
    },
  ];
}

/** The branches of a mixture that were drawn too seldom, if they make up much of its mean. */
export function rareBranchDoubts(layout: ResultLayout, activity: Activity): Doubt[] {
  const branches = activity.compiled.tables.laws.map((law) =>
    lawNamed(law.kind).branches?.(argsOf(law, activity).args),
  );
  if (!branches.some(Boolean)) return [];
  const users = usersOf(activity, (law) => branches[law] !== undefined).filter(({ law, slot }) => {
    const draws = activity.departures(slot);
    let [all, rare, drawn] = [0, 0, 0];
    for (const { probability, mean } of branches[law] ?? []) {
      drawn += probability * draws;
      all += probability * mean;
      if (drawn < LEAST_EVENTS) rare += probability * mean;
    }
    // In a short run the longest few delays of any law are much of the mean.
    return rare > all * Math.max(RARE_SHARE, (ORDINARY_EXCESS * LEAST_EVENTS) / draws);
  });
  if (users.length === 0) return [];
  return [
    {
      note: `Too rare to judge: the longest delays of ${titleOf(layout, users)} make up much of their mean, and are drawn fewer than ${LEAST_EVENTS} times in a run of this length. Any result may lack their effect. Run much longer.`,
      withheld: waitingQuantities(layout, users),
      wait: {
        names: userNames(layout, users),
        why: "has had too few long delays",
        affectsAll: true,
      },
    },
  ];
}

/** `clock` is the time that the runs have come to. */
export function lostDelayDoubts(layout: ResultLayout, activity: Activity, clock: number): Doubt[] {
  const step = clock * Number.EPSILON;
  const means = activity.compiled.tables.laws.map((law) => {
    const { args, shift } = argsOf(law, activity);
    return shift + lawNamed(law.kind).mean(args);
  });
  // A delay that vanishes even beside the net's longest is the modeller's way to write 0.
  const nothing =
    Number.EPSILON *
    means.reduce((most, mean) => (mean < Infinity ? Math.max(most, mean) : most), 0);
  const isLost = (law: number): boolean =>
    means[law] > nothing && step > COARSEST_STEP * means[law];
  const users = means.some((_, law) => isLost(law)) ? usersOf(activity, isLost) : [];
  if (users.length === 0) return [];
  const shortest = users.reduce((least, { law }) => Math.min(least, means[law]), Infinity);
  const longest = (COARSEST_STEP * shortest) / Number.EPSILON / 2;
  return [
    {
      note: `The delays of ${titleOf(layout, users)}, of about ${formatNumber(shortest, 2)}, are lost in rounding: at time ${formatNumber(clock, 2)} the clock moves in steps of about ${formatNumber(step, 1)}. Keep Until under ${formatNumber(Number(longest.toPrecision(1)))} and use replications, or bring the net's delays closer together.`,
      withheld: waitingQuantities(layout, users),
    },
  ];
}

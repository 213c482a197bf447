// Finds what could happen in the runs and hardly did, such as a failure or a late deadlock. All that
// such an event would bring about is missing from the results.

import { transitionOfMode } from "../../compile/compile.ts";
import { ConflictEntry, Mode, Region } from "../../compile/tables.ts";
import { listNames } from "../../model/flat/list-names.ts";
import { NONE } from "../../model/flat/types.ts";
import { departuresOf } from "../collectors/totals.ts";
import type { ResultLayout, Row } from "../results/layout.ts";
import type { Doubt } from "./doubt.ts";
import { allQuantities, LEAST_EVENTS, RARE_WAIT } from "./doubt.ts";
import { reachableIn } from "./invariant-values.ts";
import type { Activity } from "./slot-activity.ts";
import { slotOfTotal } from "./slot-activity.ts";

/** Unless the busiest transition has fired this many times as often, the run is short rather than the event rare. */
const RARITY = 100;

/** What the runs did from their start, warm-up included. */
export interface History {
  /** Summed over the runs. */
  readonly totals: Float64Array;
  /** The race modes that were enabled in some run in which their transition never fired. */
  readonly unfired: ReadonlySet<number>;
}

/**
 * Whether an immediate or three-phase mode has been on offer in a choice. It has if it needs no more than
 * every mode of a transition that has the same priority and has fired.
 */
function wasOnOffer({ flow, compiled }: Activity, { totals }: History, mode: number): boolean {
  if (flow.isRace(mode) || !flow.isPlain(mode)) return false;
  const { regions, conflictEntries, entryPriority } = flow.tables;
  const region = flow.field(mode, Mode.region);
  const [first, end] = [region, region + 1].map(
    (at) => regions[at * Region.size + Region.conflictEntries],
  );
  const priority = entryPriority[first + flow.field(mode, Mode.entry)];
  const inputs = [...flow.inputsOf(mode)];
  const needsAsMuch = (other: number): boolean => {
    const theirs = flow.inputsOf(other);
    return inputs.every(([slot, count]) => (theirs.get(slot) ?? 0) >= count);
  };
  for (let entry = first; entry < end; entry++) {
    const rival = conflictEntries[entry * ConflictEntry.size + ConflictEntry.modes] / Mode.size;
    const transition = transitionOfMode(compiled, rival);
    if (
      entryPriority[entry] !== priority ||
      totals[departuresOf(flow.field(rival, Mode.counter))] === 0
    )
      continue;
    if (modesOf(compiled.firstMode, transition).every(needsAsMuch)) return true;
  }
  return false;
}

/** Whether a firing would have put tokens where none can be now, or nowhere. */
function leadsElsewhere(activity: Activity, mode: number): boolean {
  const counter = activity.flow.field(mode, Mode.counter);
  const outputs: number[] = [];
  activity.flow.forEachMove(mode, (slot, count) => {
    if (count > 0 && slot !== counter) outputs.push(slot);
  });
  return outputs.length === 0 || outputs.some((slot) => !activity.mayBeMarked(slot));
}

function modesOf(firstMode: readonly number[], transition: number): number[] {
  return Array.from(
    { length: firstMode[transition + 1] - firstMode[transition] },
    (_, at) => firstMode[transition] + at,
  );
}

function timesText(verb: string, count: number): string {
  return count === 0 ? `never ${verb}` : `${verb} ${count === 1 ? "once" : `${count} times`}`;
}

export function rareEventDoubts(
  resultLayout: ResultLayout,
  activity: Activity,
  history: History,
): Doubt[] {
  const { rows, quantities } = resultLayout;
  const { layout, firstMode } = activity.compiled;
  const busiest = layout.firings.reduce(
    (most, slot) => Math.max(most, activity.departures(slot)),
    0,
  );
  const isFew = (count: number): boolean => count < LEAST_EVENTS && (count + 1) * RARITY < busiest;
  const wasEnabled = (mode: number): boolean =>
    history.unfired.has(mode) || wasOnOffer(activity, history, mode);
  const rare: { row: Row; text: string; withheld?: number }[] = [];
  const lost: string[] = [];
  let transition = 0;
  for (const row of rows) {
    if (row.kind === "queue") {
      const quantity = row.throughput ?? NONE;
      const slot = quantity === NONE ? NONE : slotOfTotal(quantities.numerator[quantity]);
      if (
        slot !== NONE &&
        activity.wasUsed(slot) &&
        isFew(activity.departures(slot)) &&
        (activity.mayGainTokens(slot) || activity.departures(slot) === 0)
      )
        rare.push({
          row,
          text: `a service in ${row.name} ${timesText("ended", activity.departures(slot))}`,
          withheld: quantity,
        });
    }
    if (row.kind !== "transition") continue;
    const counter = layout.firings[transition];
    const modes = modesOf(firstMode, transition++);
    const count = activity.departures(counter);
    if (isFew(count)) {
      const hasFired = history.totals[departuresOf(counter)] > 0;
      const isUnderWay = count === 0 && activity.wasUsed(counter);
      if (
        isUnderWay ||
        modes.some((mode) => activity.mayFire(mode) && (hasFired || wasEnabled(mode)))
      )
        rare.push({
          row,
          text: `${row.name} ${timesText("fired", count)}`,
          withheld: count > 0 ? row.throughput : undefined,
        });
      else if (
        !hasFired &&
        modes.some((mode) => wasEnabled(mode) && leadsElsewhere(activity, mode))
      )
        lost.push(row.name);
    } else if (modes.length > 1 && isFew(0)) {
      const isMissing = (mode: number): boolean =>
        activity.didNotFire(mode) && activity.mayFire(mode) && wasEnabled(mode);
      if (modes.some(isMissing)) rare.push({ row, text: `a mode of ${row.name} never fired` });
    }
  }
  const doubts: Doubt[] = [];
  if (rare.length > 0) {
    doubts.push({
      note: `Too rare to judge: ${listNames(rare.map(({ text }) => text))} after the warm-up, though enabled. Any result may lack the effect of that. Run much longer, or solve the net exactly. If it can never happen, remove it.`,
      withheld: rare.flatMap(({ withheld }) => withheld ?? []),
      wait: {
        names: [...new Set(rare.map(({ row }) => row.name))],
        why: RARE_WAIT,
        affectsAll: true,
      },
    });
  }
  if (lost.length > 0 && reachableIn(activity.compiled)?.closedClasses !== 1) {
    doubts.push({
      note: `Another run may end up elsewhere: ${listNames(lost)} could have fired at first, and now never can. These results hold only for the way that was taken. Solve the net exactly, or use the transient method.`,
      withheld: allQuantities(resultLayout),
    });
  }
  return doubts;
}

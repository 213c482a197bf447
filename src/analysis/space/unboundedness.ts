// Proves a net unbounded by finding a pumping (self-covering) sequence among the markings explored.

import type { FiringRules, Step } from "./firing-rules.ts";
import { type PumpingSequence, pathTo, type StateSpace, stepsAlong } from "./state-space.ts";

const PATHS = 8;
/** How many markings are compared at each end of a path. */
const WINDOW = 128;
const MOST_REPLAYED = 20_000;

/**
 * Every long enough path of an unbounded net has a marking that covers an earlier one. Looking along
 * a few of the longest paths, each time the markings have doubled, costs next to nothing.
 */
export function findPumpingSequence(space: StateSpace): PumpingSequence | undefined {
  const { store, rules } = space;
  const explored = space.first.length - 1;
  let replayed = 0;
  for (let sample = 0; sample < PATHS && replayed < MOST_REPLAYED; sample++) {
    const path = pathTo(
      space,
      store.count - 1 - Math.floor(((store.count - explored) * sample) / PATHS),
    );
    const places = [...path.keys()].filter((at) => at < WINDOW || at >= path.length - WINDOW);
    const markings = places.map((at) => store.read(path[at]));
    for (let late = 1; late < places.length && replayed < MOST_REPLAYED; late++) {
      for (let early = late - 1; early >= 0 && replayed < MOST_REPLAYED; early--) {
        if (!covers(markings[late], markings[early])) continue;
        const slots = [...markings[late].keys()].filter(
          (s) => markings[late][s] > markings[early][s],
        );
        const [start, end, grows] = [places[early], places[late], new Set(slots)];
        rules.marking.set(markings[early]);
        let at = start;
        for (; at < end; at++) {
          const step = rules.steps[space.parentStep[path[at + 1]]];
          if (!staysPossible(rules, step, grows)) break;
          rules.fire(step);
        }
        replayed += 1 + at - start;
        if (at < end) continue;
        const steps = stepsAlong(space, path.slice(0, end + 1));
        return { prefix: steps.slice(0, start), cycle: steps.slice(start), slots };
      }
    }
  }
  return undefined;
}

function covers(later: Int32Array, earlier: Int32Array): boolean {
  for (let slot = 0; slot < later.length; slot++) if (later[slot] < earlier[slot]) return false;
  return true;
}

/** Covering is not enough with inhibitors, guards, capacities and priorities: more tokens can stop a step. */
function staysPossible(rules: FiringRules, step: Step, grows: ReadonlySet<number>): boolean {
  const { marking } = rules;
  const readsGrowingSlot = ({ reads }: Step): boolean => reads.some((slot) => grows.has(slot));
  const staysDisabled = (rival: Step): boolean =>
    rival.atLeast.some(({ slot, count }) => !grows.has(slot) && marking[slot] < count) ||
    rival.below.some(({ slot, count }) => marking[slot] >= count) ||
    (!readsGrowingSlot(rival) &&
      rival.atLeast.every(({ slot }) => !grows.has(slot)) &&
      !rules.isEnabled(rival));
  const showsMore = rules.compiled.tables.orderedPlaces.some(({ colours }) =>
    colours.some(({ tokens }) => grows.has(tokens) && marking[tokens] === 0),
  );
  return (
    !showsMore &&
    !readsGrowingSlot(step) &&
    !step.below.some(({ slot }) => grows.has(slot)) &&
    rules.steps.every((rival) => rival.level <= step.level || staysDisabled(rival))
  );
}

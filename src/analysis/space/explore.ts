import { GrowableArray } from "../graph.ts";
import { grouped, NO_PROGRESS, type Progress } from "../progress.ts";
import { EnabledSteps } from "./enabled-steps.ts";
import { type FiringRules, slotsOf, TIMED } from "./firing-rules.ts";
import { MarkingStore } from "./marking-store.ts";
import type { StateSpace } from "./state-space.ts";
import { findPumpingSequence } from "./unboundedness.ts";

export const DEFAULT_MAX_MARKINGS = 3_000_000;
/** What each marking of the limit may take, on average. They stop nets that are wide or dense. */
const EDGES_PER_MARKING = 12;
const BYTES_PER_MARKING = 64;
const REPORT_EVERY = 2 ** 13;

export interface ExploreOptions {
  readonly maxMarkings?: number;
  readonly progress?: Progress;
}

interface Bounds {
  /** Asked of each marking in which time passes. Nothing is explored beyond one that it accepts. */
  readonly stopsAt?: () => boolean;
  /** Explores up to the limit, even when the net is known to be unbounded. */
  readonly goesOnIfUnbounded?: boolean;
}

export function explore(
  rules: FiringRules,
  keepsRates: boolean,
  {
    maxMarkings = DEFAULT_MAX_MARKINGS,
    progress = NO_PROGRESS,
    stopsAt,
    goesOnIfUnbounded,
  }: ExploreOptions & Bounds,
): StateSpace {
  const { marking, steps } = rules;
  const store = new MarkingStore(rules.initial, steps.flatMap(slotsOf));
  const [first, target, step, parent, parentStep] = Array.from(
    { length: 5 },
    () => new GrowableArray(Int32Array),
  );
  const rate = new GrowableArray(Float64Array);
  const most = rules.initial.slice();
  const choice = new EnabledSteps(rules);
  const budget = Math.max(maxMarkings, DEFAULT_MAX_MARKINGS);
  const sofar = (isComplete: boolean): StateSpace => ({
    rules,
    store,
    most,
    isComplete,
    first: first.view(),
    target: target.view(),
    step: step.view(),
    rate: rate.view(),
    parent: parent.view(),
    parentStep: parentStep.view(),
  });
  for (const list of [first, parent, parentStep]) list.push(0);

  for (
    let from = 0, nextCheck = stopsAt || goesOnIfUnbounded ? Infinity : 256;
    from < store.count;
    from++
  ) {
    const isOver =
      store.count > maxMarkings ||
      target.length > budget * EDGES_PER_MARKING ||
      store.count * store.bytesPerMarking > budget * BYTES_PER_MARKING;
    if (isOver || store.count >= nextCheck) {
      const pumping = findPumpingSequence(sofar(false));
      if (pumping || isOver) return { ...sofar(false), pumping };
      nextCheck = 2 * store.count;
    }
    if (from % REPORT_EVERY === 0) progress(`Exploring: ${grouped(store.count)} markings`);
    store.read(from, marking);
    choice.find();
    if (stopsAt && (choice.count === 0 || steps[choice.steps[0]].level === TIMED) && stopsAt())
      choice.count = 0;
    for (let at = 0; at < choice.count; at++) {
      rules.fire(steps[choice.steps[at]]);
      const to = store.add(marking, from, rules.touched, rules.touches);
      if (to === parent.length) {
        parent.push(from);
        parentStep.push(choice.steps[at]);
        for (let touch = 0; touch < rules.touches; touch++) {
          const slot = rules.touched[touch];
          if (marking[slot] > most[slot]) most[slot] = marking[slot];
        }
      }
      rules.undo();
      target.push(to);
      step.push(choice.steps[at]);
      if (keepsRates) rate.push(choice.rates[at]);
    }
    first.push(target.length);
  }
  return sofar(true);
}

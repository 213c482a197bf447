// Turns a timed step into those of its delay's phases.

import { NONE } from "../../model/flat/types.ts";
import type { FiringRules, Step } from "../space/firing-rules.ts";
import type { Phase } from "./delay-laws.ts";
import { NotSolvableError } from "./not-solvable.ts";

/** How the clocks of a step stand in the marking in hand. */
export interface Clocks {
  /** How many have been started. */
  started(): number;
  /** At what share of full speed each runs. */
  speed(): number;
}

/** The slots from `first` on count the clocks in each phase but the first, which has the rest. */
export function phaseSteps(
  { marking }: FiringRules,
  step: Step,
  phases: readonly Phase[],
  first: number,
  clocks: Clocks,
): Step[] {
  const inFirst = (): number => {
    let count = clocks.started();
    for (let slot = first; slot < first + phases.length - 1; slot++) count -= marking[slot];
    return count;
  };
  return phases.flatMap(({ ending, goingOn }, phase) => {
    const slot = first + phase - 1;
    const count = phase === 0 ? inFirst : (): number => marking[slot];
    const leaving = phase === 0 ? [] : [slot, -1];
    const own = {
      ...step,
      reads: [...step.reads, ...phases.slice(1).map((_, at) => first + at)],
      atLeast: phase === 0 ? step.atLeast : [{ slot, count: 1 }, ...step.atLeast],
    };
    const at = (rate: number) => (): number => count() * rate * clocks.speed();
    const onward = {
      transition: NONE,
      isCounted: false,
      arcs: [],
      changes: [...leaving, slot + 1, 1],
    };
    return [
      ...(ending > 0 ? [{ ...own, changes: [...step.changes, ...leaving], rate: at(ending) }] : []),
      ...(goingOn > 0 ? [{ ...own, ...onward, rate: at(goingOn) }] : []),
    ];
  });
}

/**
 * Has a race with enabling memory forget its phases when it is disabled. The slot `known` holds how many of its
 * clocks ran before, less any that has fired. Where only some clocks stop, the phases do not say which.
 */
export function stopPhasesWithRace(
  rules: FiringRules,
  step: Step,
  slots: readonly number[],
  known: number,
  running: () => number,
  memory: "enabling" | "age",
): void {
  const { marking } = rules;
  marking[known] = rules.initial[known] = running();
  rules.afterFiring.push(() => {
    const [before, now] = [marking[known], running()];
    if (now !== before) rules.write(known, now);
    const isAged = memory === "age" && now > 1;
    if (!isAged && (now >= before || slots.every((slot) => marking[slot] === 0))) return;
    if (now > 0) {
      const cause =
        "has several clocks and may stop some of them, and counts of their phases do not say which.";
      throw new NotSolvableError(`${step.title} ${cause}`, step.element);
    }
    if (memory === "enabling") for (const slot of slots) rules.write(slot, 0);
  });
}

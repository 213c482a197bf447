// Nets in which nothing takes time, as they are often drawn for teaching.

import type { Change } from "./draft.ts";
import { exponentialLaw } from "./laws/index.ts";
import type { Problem } from "./problem.ts";
import type { Element, Transition } from "./types.ts";

export function hasNoTiming(elements: readonly Element[]): boolean {
  const takesTime = (each: Element): boolean =>
    each.type === "transition"
      ? each.timing.kind !== "immediate"
      : each.type === "place" && each.queueing !== undefined;
  return elements.some(({ type }) => type === "transition") && !elements.some(takesTime);
}

export function untimedProblems(problems: readonly Problem[]): Problem[] {
  return problems.filter(({ isTimeless }) => !isTimeless);
}

/** Makes each an exponential race with its weight as its rate, so that choices keep their odds. */
export function withTiming(transitions: readonly Transition[]): Change {
  return {
    put: transitions.map(({ weight = "1", priority: _priority, ...transition }) => ({
      ...transition,
      timing: { kind: "race", delay: exponentialLaw(weight) },
    })),
  };
}

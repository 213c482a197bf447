import { type FlatLaw, type FlatMode, type FlatTransition, NONE } from "../model/flat/types.ts";
import { lawNamed } from "../model/laws/index.ts";
import type { LawRow } from "./tables.ts";

/** No sample of the law is smaller, whatever the marking. */
export function leastDelay({ kind, args, shift }: FlatLaw | LawRow): number {
  const fixed = [...args].filter((arg) => typeof arg === "number");
  const bound = fixed.length === args.length ? lawNamed(kind).lowerBound(fixed) : 0;
  return bound + (typeof shift === "number" ? shift : 0);
}

/**
 * How long before they arrive a mode's output tokens are known. A three-phase firing without a
 * queue knows them when it starts; any other firing sends them as they arrive.
 */
export function modeLookahead(transition: FlatTransition, mode: FlatMode): number {
  const presends = transition.kind === "three-phase" && transition.queue === NONE;
  return presends && mode.delay ? leastDelay(mode.delay) : 0;
}

/** The lookahead of the arc from a transition to a place: the least over the modes that use it. */
export function arcLookahead(transition: FlatTransition, place: number): number {
  return transition.modes
    .filter((mode) => mode.output.some((arc) => arc.place === place))
    .reduce((least, mode) => Math.min(least, modeLookahead(transition, mode)), Infinity);
}

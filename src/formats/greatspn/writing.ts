// What GreatSPN's two formats have in common: names, timing, and what neither can hold.

import { combine, leavesOf } from "../../expression/formula.ts";
import { isOpen } from "../../model/colours/terms.ts";
import {
  contenderOf,
  type FlatPlace,
  type FlatTransition,
  type Named,
  NONE,
  PLAIN,
} from "../../model/flat/types.ts";
import type { ColouredTransition } from "../../model/flat/unfolder.ts";
import type { ExportBuilder } from "../export-builder.ts";
import type { FormulaWriter } from "./formula-writer.ts";

const RESERVED =
  `True False when ever Infinite in is clock agent enum ordered unordered circular Act All
Card CN Subclass If Min Max Mod Pow Fract Factorial Abs Sin Cos Tan Asin Acos Atan Exp Log Sqrt Ceil
Floor Round Binomial PROB_TA Call FBA FromList FromTable FromTimeTable
Uniform Triangular Erlang TruncatedExp Pareto DiracDelta E I S U X`.split(/\s/);

/** GreatSPN's names are identifiers, unique among all nodes. */
export function namer(out: ExportBuilder): (node: Pick<Named, "name">) => string {
  const taken = new Set(RESERVED);
  return ({ name }) => {
    let spelt = name.replace(/\W/g, "_").replace(/^(?=\d|$)/, "_");
    while (taken.has(spelt)) spelt += `_${taken.size}`;
    taken.add(spelt);
    if (spelt !== name)
      out.warn(
        "Names are changed to plain letters, digits and _, and away from GreatSPN's own words",
        name,
      );
    return spelt;
  };
}

/** `lift` raises the priorities so that the lowest is at least 1. */
export function timingOf(
  transition: FlatTransition,
  spell: FormulaWriter,
  out: ExportBuilder,
  lift: number,
  coloured?: ColouredTransition,
): { type: string } & Record<string, string | number | undefined> {
  const { kind, servers, modes } = transition;
  const { delay, input } = modes[0];
  const hasInput = input.length > 0 || coloured?.arcs.some((arc) => arc.kind === "input") === true;
  out.refuse(transition, {
    "three-phase transitions": kind === "three-phase",
    modes: modes.length > 1,
    "weights that depend on colours": isOpen(transition.weight),
  });
  if (!delay)
    return {
      type: "IMM",
      priority: spell.count(combine("+", [coloured?.priority ?? transition.priority, lift])),
      weight: spell.number(transition.weight),
    };
  const isExponential = delay.kind === "exponential";
  const isFixed = delay.args.flatMap(leavesOf).every(({ place }) => place === NONE);
  out.refuse(transition, {
    "shifted delays": delay.shift !== 0,
    "age memory": transition.ageMemory && !isExponential,
    "several servers, unless the rate is fixed and there is an input":
      servers !== 1 && !(isExponential && isFixed && hasInput),
  });
  if (!isExponential && !isFixed)
    out.warn("GreatSPN's solvers take no general law that counts tokens", transition.name);
  if (!isExponential) return { type: "GEN", delay: spell.density(delay) };
  return {
    type: "EXP",
    delay: spell.number(delay.args[0]),
    nservers: servers === Infinity ? "Infinite" : servers,
  };
}

export function checkPlace(out: ExportBuilder, place: FlatPlace, hasColourSet = false): void {
  out.refuse(place, {
    colours: !hasColourSet && place.holdings.some(({ colour }) => colour !== PLAIN),
    queues: place.queue !== NONE,
    capacities: [place, ...place.holdings].some(({ capacity }) => capacity < Infinity),
    "departure orders": place.departure !== "any",
  });
}

/** What raises the lowest priority to 1. */
export function liftOf(transitions: readonly FlatTransition[]): number {
  return transitions.reduce(
    (most, transition) =>
      transition.kind === "immediate"
        ? transition.modes.reduce(
            (lift, mode) => Math.max(lift, 1 - contenderOf(transition, mode).priority),
            most,
          )
        : most,
    0,
  );
}

import { leavesOf } from "../../expression/formula.ts";
import { quoteName } from "../../expression/syntax.ts";
import type { Problem } from "../problem.ts";
import { checkColours } from "./colour-checks.ts";
import { hasAnyCapacity } from "./holdings.ts";
import { listNames } from "./list-names.ts";
import {
  ALL_COLOURS,
  contenderOf,
  type FlatArc,
  type FlatMode,
  type FlatNet,
  type FlatPlace,
  type FlatTransition,
  MAX_TOKENS,
  modeTitle,
  NONE,
  type Value,
} from "./types.ts";

/** Faults that show in the net's structure, each reported once per document element. */
export function checkNet(net: FlatNet): Problem[] {
  const found = [
    ...net.places.flatMap(checkPlace),
    ...net.transitions.flatMap((transition) =>
      transition.modes.flatMap((mode) => checkMode(net, transition, mode)),
    ),
    ...checkTimelessLoops(net),
    ...checkColours(net),
    ...checkDepositories(net),
  ];
  const seen = new Set<string>();
  return found.filter(({ element, severity }) => {
    const key = `${element}/${severity}`;
    return !seen.has(key) && seen.add(key);
  });
}

function checkPlace({ name, element, holdings, capacity }: FlatPlace): Problem[] {
  const total = holdings.reduce((sum, holding) => sum + holding.initial, 0);
  const over = [...holdings, { initial: total, capacity }].find(
    (holding) => holding.initial > Math.min(holding.capacity, MAX_TOKENS),
  );
  if (!over) return [];
  const limit = Math.min(over.capacity, MAX_TOKENS);
  const message = `Place ${name} starts with ${over.initial} tokens but has room for ${limit}. Remove some.`;
  return [{ severity: "error", element, message }];
}

/** Whether its input arcs alone decide when it fires. */
function isUnconditional(net: FlatNet, transition: FlatTransition, mode: FlatMode): boolean {
  const isBounded = ({ place }: FlatArc): boolean => hasAnyCapacity(net.places[place]);
  return (
    [mode.guard, mode.weight, contenderOf(transition, mode).weight].every(
      (v) => typeof v === "number" && v !== 0,
    ) &&
    mode.inhibitor.length === 0 &&
    !mode.output.some(isBounded)
  );
}

function checkMode(net: FlatNet, transition: FlatTransition, mode: FlatMode): Problem[] {
  const { element, kind, servers } = transition;
  const isEndless = mode.input.length === 0 && kind !== "race" && servers === Infinity;
  if (isEndless && isUnconditional(net, transition, mode)) {
    const advice = kind === "immediate" ? "make it timed" : "give it a limited number of servers";
    const message = `${modeTitle(transition, mode)} has no input arc, so it would fire for ever without time passing. Add one, or ${advice}.`;
    return [{ severity: "error", element, message, isTimeless: true }];
  }
  for (const { place } of mode.input) {
    const { name, departure } = net.places[place];
    if (departure === "any") continue;
    const needed = mode.input
      .filter((arc) => arc.place === place)
      .reduce((sum, { count }) => sum + (typeof count === "number" ? count : 0), 0);
    if (needed < 2) continue;
    const message = `${modeTitle(transition, mode)} needs ${needed} tokens from ${name}, whose departure order shows one at a time, so it can never fire.`;
    return [{ severity: "warning", element, message }];
  }
  return [];
}

/** Warns of what looks at a depository alone, though an immediate transition always empties it at once. */
function checkDepositories(net: FlatNet): Problem[] {
  const emptied = new Set<string>();
  for (const transition of net.queues.length > 0 ? net.transitions : [])
    for (const mode of transition.kind === "immediate" ? transition.modes : []) {
      const [arc, other] = mode.input;
      const isTaken = arc?.count === 1 && !other && net.places[arc.place].queue !== NONE;
      if (isTaken && isUnconditional(net, transition, mode))
        emptied.add(`${arc.place}/${arc.colour}`);
    }
  if (emptied.size === 0) return [];
  const check = (title: string, element: string, values: readonly Value[]): Problem[] => {
    const counts = values.flatMap(leavesOf);
    const empty = counts.find(
      ({ place, colour }) =>
        !counts.some((each) => each.place === place && each.inQueue) &&
        net.places[place].holdings.every(
          (holding) =>
            (colour !== ALL_COLOURS && holding.colour !== colour) ||
            emptied.has(`${place}/${holding.colour}`),
        ),
    );
    if (!empty) return [];
    const { name } = net.places[empty.place];
    const quoted = quoteName(name);
    const which = empty.colour === ALL_COLOURS ? "" : " A colour goes after the parenthesis.";
    const message = `${title} counts #${quoted}, which is the depository of ${name} alone, and that is always empty. Write #all(${quoted}) for all its tokens, or #queue(${quoted}).${which}`;
    return [{ severity: "warning", element, message, fix: { kind: "count all", place: name } }];
  };
  return [
    ...net.measures.flatMap(({ name, element, formula }) =>
      check(
        `Measure ${name}`,
        element,
        leavesOf(formula).map((index) => (index.kind === "mean" ? index.value : index.condition)),
      ),
    ),
    ...net.transitions.flatMap(({ name, element, kind, modes }) =>
      kind === "immediate"
        ? []
        : check(
            `Transition ${name}`,
            element,
            modes.flatMap(({ guard, delay }) => [guard, ...(delay?.args ?? [])]),
          ),
    ),
    ...check("The condition", "", [net.condition ?? 0]),
  ];
}

/**
 * Looks for a trap of immediates: places where one token is enough to enable an immediate
 * transition, and from which every way out leads straight back in. Subtler loops show in the run.
 */
function checkTimelessLoops(net: FlatNet): Problem[] {
  const keyOf = ({ place, colour }: Pick<FlatArc, "place" | "colour">): string =>
    `${place}/${colour}`;
  const trap = new Map<string, FlatTransition>();
  for (const transition of net.transitions) {
    for (const mode of transition.kind === "immediate" ? transition.modes : []) {
      const [input] = mode.input;
      if (mode.input.length !== 1 || input.count !== 1) continue;
      const { queue, departure } = net.places[input.place];
      if (queue === NONE && departure === "any" && isUnconditional(net, transition, mode)) {
        trap.set(keyOf(input), transition);
      }
    }
  }
  if (trap.size === 0) return [];

  const feeders = new Map<string, FlatMode[]>();
  const waysIn = new Map<FlatMode, number>();
  const leaks: FlatMode[] = [];
  for (const { kind, modes } of net.transitions) {
    for (const mode of kind === "race" ? [] : modes) {
      const back = mode.output.filter(
        (arc) => kind === "immediate" && typeof arc.count === "number" && trap.has(keyOf(arc)),
      );
      for (const key of back.map(keyOf)) {
        if (!feeders.get(key)?.push(mode)) feeders.set(key, [mode]);
      }
      waysIn.set(mode, back.length);
      if (back.length === 0) leaks.push(mode);
    }
  }
  for (const leak of leaks) {
    for (const key of leak.input.map(keyOf)) {
      for (const feeder of trap.delete(key) ? (feeders.get(key) ?? []) : []) {
        const left = (waysIn.get(feeder) ?? 0) - 1;
        waysIn.set(feeder, left);
        if (left === 0) leaks.push(feeder);
      }
    }
  }
  if (trap.size === 0) return [];

  const loop = [...new Set(trap.values())];
  const isMarked = net.places.some(({ holdings }, place) =>
    holdings.some(({ colour, initial }) => initial > 0 && trap.has(keyOf({ place, colour }))),
  );
  const who = `Immediate transition${loop.length > 1 ? "s" : ""} ${listNames(loop.map((t) => t.name))}`;
  const when = isMarked ? "" : "once a token gets there, ";
  const message = `${who} form${loop.length > 1 ? "" : "s"} a loop in which ${when}time never passes. Make a transition of the loop timed.`;
  return [
    {
      severity: isMarked ? "error" : "warning",
      element: loop[0].element,
      message,
      isTimeless: true,
    },
  ];
}

// Shorthands for writing small models in tests.

import type {
  ArcKind,
  ArcTerm,
  Element,
  Law,
  Model,
  Place,
  QueueUse,
  Timing,
  Transition,
} from "../model/types.ts";

/** Short ways to write down the nets of tests. A node's id is its name. */

export function modelOf(...parts: (Element | readonly Element[])[]): Model {
  return { name: "test", description: "", elements: parts.flat() };
}

export function law(kind: string, args: Record<string, number | string | number[]>): Law {
  const text = Object.entries(args).map(([name, value]) => [
    name,
    Array.isArray(value) ? value.map(String) : String(value),
  ]);
  return { kind, args: Object.fromEntries(text) };
}

export function colours(...names: string[]): Element[] {
  return names.map((name) => ({ type: "colour", id: name, name, tint: "#000000" }));
}

export function parameter(name: string, value: number | string): Element {
  return { type: "parameter", id: `parameter ${name}`, name, value: String(value) };
}

export function place(
  name: string,
  initial: number | string = 0,
  more: Partial<Place> = {},
): Place {
  const tokens = initial === 0 ? [] : [{ initial: String(initial) }];
  return { type: "place", id: name, name, x: 0, y: 0, tokens, ...more };
}

export function station(
  name: string,
  queue: QueueUse,
  service: Law,
  more: Partial<Place> = {},
): Place {
  return place(name, 0, { queueing: { queue, service }, ...more });
}

export const immediate: Timing = { kind: "immediate" };

export function race(delay: Law, servers = "1", memory: "enabling" | "age" = "enabling"): Timing {
  return { kind: "race", delay, servers, memory };
}

export function threePhase(delay: Law, servers = "1", queue?: QueueUse): Timing {
  return { kind: "three-phase", delay, servers, queue };
}

/**
 * A transition with its arcs, from a rule such as `"2*A + B:red + !C -> D"`: `!` marks an
 * inhibitor, `:` a colour, and `@` the mode that a term belongs to.
 */
export function transition(
  name: string,
  timing: Timing,
  rule: string,
  more: Partial<Transition> = {},
): Element[] {
  const arcs = rule.split("->").flatMap((side, after) =>
    side
      .split(" + ")
      .map((term) => /^(!?)(?:(.+)\*)?([^:@]+)(?::([^@]+))?(?:@(.+))?$/.exec(term.trim()))
      .flatMap((found, index): Element[] => {
        if (!found) return [];
        const [, inhibits, count = "1", place, colour, mode] = found;
        const kind: ArcKind = after ? "output" : inhibits ? "inhibitor" : "input";
        const terms: ArcTerm[] = [{ count, colour, mode }];
        return [
          { type: "arc", id: `${name} ${after} ${index}`, kind, place, transition: name, terms },
        ];
      }),
  );
  return [{ type: "transition", id: name, name, x: 0, y: 0, timing, ...more }, ...arcs];
}

/** Poisson arrivals at the rate `load` to one exponential server of rate 1, as a queueing place `Desk`. */
export function mm1(load: number, more: Partial<Place> = {}): Model {
  return modelOf(
    parameter("load", load),
    station("Desk", { discipline: "FCFS" }, law("exponential", { rate: 1 }), more),
    transition("arrive", race(law("exponential", { rate: "load" })), "-> Desk"),
    transition("leave", immediate, "Desk ->"),
  );
}

/** A colour set with its variables. */
export function colourSet(name: string, definition: string, ...variables: string[]): Element[] {
  return [
    { type: "colour-set", id: name, name, definition },
    ...variables.map(
      (each): Element => ({ type: "variable", id: `variable ${each}`, name: each, domain: name }),
    ),
  ];
}

/** A transition with inscribed arcs, from a rule such as `"A <x> & !B <All> -> C <x++> & Plain"`. */
export function inscribed(
  name: string,
  timing: Timing,
  rule: string,
  more: Partial<Transition> = {},
): Element[] {
  const arcs = rule.split("->").flatMap((side, after) =>
    side.split(" & ").flatMap((term, index): Element[] => {
      const [, inhibits, place, inscription] = /^(!?)(\S+)(?: (.+))?$/.exec(term.trim()) ?? [];
      const kind: ArcKind = after ? "output" : inhibits ? "inhibitor" : "input";
      const ends = { kind, place, transition: name, ...(inscription && { inscription }) };
      return place ? [{ type: "arc", id: `${name} ${after} ${index}`, ...ends }] : [];
    }),
  );
  return [{ type: "transition", id: name, name, x: 0, y: 0, timing, ...more }, ...arcs];
}

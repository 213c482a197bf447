// Finds the bindings of a transition, testing each part of its guard as soon as its variables have colours.

import { leavesOf } from "../../expression/formula.ts";
import type { Value } from "../flat/types.ts";
import type { Binder } from "./binder.ts";
import type { ColourVariable } from "./table.ts";
import { colourIn, refsIn, termOf, variablesAmong } from "./terms.ts";

/** A guard that turns down more colours than this is too slow to search. */
export const MOST_TRIED = 20_000_000;

export interface Bindings {
  /** Of the ways to give the variables colours, before the guard. */
  readonly combinations: number;
  /** If the search was given up, only those that it had found. */
  readonly count: number;
  readonly gaveUp: "too many" | "too slow" | undefined;
  /** The part of the guard that the search leaves open. */
  readonly rest: readonly Value[];
  /** Gives the binder's variables the colours of each in turn. */
  forEach(visit: () => void): void;
}

/** One variable in the order of the search. */
interface Level {
  readonly variable: ColourVariable;
  readonly tests: readonly (() => number)[];
  /** The only position that it can have, where an equation says so. */
  readonly solved: (() => number) | undefined;
}

function conjunctsOf(guard: Value): Value[] {
  const isAnd = typeof guard !== "number" && "operator" in guard && guard.operator === "&&";
  return isAnd ? guard.args.flatMap(conjunctsOf) : [guard];
}

function countsTokens(value: Value): boolean {
  return leavesOf(value).some((leaf) => "tokens" in (termOf(leaf) ?? { tokens: true }));
}

function sizeOf(variables: readonly ColourVariable[]): number {
  return variables.reduce((product, { set }) => product * set.names.length, 1);
}

/** For a test that equates the variable's position with something else. */
function solutionOf(test: Value, variable: ColourVariable, binder: Binder): Level["solved"] {
  if (typeof test === "number" || "leaf" in test || test.operator !== "==") return undefined;
  const names = (side: Value): boolean => variablesAmong([variable], refsIn(side)).length > 0;
  const [own, other] = [test.args.find(names), test.args.find((side) => !names(side))];
  const colour = colourIn(own ?? 0);
  if (other === undefined || !colour) return undefined;
  const [wanted, size] = [binder.evaluator(other), variable.set.names.length];
  return () => (((Math.round(wanted()) - 1 - colour.steps) % size) + size) % size || 0;
}

/** The next variable is one that an equation solves, else one of the test that is closest to being decided. */
function levelsOf(
  variables: readonly ColourVariable[],
  tests: readonly Value[],
  binder: Binder,
): Level[] {
  let waiting = tests.map((test) => ({ test, unbound: variablesAmong(variables, refsIn(test)) }));
  const levels: Level[] = [];
  while (waiting.length > 0) {
    const solves = (test: Value, variable: ColourVariable): Level["solved"] =>
      solutionOf(test, variable, binder);
    const equation = waiting.find(
      ({ test, unbound }) => unbound.length === 1 && solves(test, unbound[0]),
    );
    const { test, unbound } =
      equation ?? waiting.reduce((a, b) => (b.unbound.length < a.unbound.length ? b : a));
    const variable = unbound.find((each) => !solves(test, each)) ?? unbound[0];
    for (const each of waiting) each.unbound = each.unbound.filter((other) => other !== variable);
    levels.push({
      variable,
      tests: waiting.flatMap((each) =>
        each.unbound.length === 0 ? binder.evaluator(each.test) : [],
      ),
      solved: equation && solves(test, variable),
    });
    waiting = waiting.filter((each) => each.unbound.length > 0);
  }
  return levels;
}

/** Gives up once there are more than `most`. */
export function findBindings(
  variables: readonly ColourVariable[],
  guard: Value,
  binder: Binder,
  most: number,
): Bindings {
  const conjuncts = conjunctsOf(guard);
  const isLeft = (conjunct: Value): boolean => variables.length === 0 || countsTokens(conjunct);
  const fixed = conjuncts.filter((each) => !isLeft(each));
  const tests = fixed.filter((each) => variablesAmong(variables, refsIn(each)).length > 0);
  const levels = levelsOf(variables, tests, binder);
  const free = variables.filter((variable) => levels.every((level) => level.variable !== variable));
  const each = sizeOf(free);
  const positions = binder.variables;
  /** The positions of the searched variables, binding after binding. */
  const found: number[] = [];
  let [count, tried] = [0, 0];

  function search(depth: number): void {
    if (depth === levels.length) {
      for (const { variable } of levels) found.push(positions[variable.index]);
      count += each;
      return;
    }
    const { variable, tests, solved } = levels[depth];
    const from = solved?.() ?? 0;
    const to = solved ? from + 1 : variable.set.names.length;
    for (let position = from; position < to && count <= most && ++tried <= MOST_TRIED; position++) {
      positions[variable.index] = position;
      let passed = 0;
      while (passed < tests.length && tests[passed]() !== 0) passed++;
      if (passed === tests.length) search(depth + 1);
    }
  }

  function spread(depth: number, visit: () => void): void {
    if (depth === free.length) {
      visit();
      return;
    }
    const { set, index } = free[depth];
    for (positions[index] = 0; positions[index] < set.names.length; positions[index]++)
      spread(depth + 1, visit);
  }

  if (fixed.every((test) => tests.includes(test) || binder.value(test) !== 0)) search(0);
  return {
    combinations: sizeOf(variables),
    count,
    gaveUp: count > most ? "too many" : tried > MOST_TRIED ? "too slow" : undefined,
    rest: conjuncts.filter(isLeft),
    forEach(visit) {
      for (let row = 0; row < count / each; row++) {
        for (const [at, { variable }] of levels.entries())
          positions[variable.index] = found[row * levels.length + at];
        spread(0, visit);
      }
    },
  };
}

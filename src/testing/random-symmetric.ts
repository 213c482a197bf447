// Small random symmetric nets, each with the same net unfolded in the plainest way.

import fc from "fast-check";
import type { ArcKind, Element, Model, Timing } from "../model/types.ts";
import { exp } from "./exact.ts";
import { colourSet, immediate, modelOf, place, race, threePhase } from "./net.ts";

/** The positions of x and y, from 0. */
type Binding = readonly [number, number];
/** A text, and what it means written as a function. */
type Meaning<T> = readonly [string, (binding: Binding, size: number) => T];

const all = (size: number): number[] => [...Array(size).keys()];

/** Each gives the positions of its tokens. */
const MULTISETS: readonly Meaning<number[]>[] = [
  ["<x>", ([x]) => [x]],
  ["<x>", ([x]) => [x]],
  ["<y>", ([, y]) => [y]],
  ["<x++>", ([x], size) => [(x + 1) % size]],
  ["<y-->", ([, y], size) => [(y + size - 1) % size]],
  ["<c2>", () => [1]],
  ["<x> + [x != y]<y>", ([x, y]) => (x === y ? [x] : [x, y])],
  ["<x> + <y>", ([x, y]) => [x, y]],
  ["<All - x>", ([x], size) => all(size).filter((each) => each !== x)],
  ["2<All> - (<All> + <y>)", ([, y], size) => all(size).filter((each) => each !== y)],
  ["<All>[@ > x]", ([x], size) => all(size).filter((each) => each > x)],
  ["<subclass(x)>", ([x], size) => (x === 0 ? [0] : all(size).slice(1))],
];
const GUARDS: readonly Meaning<boolean>[] = [
  ["", () => true],
  ["", () => true],
  ["x != y", ([x, y]) => x !== y],
  ["y == x++", ([x, y], size) => y === (x + 1) % size],
  ["x in Lo && y <= x", ([x, y]) => x > 0 && y <= x],
  ["position(y) == 3 - position(x) || x !in Lo", ([x, y]) => x + y === 1 || x === 0],
];
const NUMBERS: readonly Meaning<number>[] = [
  ["2", () => 2],
  ["position(x)", ([x]) => x + 1],
  ["if(y in Hi, 3, 1)", ([, y]) => (y === 0 ? 3 : 1)],
];

export interface SymmetricPair {
  readonly coloured: Model;
  /** Its places are named `p0 c1`, and its transitions `t0 1 2`. */
  readonly naive: Model;
}

/** With `isConservative`, tokens only move, so that the state space is small. */
export function randomSymmetric(isConservative: boolean): fc.Arbitrary<SymmetricPair> {
  return fc.noShrink(
    fc
      .infiniteStream(fc.noBias(fc.nat(9999)))
      .map((draws) => pairOf((limit) => draws.next().value % limit, isConservative)),
  );
}

function pairOf(below: (limit: number) => number, isConservative: boolean): SymmetricPair {
  const pick = <T>(options: readonly T[]): T => options[below(options.length)];
  const [size, places] = [2 + below(2), isConservative ? 3 : 4 + below(5)];
  const coloured: Element[] = colourSet("C", `circular {c1} is Hi + c{2..${size}} is Lo`, "x", "y");
  const naive: Element[] = [];
  for (const at of all(places)) {
    const each = isConservative ? Number(at === 0) : below(3);
    coloured.push(place(`p${at}`, 0, { domain: "C", marking: `${each}<All>` }));
    naive.push(...all(size).map((colour) => place(`p${at} c${colour + 1}`, each)));
  }
  for (const at of all(places + below(3))) {
    const [id, guard, rate, rank] = [`t${at}`, pick(GUARDS), pick(NUMBERS), pick(NUMBERS)];
    const [kind, servers] = [at % places === 0 ? 1 : below(4), pick(["1", "2"])];
    const timing = (value: string): Timing =>
      kind === 0
        ? immediate
        : kind === 3
          ? threePhase(exp(value), servers)
          : race(exp(value), servers);
    const taken = below(2) === 0 ? MULTISETS[0] : pick(MULTISETS.slice(0, 10));
    const arcs: [ArcKind, number, Meaning<number[]>][] = [
      ["input", at % places, taken],
      ["output", (at + 1) % places, taken[0].length < 6 ? pick(MULTISETS.slice(0, 6)) : taken],
    ];
    if (below(5) === 0) arcs.push(["inhibitor", (at + 2) % places, pick(MULTISETS)]);
    const chooses = kind % 3 === 0;
    const node = { type: "transition", x: 0, y: 0 } as const;
    coloured.push(
      {
        ...node,
        id,
        name: id,
        timing: timing(rate[0]),
        guard: guard[0] || undefined,
        ...(chooses && { weight: rate[0], priorityFormula: rank[0] }),
      },
      ...arcs.map(
        ([way, to, [inscription]]): Element => ({
          type: "arc",
          id: `${id} ${way}`,
          kind: way,
          place: `p${to}`,
          transition: id,
          inscription,
        }),
      ),
    );
    const texts = [guard, rate, ...(chooses ? [rank] : []), ...arcs.map((arc) => arc[2])]
      .map(([text]) => text)
      .join(" ");
    const [xs, ys] = [/\bx\b/, /\by\b/].map((variable) => all(variable.test(texts) ? size : 1));
    for (const binding of xs.flatMap((x) => ys.map((y): Binding => [x, y]))) {
      if (!guard[1](binding, size)) continue;
      const [name, value] = [`${id} ${binding.join(" ")}`, String(rate[1](binding, size))];
      naive.push({
        ...node,
        id: name,
        name,
        timing: timing(value),
        ...(chooses && { weight: value, priority: rank[1](binding, size) }),
      });
      for (const [way, to, [, tokensOf]] of arcs) {
        const tokens = tokensOf(binding, size);
        for (const colour of new Set(tokens)) {
          const terms = [{ count: String(tokens.filter((each) => each === colour).length) }];
          naive.push({
            type: "arc",
            id: `${name} ${way} ${colour}`,
            kind: way,
            place: `p${to} c${colour + 1}`,
            transition: name,
            terms,
          });
        }
      }
    }
  }
  return { coloured: modelOf(coloured), naive: modelOf(naive) };
}

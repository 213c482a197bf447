import fc from "fast-check";
import { expect, test } from "vitest";
import { rated } from "../testing/exact.ts";
import { modelOf, place, transition } from "../testing/net.ts";
import { checkAll } from "./properties.ts";

const aPlace = fc.nat(3);
const moves = fc.array(fc.tuple(aPlace, aPlace, aPlace), { minLength: 3, maxLength: 6 });
const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3 },
    fc.oneof(
      aPlace.map((at) => ["marked", at]),
      fc.constantFrom(["deadlock"], ["enabled", 0], ["enabled", 2]),
    ),
    fc.tuple(fc.constantFrom("!", "EX", "AX", "EF", "AF", "EG", "AG"), tie("formula")),
    fc.tuple(fc.constantFrom("EX", "AX", "EF", "AF", "EG", "AG"), tie("formula")),
    fc.tuple(fc.constantFrom("&&", "||", "->", "E", "A"), tie("formula"), tie("formula")),
  ),
}));

function textOf([kind, a, b]) {
  if (kind === "marked") return `(#p${a} + 1) > 1`;
  if (kind === "deadlock" || kind === "enabled")
    return kind === "enabled" ? `enabled(t${a})` : kind;
  if (!b) return `${kind} (${textOf(a)})`;
  return kind.length === 1
    ? `${kind}[${textOf(a)} U ${textOf(b)}]`
    : `(${textOf(a)}) ${kind} (${textOf(b)})`;
}

/** Follows every path until it ends or comes round. */
function holdsNaively(net, [kind, a, b], marking) {
  const isEnabled = ([from, , blocker], own) => own[from] > 0 && own[blocker] < 2;
  const after = (own) =>
    net
      .filter((move) => isEnabled(move, own))
      .map(([from, to]) => own.map((count, at) => count - (at === from) + (at === to)));
  const holds = (part) => (own) => holdsNaively(net, part, own);
  const [some, every] = [(list, is) => list.some(is), (list, is) => list.every(is)];
  const until = (over, left, right, isWeak, own = marking, seen = []) => {
    if (right(own) || !left(own)) return right(own);
    if (seen.includes(String(own)) || after(own).length === 0) return isWeak;
    return over(after(own), (next) =>
      until(over, left, right, isWeak, next, [...seen, String(own)]),
    );
  };
  const over = kind[0] === "E" ? some : every;
  if (kind === "marked") return marking[a] > 0;
  if (kind === "deadlock") return after(marking).length === 0;
  if (kind === "enabled") return isEnabled(net[a], marking);
  if (kind === "!") return !holds(a)(marking);
  if (kind === "&&") return holds(a)(marking) && holds(b)(marking);
  if (kind === "||" || kind === "->")
    return holds(a)(marking) === (kind === "||") || holds(b)(marking);
  if (kind[1] === "X") return over(after(marking), holds(a));
  if (kind[1] === "F") return until(over, () => true, holds(a), false);
  return kind[1] === "G"
    ? until(over, holds(a), () => false, true)
    : until(over, holds(a), holds(b), false);
}

test("CTL agrees with a checker that follows every path, and cutting the graph short never makes it wrong", () => {
  const initial = [1, 1, 0, 0];
  fc.assert(
    fc.property(moves, fc.array(formula, { minLength: 6, maxLength: 6 }), (net, formulas) => {
      const model = modelOf(
        initial.map((tokens, at) => place(`p${at}`, tokens)),
        ...net.map(([from, to, blocker], at) =>
          transition(`t${at}`, rated(1), `p${from} + !2*p${blocker} -> p${to}`),
        ),
      );
      const truth = formulas.map((each) => holdsNaively(net, each, initial));
      expect(checkAll(model, undefined, formulas.map(textOf)).map(({ holds }) => holds)).toEqual(
        truth,
      );
      expect(
        checkAll(model, undefined, formulas.map(textOf), { maxMarkings: 3 }).map(
          ({ holds }, at) => holds ?? truth[at],
        ),
      ).toEqual(truth);
    }),
    { seed: 21, numRuns: 150 },
  );
});

const answers = (model, ...formulas) =>
  checkAll(model, undefined, formulas).map(({ holds, trace, loopFrom }) => [
    holds,
    trace?.map(({ name }) => name).join(" "),
    loopFrom,
  ]);

test("a witness is the shortest, and one that goes on for ever says where it repeats", () => {
  const model = modelOf(
    [place("A", 1), place("B"), place("C"), place("E")],
    transition("long", rated(1), "A -> B"),
    transition("on", rated(1), "B -> C"),
    transition("short", rated(1), "A -> C"),
    transition("stay", rated(1), "B -> B"),
  );
  expect(answers(model, "EF deadlock", "A G #C == 0", "AF #C > 0", "AG #E == 0")).toEqual([
    [true, "short", undefined],
    [false, "short", undefined],
    [false, "long stay", 1],
    [true, undefined, undefined],
  ]);
});

test("an unbounded net gives a witness, or unknown", () => {
  const model = modelOf(place("Q"), transition("arrive", rated(1), "-> Q"));
  const [far, never] = checkAll(model, undefined, ["EF #Q == 500", "EF deadlock"], {
    maxMarkings: 2000,
  });
  expect([far.holds, far.trace.length, never.holds]).toEqual([true, 500, null]);
});

test.each([
  ["EF #Nowhere > 0", /There is no place Nowhere.*character 4/],
  ["AG (enabled(nothing))", /There is no transition nothing/],
  ["E[#Q > 0 #Q]", /Expected/],
  ["EF", /Expected a condition/],
])("%s is refused with its fault", (text, message) => {
  expect(() => answers(modelOf(place("Q", 1), transition("t", rated(1), "Q ->")), text)).toThrow(
    message,
  );
});

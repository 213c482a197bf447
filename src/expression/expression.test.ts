import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluator, resolve } from "./formula.ts";
import { parse } from "./parse.ts";
import { ExpressionError, loneColourOf, quoteName } from "./syntax.ts";

const PLACES = ["A", "Outer.Inner", "I/O", "A red", "queue A"];

function value(source) {
  const formula = resolve(parse(source), {
    parameter: (name) => (name === "λ" ? 4 : undefined),
    marking: (ref) =>
      PLACES.indexOf(
        [ref.inQueue && "queue", ref.place, loneColourOf(ref)].filter(Boolean).join(" "),
      ),
  });
  return evaluator(formula, (leaf) => () => [3, 5, 7, 2, 9][leaf])();
}

function faultIn(source) {
  try {
    value(source);
  } catch (error) {
    return [error.message, source.slice(error.span.start, error.span.end)];
  }
}

test.each([
  ["1 + 2 * 3 - 4 / 8", 6.5],
  ["-1 + 3", 2],
  ["-2 ^ 2", -4],
  ["2 ^ 3 ^ 2", 512],
  ["2 ^ -1 * 4", 2],
  ["10 - 3 - 2", 5],
  ["1e-3 + .5 + 2.", 2.501],
  ["λ * #A", 12],
  ['#Outer.Inner + #"I/O"', 12],
  ["#A[red] + #queue(A)", 11],
  ["#A > 2 && !#A == 4 || false", 1],
  ["#A = 3", 1],
  ["if(#A < 3, 1, min(9, #A, 5))", 3],
  ["mod(-1, 4) + binomial(5, 2) + factorial(3)", 19],
])("%s is %d", (source, expected) => {
  expect(value(source)).toBe(expected);
});

test.each([
  ["1 + mu", /no parameter mu/, "mu"],
  ["0,5", /with a point: 0\.5/, ","],
  ["2 * (1 + 3", /Expected \)/, ""],
  ["1 < 2 < 3", /do not chain/, "<"],
  ["sqrt(1, 2)", /takes one value/, "sqrt(1, 2)"],
  ["constructor(1)", /no function constructor/, "constructor"],
  ["2 $ 3", /no meaning/, "$"],
  ["(".repeat(500), /nests more than/, "("],
])("the fault in %.12s is explained and pointed at", (source, message, part) => {
  expect(faultIn(source)).toEqual([expect.stringMatching(message), part]);
});

test("any name can be written in an expression", () => {
  fc.assert(
    fc.property(fc.string({ unit: "binary", minLength: 1 }), (name) => {
      expect(parse(`#${quoteName(name)}`).place).toBe(name);
    }),
    { seed: 1 },
  );
});

test("any text is either an expression or a clear error", () => {
  const parts = fc.constantFrom(
    ...'1 .5 e - + ^ ( ) [ ] # A , " min if ! < && λ queue'.split(" "),
    " ",
  );
  fc.assert(
    fc.property(fc.array(parts), (words) => {
      try {
        expect(value(words.join("")) ?? 0).toBeTypeOf("number");
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
      }
    }),
    { seed: 1, numRuns: 3000 },
  );
});

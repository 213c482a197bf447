import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "../expression/parse.ts";
import { ExpressionError } from "../expression/syntax.ts";
import { flatten } from "../model/flatten.ts";
import { ModelError } from "../model/problem.ts";
import { FIXTURES, fixtureText, readFixture } from "../testing/fixtures.ts";
import { allNumbers, readTable } from "./data-table.ts";
import { pictureOf } from "./figure/picture.ts";
import { writeNative } from "./native/write.ts";

const RUNS = { seed: 1, numRuns: 1000 };
const PIECES = [
  ...'-1 0 0.5 1e999 1e308 99999999999 NaN null __proto__ " < / , [ ( | # @ &'.split(" "),
  "",
  "\n",
  "\0",
];

/** Up to three changes: a word replaced by a piece or by another word, or a line lost or doubled. */
function mutants(text) {
  const step = fc.tuple(fc.nat(4), fc.nat(9999), fc.nat(9999)).map(([kind, at, other]) => (now) => {
    const parts = kind < 3 ? now.split(/([\p{L}\d._-]+)/u) : now.split(/(?<=\n)/);
    const where = kind === 0 || kind > 2 ? at % parts.length : (at % parts.length) | 1;
    if (kind < 2) parts[where] = PIECES[other % PIECES.length];
    else if (kind === 2) parts[where] = parts[(other % parts.length) | 1] ?? "";
    else parts[where] = parts[where].repeat(kind === 3 ? 0 : 2);
    return parts.join("");
  });
  return fc
    .array(fc.noBias(step), { minLength: 1, maxLength: 3 })
    .map((steps) => steps.reduce((now, change) => change(now), text));
}

/** Undefined after an error that is meant for the user. */
function orRefused(action, kind = ModelError) {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
    expect(error.message).not.toMatch(/\[object|undefined(?! entity|\.$)/);
    return undefined;
  }
}

function expectSound(read) {
  const model = orRefused(read)?.model;
  if (!model) return;
  flatten(model);
  orRefused(() => pictureOf(model));
  expect(readFixture("a.json", writeNative(model)).model).toEqual(
    JSON.parse(JSON.stringify(model)),
  );
}

test.each(FIXTURES)(
  "a damaged %s is refused clearly, or can be checked, drawn and saved",
  (name) => {
    fc.assert(
      fc.property(mutants(fixtureText(name)), (text) => expectSound(() => readFixture(name, text))),
      RUNS,
    );
  },
);

test("so is a .net with a damaged .def", () => {
  fc.assert(
    fc.property(mutants(fixtureText("cafe.def")), (text) =>
      expectSound(() => readFixture("cafe.net", undefined, { companion: () => Buffer.from(text) })),
    ),
    RUNS,
  );
});

test("damaged measurements are refused clearly, or are numbers", () => {
  fc.assert(
    fc.property(mutants('time;count\n"1,5";2\n2,25;1\n3;4\n'), (text) => {
      expect((orRefused(() => allNumbers(readTable(text))) ?? []).every(Number.isFinite)).toBe(
        true,
      );
    }),
    RUNS,
  );
});

test("a damaged expression is parsed, or refused at a place inside it", () => {
  const source = 'if(#A[red] >= 2 && !#queue("b c"), min(1.5e-3, n ^ 2), -E{#A} / X{t | #B = 0})';
  fc.assert(
    fc.property(mutants(source), (text) => {
      try {
        parse(text);
      } catch (error) {
        expect(error).toBeInstanceOf(ExpressionError);
        expect(error.span.start).toBeLessThanOrEqual(text.length);
      }
    }),
    { ...RUNS, numRuns: 3000 },
  );
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { evaluator } from "../../expression/formula.ts";
import { flatten } from "../../model/flatten.ts";
import { lawOf } from "../../model/laws/index.ts";
import { elementsOf } from "../../model/types.ts";
import { rated } from "../../testing/exact.ts";
import { modelOf, place, race, transition } from "../../testing/net.ts";
import { readModel } from "../read.ts";
import { parseTerm } from "./grammar.ts";
import { Translator } from "./translate.ts";
import { pnproWriter } from "./write.ts";

const ours = (source, context, dialect) =>
  new Translator(new Set()).text(parseTerm(source, dialect), context);

function project(attributes, pages = "") {
  return readModel(
    Buffer.from(`<project><gspn name="G"><nodes><place name="A" x="1" y="1"/>
    <constant name="K" consttype="INTEGER" value="2"/><constant name="mu" consttype="REAL" value="2"/>
    <template name="n" type="INTEGER" last-binding="2"/><transition name="T" x="5" y="1" ${attributes}/></nodes>
    <edges><arc tail="A" head="T" kind="INPUT"/></edges></gspn>${pages}</project>`),
  );
}
const transitionOf = ({ model }) => elementsOf(model, "transition")[0];

test.each([
  ["Fract[#A, 2] == 1", "whole", "trunc(#A / 2) == 1"],
  ["Fract[#A, 2]", "real", "#A / 2"],
  ["Mod[#A, 3]", "whole", "mod(#A, 3)"],
  ["Mod[#A - 1, 3] == 2", "whole", "(#A - 1) - 3 * trunc((#A - 1) / 3) == 2"],
  ["10 + -#A + 1", "real", "10 + -(#A + 1)"],
  ["E{#A/2 / #B>0}", "real", "E{if(#B > 0, trunc(#A / 2), 0)}"],
  ["E{#A+#B / (#B>2)}", "real", "E{if(#B > 2, #A + #B, 0)}"],
  ["2.5 X{t / #A/2 > 0}", "real", "2.5 * X{t | trunc(#A / 2) > 0}"],
])("%s in a project is, where a %s number is expected, %s", (source, context, text) => {
  expect(ours(source, context, "pnpro")).toBe(text);
});

test.each([
  ["10 + -#A + 1", "10 + -#A + 1"],
  [
    "when #A > 1 | #o > 2 o #B > 3 : 2.0 #A ; ever 1 ;",
    "if(#A > 1 || #o > 2 || #B > 3, 2.0 * #A, 1)",
  ],
  ["ever 2 mu;", "2 * mu"],
  ["#A * 2;", "#A * 2"],
  ["E{#A | #B > 0 | #B < 3}", "E{if(#B > 0 || #B < 3, #A, 0)}"],
  ["P{#A == 1} P{#B == 1}", "P{#A == 1} * P{#B == 1}"],
])("%s in a .def is %s", (source, text) => {
  expect(ours(source, "real", "def")).toBe(text);
});

test.each([
  ['Call["f", 1]', /outside code/],
  ["P{#A == 1 / #B > 0}", /> is unexpected/],
  [`${"Mod[1 - ".repeat(45)}1${", 2]".repeat(45)}`, /too long/],
])("%s is refused", (source, cause) => {
  expect(() => ours(source, "real", "pnpro")).toThrow(cause);
});

test("only a lone number or real parameter keeps its servers", () => {
  const [lone, ...others] = ["mu", "K", "(2.0)"].map((rate) =>
    project(`type="EXP" delay="${rate}"`),
  );
  expect([transitionOf(lone).timing.servers, lone.problems]).toEqual(["inf", []]);
  for (const other of others) {
    expect(transitionOf(other).timing.servers).toBeUndefined();
    expect(other.problems[0].message).toMatch(/has one server: T/);
  }
});

test.each([
  ["0.5*R[1,3]", lawOf("uniform", "1", "3")],
  ["I[2]*0.25+0.75*I[3]", lawOf("empirical", ["2", "3"], ["0.25", "0.75"])],
])("the density %s is read", (density, law) => {
  expect(transitionOf(project(`type="GEN" delay="${density}"`)).timing.delay).toEqual(law);
});

test("a density that slopes is no rectangle, and a constant may be a priority", () => {
  expect(() => project('type="GEN" delay="2*x*R[0,1]"')).toThrow(/cannot be read/);
  expect(transitionOf(project('type="IMM" priority="K"')).priority).toBe(2);
});

test("the values of measures pages become sweeps, or are reported", () => {
  const page = (name, binding, solver = "") =>
    `<measures name="${name}" gspn-name="G"><assignments><assignment varname="n" ${binding}/></assignments><greatspn ${solver}/></measures>`;
  const list = (values) => `bind-model="MULTIPLE_VALUES" multiple-vals="${values}"`;
  const { model, problems } = project(
    'type="EXP"',
    page("Start", 'single-val="2"', 'mode="SWN_ORD_SIMUL" sol-time="TRANSIENT" time-T="0.5"') +
      page("Even", list("2, 4, 6")) +
      page("Odd", list("2,5,10")) +
      page("Big", 'single-val="20"'),
  );
  expect(elementsOf(model, "experiment")).toMatchObject([
    { name: "Start", method: "transient", until: 0.5 },
    { name: "Even", sweeps: [{ parameter: "n", from: 2, to: 6, step: 2 }] },
  ]);
  expect(problems.map(({ message }) => message)).toEqual([
    "Page Odd sets n to 2, 5, 10, which is left out.",
    "Page Big sets n to 20, which is left out.",
  ]);
});

const { formula } = fc.letrec((tie) => ({
  formula: fc.oneof(
    { maxDepth: 3, depthSize: "max" },
    fc.constantFrom("#in", "#B", "2", "0.5"),
    fc
      .tuple(
        fc.constantFrom(
          "(a + b)",
          "(a - b)",
          "(a * b)",
          "(a / (1 + abs(b)))",
          "trunc(a / 2)",
          "mod(a, 3)",
          "floor(a / 2)",
          "min(a, b)",
          "if(a > b, a, 1)",
          "-a",
        ),
        tie("formula"),
        tie("formula"),
      )
      .map(([form, a, b]) => form.replace(/\b[ab]\b/g, (hole) => `(${hole === "a" ? a : b})`)),
  ),
}));

test("rates, guards and multiplicities have the same values after a trip through GreatSPN's types", () => {
  const valuesOf = (model, tokens) => {
    const [{ delay, guard, output }] = flatten(model).net.transitions[0].modes;
    return [delay.args[0], guard, output[0].count].map(
      (value) =>
        0 +
        evaluator(
          value,
          ({ place }) =>
            () =>
              tokens[place],
        )(),
    );
  };
  fc.assert(
    fc.property(formula, fc.tuple(fc.nat(7), fc.nat(7)), (source, tokens) => {
      const model = modelOf(
        place("in"),
        place("B"),
        transition("T", rated(`100 + #B + ${source}`), "-> B", { guard: `#in + ${source} > 1.2` }),
      );
      model.elements.at(-1).terms = [{ count: `(1 + #B) / 2 * 2 + abs(trunc(${source}))` }];
      const back = readModel(Buffer.from(pnproWriter.write(model).text)).model;
      expect(valuesOf(back, tokens)).toEqual(
        valuesOf(model, tokens).map((value) => expect.closeTo(value, 9)),
      );
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("the laws that are read are also written", () => {
  for (const law of [
    lawOf("triangular", "1", "2", "3"),
    lawOf("empirical", ["2", "3"], ["0.25", "0.75"]),
  ]) {
    const model = modelOf(place("A"), transition("T", race(law), "A ->"));
    const back = readModel(Buffer.from(pnproWriter.write(model).text)).model;
    const [before, after] = [model, back].map(
      (each) => flatten(each).net.transitions[0].modes[0].delay,
    );
    expect(after).toEqual(before);
  }
});

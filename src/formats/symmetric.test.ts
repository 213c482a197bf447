import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { behaviourOf } from "../analysis/space/behaviour.ts";
import { prepare } from "../compile/prepare.ts";
import { solve } from "../exact/solve.ts";
import { colouredPhilosophers, polling } from "../examples/coloured.ts";
import { bindingCountOf } from "../model/flat/types.ts";
import { flatten } from "../model/flatten.ts";
import { CORPUS, corpusPath, references } from "../testing/corpus.ts";
import { rated } from "../testing/exact.ts";
import { colourSet, inscribed, modelOf, place } from "../testing/net.ts";
import { solved } from "../testing/solved.ts";
import { readModel } from "./read.ts";
import { unfoldedModel } from "./unfolded.ts";
import { writerFor } from "./write.ts";

const read = (text, options = {}) => readModel(Buffer.from(text), options);
const asOthersSeeIt = (model, extension) =>
  read(
    writerFor(extension)
      .write(model)
      .text.replace(/<toolspecific[\s\S]*<\/toolspecific>/, ""),
  ).model;
const sizeOf = (model, set) => {
  const { net, problems } = flatten(model, set);
  expect(problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const sum = (nodes, count) => nodes.reduce((total, node) => total + count(node), 0);
  return {
    places: sum(net.places, ({ holdings }) => holdings.length),
    transitions: sum(net.transitions, bindingCountOf),
    arcs: sum(net.transitions, ({ modes }) =>
      sum(modes, (mode) => mode.input.length + mode.output.length + mode.inhibitor.length),
    ),
  };
};
const withValues = (model, set) => ({
  ...model,
  elements: model.elements.map((each) =>
    each.type === "parameter" && each.name in set
      ? { ...each, value: String(set[each.name]) }
      : each,
  ),
});
const spaceOf = (model, priorities = false) => {
  const { markings, firings, deadMarkings } = behaviourOf(flatten(model).net, { priorities });
  return { markings, firings, deadMarkings };
};

describe.skipIf(!CORPUS)("the corpus", () => {
  const { greatspn = [], pnml = { files: [] } } = CORPUS ? references("symmetric") : {};
  const open = (file, page) =>
    read(readFileSync(corpusPath(`symmetric/${file}`), "utf8"), { page }).model;

  test.each(greatspn)(
    "$file, page $page with $set",
    ({ file, page, set, counts, bindings, ergodic, ...means }) => {
      const model = withValues(open(file, page), set);
      const { places, transitions, arcs } = counts;
      for (const each of [
        model,
        asOthersSeeIt(model, ".PNPRO"),
        asOthersSeeIt(model, ".pnml"),
        unfoldedModel(model).model,
      ])
        expect(sizeOf(each)).toEqual({ places, transitions, arcs });
      const { net } = flatten(model);
      expect(
        Object.fromEntries(net.transitions.map((each) => [each.name, bindingCountOf(each)])),
      ).toEqual(bindings);
      if (counts.tangible === undefined) return;
      expect(spaceOf(model, true)).toMatchObject({
        markings: counts.tangible + counts.vanishing,
        deadMarkings: counts.dead,
      });
      for (const each of ergodic
        ? [model, ...(counts.tangible < 1000 ? [asOthersSeeIt(model, ".PNPRO")] : [])]
        : []) {
        const { results } = solve(prepare(each));
        expect(results.states).toEqual({ tangible: counts.tangible, vanishing: counts.vanishing });
        for (const [name, mean] of Object.entries(means.meanTokens)) {
          const total = results.places.reduce(
            (sum, row) => sum + (row.name === name ? row.meanTokens.mean : 0),
            0,
          );
          expect(Math.abs(total - mean), name).toBeLessThan(1e-8);
        }
        for (const { name, colour, meanTokens } of means.meanTokensByColour ? results.places : [])
          expect(
            Math.abs(
              meanTokens.mean - means.meanTokensByColour[colour ? `${name}_${colour}` : name],
            ),
          ).toBeLessThan(1e-8);
        for (const { name, throughput } of results.transitions)
          if (name in means.throughput)
            expect(Math.abs(throughput.mean - means.throughput[name]), name).toBeLessThan(1e-8);
      }
    },
  );

  test.each(pnml.files)("$file", ({ file, contest, unfolded, deadMarkings }) => {
    const model = open(file);
    for (const each of [model, asOthersSeeIt(model, ".pnml"), asOthersSeeIt(model, ".PNPRO")])
      expect(sizeOf(each)).toEqual(unfolded);
    expect(spaceOf(model)).toEqual({
      markings: contest.markings,
      firings: contest.firings,
      deadMarkings,
    });
    expect(deadMarkings > 0).toBe(contest.deadlock);
  });
});

const routing = modelOf(
  colourSet("C", "circular {a, b} is Hi + s{1..2} is Lo", "x", "y"),
  colourSet("Pair", "C * C"),
  place("Idle", 0, { domain: "C", marking: "<All>" }),
  place("Sent", 0, { domain: "Pair" }),
  place("Line", 1),
  inscribed("send", rated(2), "Idle <x> & Line -> Sent <x, All - x>", {
    guard: "x in Hi || x == s2",
  }),
  inscribed("end", rated(3), "Sent <x, All - x> -> Idle <x> & Line"),
  inscribed("swap", rated(1), "Idle <x> + <y> -> Idle <y> + <x>", { guard: "x++ == y" }),
);

test.each([".PNPRO", ".pnml"])(
  "a symmetric net comes back from %s with its colours",
  (extension) => {
    for (const model of [routing, colouredPhilosophers()]) {
      const back = asOthersSeeIt(model, extension);
      expect(back.elements.filter(({ type }) => type === "place")).toHaveLength(
        flatten(model).net.places.length,
      );
      expect([sizeOf(back), spaceOf(back)]).toEqual([sizeOf(model), spaceOf(model)]);
    }
  },
);

test("a symmetric net that another tool has changed is read from its standard part", () => {
  const { text } = writerFor(".pnml").write(routing);
  expect(read(text).model).toEqual(routing);
  expect(read(text.replaceAll("successor>", "predecessor>")).problems[0].message).toMatch(
    /changed in another tool/,
  );
});

test("what PNML cannot say in colours is written unfolded, with a warning", () => {
  const model = modelOf(
    colourSet("C", "c{1..3}", "x"),
    place("P", 0, { domain: "C" }),
    inscribed("t", rated(1), "-> P <All>[@ != x]"),
  );
  expect(
    writerFor(".pnml")
      .write(model)
      .problems.map(({ message }) => message),
  ).toContainEqual(expect.stringMatching(/no conditions and filters/));
  expect(sizeOf(asOthersSeeIt(model, ".pnml"))).toEqual({ places: 3, transitions: 3, arcs: 6 });
});

test("lists and strings are refused by name, and an unused class refuses nothing", () => {
  const sort =
    '<declaration><structure><declarations><namedsort id="s"><list/></namedsort></declarations></structure></declaration>';
  expect(() =>
    read(`<pnml><net id="n" type="symmetricnet"><place id="p"/>${sort}</net></pnml>`),
  ).toThrow(/list belongs to high-level nets/);
  const { model } = read(
    '<project><gspn name="n"><nodes><color-class name="C" definition="c{3..1}"/><place name="P"/></nodes></gspn></project>',
  );
  expect(model.elements.map(({ type }) => type)).toEqual(["place"]);
});

test("the unfolded polling system has the measures of the coloured one", () => {
  const [coloured, unfolded] = [polling(), unfoldedModel(polling()).model].map(
    (model) => solved(model).measures,
  );
  expect(unfolded).toHaveLength(2);
  for (const [at, { value }] of unfolded.entries())
    expect(value.mean).toBeCloseTo(coloured[at].value.mean, 9);
});

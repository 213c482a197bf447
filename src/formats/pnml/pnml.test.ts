import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { elementsOf } from "../../model/types.ts";
import { CORPUS, corpusPath } from "../../testing/corpus.ts";
import { readModel } from "../read.ts";

const read = (body) =>
  readModel(new TextEncoder().encode(`<pnml>\n<net id="n">${body}</net></pnml>`));
const label = (name, value) => `<${name}><value>${value}</value></${name}>`;
const NODES = `<place id="p"/><transition id="t"/>`;

test("an arc reaches a place on another page through references", () => {
  const { model, problems, needsLayout } = read(`<page><arc id="a" source="r2" target="t"/>
    <referencePlace id="r2" ref="r1"/><referencePlace id="r1" ref="p"/><page>${NODES}</page></page>`);
  expect(elementsOf(model, "arc")).toMatchObject([{ kind: "input", place: "p", transition: "t" }]);
  expect(problems[0].message).toMatch(/No timing.*rate 1/);
  expect(needsLayout).toBe(true);
});

test("PIPE's colours, capacities, rates and inhibitors are kept", () => {
  const { model } = read(`<token id="Red" red="255"/><token id="Blue" blue="255"/>
    <place id="p">${label("name", "Jobs")}${label("initialMarking", "Blue,2,Red,0")}${label("capacity", 4)}</place>
    <transition id="t">${label("timed", true)}${label("rate", "2*#(p, Blue)")}${label("infiniteServer", true)}</transition>
    <arc id="a" source="p" target="t"><type value="inhibitor"/></arc>`);
  expect(model.elements).toMatchObject([
    { tint: "#ff0000" },
    { tint: "#0000ff" },
    { tokens: [{ colour: "Blue", initial: "2" }], capacity: "4" },
    { timing: { servers: "inf", delay: { args: { rate: "2*#Jobs[Blue]" } } } },
    { kind: "inhibitor" },
  ]);
});

test.each([
  [`<referencePlace id="a" ref="a"/>`, /Line 2.*circle/],
  [`<place id="p"><hlinitialMarking/></place>`, /coloured/],
  [`<place id="p" invariant="&lt; inf"/>`, /timed-arc/],
  [`<place id="p">${label("initialMarking", "1,5")}</place>`, /initialMarking "1,5"/],
  [`${NODES}<arc source="p" target="t" type="reset"/>`, /kind reset/],
  [`${NODES}<arc source="p" target="u"/>`, /target u/],
])("%s is refused", (body, cause) => {
  expect(() => read(body)).toThrow(cause);
});

describe.skipIf(!CORPUS)("the corpus", () => {
  test("opens with its reference counts, unless it is symmetric", () => {
    for (const want of JSON.parse(readFileSync(corpusPath("pnml/reference.json"), "utf8")).files) {
      const open = () => readModel(readFileSync(corpusPath(`pnml/${want.file}`))).model;
      if (want.file.startsWith("symmetric")) {
        expect(open).toThrow(/coloured net \(symmetricnet\)/);
        continue;
      }
      const model = open();
      const places = elementsOf(model, "place");
      expect(want).toMatchObject({
        places: places.length,
        transitions: elementsOf(model, "transition").length,
        arcs: elementsOf(model, "arc").length,
        initialTokens: places
          .flatMap(({ tokens }) => tokens)
          .reduce((sum, { initial }) => sum + Number(initial), 0),
      });
    }
  });
});

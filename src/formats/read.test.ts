import fc from "fast-check";
import { expect, test } from "vitest";
import { ModelError } from "../model/problem.ts";
import { elementsOf } from "../model/types.ts";
import { Import } from "./import.ts";
import { writeNative } from "./native/write.ts";
import { readModel } from "./read.ts";

/** Frozen: every later version must still open this. */
const VERSION_1 = `{
  "format": "petriloom",
  "version": 1,
  "name": "Café",
  "description": "",
  "elements": [
    {"type":"place","id":"p","name":"same","x":0,"y":0,"tokens":[{"initial":"1 +"}]},
    {"type":"transition","id":"t","name":"same","x":80,"y":0,"timing":{"kind":"immediate"}},
    {"type":"arc","id":"a","kind":"input","place":"p","transition":"t"}
  ]
}
`;
const PNPRO = `<project name="x" version="121"><gspn name="Café"><nodes>
<place name="A" marking="7/2" x="1" y="1"/>
<transition name="each" type="EXP" delay="2.0" x="5" y="1"/>
<transition name="total" type="EXP" delay="2*#A" x="5" y="5"/></nodes><edges>
<arc tail="A" head="each" kind="INPUT"/><arc tail="A" head="total" kind="INPUT"/></edges></gspn></project>`;
const QPE = `<net qpme-version="2.1.0"><colors><color id="c" name="Café"/></colors>
<queues><queue id="q" name="CPU" strategy="PRIO" number-of-servers="2"/></queues>
<places><place id="p" name="P" type="queueing-place" queue-ref="q"><color-refs>
<color-ref id="r" color-id="c" priority="3" distribution-function="Exponential" lambda="6E6"/>
</color-refs></place></places></net>`;
const PNML = `<pnml><net id="Café"><page><place id="p"><initialMarking><text>2</text></initialMarking></place>
<transition id="t"/><arc id="a" source="p" target="t"/></page></net></pnml>`;
const SAMPLES = Object.entries({ VERSION_1, PNPRO, QPE, PNML });
const read = (text) => readModel(Buffer.from(text)).model;

test("a half-finished model of version 1 opens and saves unchanged", () => {
  expect(writeNative(read(VERSION_1))).toBe(VERSION_1);
});

test("a newer version and a repeated id are refused", () => {
  expect(() => read(VERSION_1.replace('"version": 1', '"version": 2'))).toThrow(/version 2/);
  expect(() => read(VERSION_1.replace('"id":"t"', '"id":"p"'))).toThrow(/id p/);
});

test("GreatSPN truncates a marking, and takes a compound rate as the total", () => {
  const [place, each, total] = read(PNPRO).elements;
  expect(place).toMatchObject({ tokens: [{ initial: "trunc(7 / 2)" }] });
  expect(each).toHaveProperty("timing.servers", "inf");
  expect(total).not.toHaveProperty("timing.servers");
});

test("QPME's priorities are turned round", () => {
  expect(elementsOf(read(QPE), "place")[0].tokens[0].priority).toBe(-3);
});

test("an id that looks like a made-up one does not stall the reader", () => {
  const into = new Import();
  expect(
    new Set(["a", "a~3", "a~4", "a~6", "a~5", "a~7", "a~9", "a", "a"].map((id) => into.idLike(id)))
      .size,
  ).toBe(9);
});

test.each(SAMPLES)(
  "%s reads alike in UTF-16, with a mark and with CRLF, and survives saving",
  (_, text) => {
    const model = read(text);
    expect(readModel(Buffer.from(`\uFEFF${text}`, "utf16le")).model).toEqual(model);
    expect(read(`\uFEFF${text.replaceAll("\n", "\r\n")}`)).toEqual(model);
    expect(read(writeNative(model))).toEqual(model);
  },
);

test.each(SAMPLES)("a damaged %s gives a clear error or a model that can be saved", (_, text) => {
  const piece = fc.constantFrom("", "-1", "1e999", '"', "<", "/", "__proto__", "null", ",", "[");
  const damage = fc.tuple(fc.nat(text.length), fc.nat(6), piece);
  fc.assert(
    fc.property(damage, ([at, cut, added]) => {
      let model = read(text);
      try {
        model = read(text.slice(0, at) + added + text.slice(at + cut));
      } catch (error) {
        expect(error).toBeInstanceOf(ModelError);
      }
      expect(read(writeNative(model))).toEqual(model);
    }),
    { seed: 1, numRuns: 1000 },
  );
});

test("QPME's data files are asked for, and become an empirical law", () => {
  const bytes = Buffer.from(
    QPE.replace('"Exponential"', '"DiscreteEmpirical" valuesFile="v" probabilitiesFile="p"'),
  );
  expect(() => readModel(bytes)).toThrow(/needs the file v/);
  const { model } = readModel(bytes, {
    companion: (name) => Buffer.from(name === "v" ? "1; 4\r\n" : "0.25\n0.75"),
  });
  expect(elementsOf(model, "place")[0].queueing?.service.args).toEqual({
    values: ["1", "4"],
    weights: ["0.25", "0.75"],
  });
  expect(() => readModel(bytes, { companion: () => Buffer.from("1\n0,5") })).toThrow(/Line 2 of v/);
});

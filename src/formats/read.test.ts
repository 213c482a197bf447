import { expect, test } from "vitest";
import { elementsOf } from "../model/types.ts";
import { fixtureText, readFixture } from "../testing/fixtures.ts";
import { ImportBuilder } from "./import-builder.ts";
import { readModel } from "./read.ts";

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
const read = (text) => readModel(Buffer.from(text)).model;

test("GreatSPN truncates a marking, and takes a compound rate as the total", () => {
  const [place, each, total] = read(PNPRO).elements;
  expect(place).toMatchObject({ tokens: [{ initial: "trunc(7 / 2)" }] });
  expect(each).toHaveProperty("timing.servers", "inf");
  expect(total).not.toHaveProperty("timing.servers");
});

test("QPME's priorities are turned round", () => {
  expect(elementsOf(read(QPE), "place")[0].tokens[0].priority).toBe(-3);
});

test("what QPME's editor leaves behind is reported, and its earliest files name no queue", () => {
  const { model, problems } = readFixture(
    "cafe.qpe",
    fixtureText("cafe.qpe")
      .replace('queue-ref="q"', 'strategy="PS" number-of-servers="3"')
      .replace('name="thé"', 'name="thé" description="With milk"')
      .replace("</connections>", '<connection source-id="r" target-id="gone" count="1"/>$&')
      .replace("</net>", '<probes><probe id="x" name="Stay" start-place-id="p"/></probes>$&'),
  );
  expect(elementsOf(model, "place")[0].queueing.queue).toEqual({ discipline: "PS", servers: "3" });
  expect(model.description).toBe("thé: With milk");
  expect(problems.map(({ message }) => message)).toEqual([
    expect.stringMatching(/connection on line 19 .* left out/),
    "Probe Stay has no end place, and is left out.",
  ]);
});

test("an id that looks like a made-up one does not stall the reader", () => {
  const into = new ImportBuilder();
  expect(
    new Set(["a", "a~3", "a~4", "a~6", "a~5", "a~7", "a~9", "a", "a"].map((id) => into.idLike(id)))
      .size,
  ).toBe(9);
});

test("a refused page leaves the others to choose from", () => {
  const open = (page) => readFixture("cafe.PNPRO", undefined, { page });
  expect(open(undefined).pages).toEqual(["Café", "Fluid"]);
  expect(() => open("Fluid")).toThrow(expect.objectContaining({ pages: ["Café", "Fluid"] }));
  expect(() => open("Tea")).toThrow("There is no page Tea. The nets are Café and Fluid.");
});

test("a position beyond the largest number is replaced, and the net is read", () => {
  const { elements } = read(PNPRO.replace('x="1"', 'x="1e308"'));
  expect(elements.find(({ type }) => type === "place").x).toBe(20);
});

test("pages of one name can both be chosen", () => {
  const text = fixtureText("cafe.PNPRO").replace('"Fluid"', '"Café"');
  expect(readFixture("cafe.PNPRO", text).pages).toEqual(["Café", "Café (2)"]);
});

test.each([
  ["LoLA", "{ a comment, and no JSON }\nPLACE p;\nMARKING p:1;"],
  ["Snoopy", '<Snoopy version="2"><netclass name="Petri Net"/></Snoopy>'],
  ["TINA (.ndr)", "p 50.0 50.0 p0 1 n\nt 150.0 50.0 t0 0 w n\ne p0 t0 1 n"],
])("a file of %s is refused by that name", (tool, text) => {
  expect(() => read(text)).toThrow(`a file of ${tool}`);
});

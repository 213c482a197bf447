import { expect, test } from "vitest";
import { behaviourOf } from "../../analysis/space/behaviour.ts";
import { simulate } from "../../experiment/run.ts";
import { flatten } from "../../model/flatten.ts";
import { elementsOf } from "../../model/types.ts";
import { expectToCover, TEST_CONFIDENCE, throughputOf } from "../../testing/expect.ts";
import { readFixture } from "../../testing/fixtures.ts";
import { threads } from "../../testing/host.ts";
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
  [`<place id="p"><hlinitialMarking/></place>`, /with only text/],
  [`<place id="p" invariant="&lt; inf"/>`, /timed-arc/],
  [`<place id="p">${label("initialMarking", "1,5")}</place>`, /initialMarking "1,5"/],
  [`${NODES}<arc source="p" target="t" type="transport"/>`, /kind transport/],
  [`<transition id="t" guard="amount &gt; 5"/>`, /data Petri nets/],
  [
    `${NODES}<arc source="p" target="t" type="read"/><arc source="p" target="t"/>`,
    /beside an input/,
  ],
  [`<place id="p">${label("initialMarking", `${"1".repeat(300_000)}x`)}</place>`, /not a number/],
  [`${NODES}<arc source="p" target="u"/>`, /target u/],
])("%# is refused", (body, cause) => {
  expect(() => read(body)).toThrow(cause);
});

test("pm4py draws timed and immediate transitions together, by weight", async () => {
  const settings = { until: 5000, warmup: 0, workers: 1, confidence: TEST_CONFIDENCE };
  const results = await simulate(readFixture("cafe.pnml").model, threads, settings);
  expectToCover(throughputOf(results, "drink"), 4, 0.1);
  expectToCover(throughputOf(results, "skip"), 12, 0.1);
});

test.each([
  ["EXPONENTIAL", "4.0", { kind: "exponential", args: { rate: "1 / 4" } }],
  ["GAMMA", "2;0.5", { kind: "gamma", args: { shape: "2", rate: "1 / 0.5" } }],
  ["LOGNORMAL", "1;0.5", { kind: "log-normal", args: { mu: "1", sigma: "0.5" } }],
  ["LOGNORMAL", "0.5;3;2", { args: { mu: "log(2)", sigma: "0.5" }, shift: "3" }],
  ["HISTOGRAM", "1;2", { kind: "empirical", args: { values: ["1", "2"] } }],
])("ProM's %s of %s races under the net's policy", (type, parameters, delay) => {
  const block = (properties) =>
    `<toolspecific tool="StochasticPetriNet">${Object.entries(properties)
      .map(([key, value]) => `<property key="${key}">${value}</property>`)
      .join("")}</toolspecific>`;
  const { model } = read(`${block({ executionPolicy: "race (age memory)" })}
    <transition id="t">${block({ distributionType: type, distributionParameters: parameters })}</transition>`);
  expect(model.elements[0].timing).toMatchObject({ kind: "race", memory: "age", delay });
});

test("WoPeD's operators are drawn apart, and the reading of its times is reported", () => {
  const operator = (
    id,
    time,
  ) => `<transition id="${id}"><graphics><position x="9" y="9"/></graphics>
    <toolspecific tool="WoPeD"><time>${time}</time></toolspecific></transition>`;
  const { model, problems } = read(operator("t_op_1", 0) + operator("t_op_2", 5));
  expect(model.elements[0].y).not.toBe(model.elements[1].y);
  expect(problems.at(-1).message).toMatch(/means of exponential delays.*minutes/);
});

test("a reset arc empties its place, and an input arc beside it still needs its token", () => {
  const markings = (tokens, more = "") => {
    const { model } = read(`<place id="p">${label("initialMarking", tokens)}</place>
      <place id="once">${label("initialMarking", 1)}</place><transition id="t"/>
      <arc source="once" target="t"/><arc source="p" target="t" type="reset"/>${more}`);
    const { deadlocks } = behaviourOf(flatten(model).net);
    return deadlocks.map(({ marking }) => marking.map(({ name }) => name));
  };
  const input = '<arc source="p" target="t"/>';
  expect([markings(3), markings(0), markings(3, input)]).toEqual([[[]], [[]], [[]]]);
  expect(markings(0, input)).toEqual([["once"]]);
});

test.each(["initialMarking", "capacity"])("a %s that is not understood is no default", (name) => {
  expect(() => read(`<place id="p"><${name}><odd><thing/></odd></${name}></place>`)).toThrow(name);
});

test("WoPeD's subprocesses, at any depth, become subnets in place of their transitions", () => {
  const node = (kind, id, more = "") =>
    `<${kind} id="${id}"><graphics><position x="${id.length * 80}" y="40"/></graphics>${more}</${kind}>`;
  const chain = (...ids) =>
    ids
      .map((id, at) =>
        node(at % 2 ? "transition" : "place", id, id === "in" ? label("initialMarking", 1) : ""),
      )
      .join("") +
    ids
      .slice(1)
      .map((id, at) => `<arc id="a${at}" source="${ids[at]}" target="${id}"/>`)
      .join("");
  const page = (id, body) => `<page id="${id}"><net>${body}</net></page>`;
  const { model, problems } = read(
    chain("in", "sub", "out", "blank", "end") +
      page(
        "sub",
        chain("in", "a", "p", "deep", "out") + page("deep", chain("p", "b", "q", "c", "out")),
      ) +
      page("blank", node("place", "out") + node("place", "end")),
  );
  const { net } = flatten(model);
  expect(net.transitions.map(({ name }) => name).sort()).toEqual([
    "blank",
    "sub.a",
    "sub.deep.b",
    "sub.deep.c",
  ]);
  expect(behaviourOf(net)).toMatchObject({ markings: 5, firings: 4, deadMarkings: 1 });
  expect(elementsOf(model, "instance").find(({ subnet }) => !subnet)).toMatchObject({
    x: 420,
    y: 50,
  });
  expect(problems).toHaveLength(1);
});

test("a read arc needs its tokens and leaves them", () => {
  const { model, problems } = read(`<place id="p">${label("initialMarking", 2)}</place>
    <place id="once">${label("initialMarking", 1)}</place><transition id="t"/><transition id="u"/>
    <arc id="a" source="p" target="t"><type value="test"/>${label("inscription", 2)}</arc>
    <arc id="b" source="once" target="t"/><arc id="c" source="p" target="u"/>`);
  // u counts p down from 2, with or without t having fired at 2.
  expect(behaviourOf(flatten(model).net)).toMatchObject({ markings: 6, firings: 5 });
  expect(problems[0].message).toBe("Read arcs become an arc each way: a.");
});

test("whatever the reader passes over is listed", () => {
  const { problems } = read(`<place id="p">${label("cost", 3)}</place>
    <transition id="t">${label("timed", true)}<toolspecific tool="JMT"><firingWeight>2</firingWeight></toolspecific></transition>
    <arc id="a" source="p" target="t">${label("tagged", false)}</arc>
    <finalmarkings><marking/></finalmarkings><page id="stale"><net>${NODES}</net></page>`);
  expect(problems.map(({ message }) => message)).toEqual([
    "The labels <cost> are left out: p.",
    "The annotations of JMT are left out: t.",
    "The elements <finalmarkings> are left out: line 5.",
    "The elements <net> are left out: line 5.",
  ]);
});

test("stochastic annotations may be attributes", () => {
  const { model } = read(`<transition id="t"><toolspecific tool="StochasticPetriNet"
    distributionType="IMMEDIATE" weight="2.5"/></transition>`);
  expect(model.elements[0]).toMatchObject({ timing: { kind: "immediate" }, weight: "2.5" });
});

import { expect, test } from "vitest";
import { simulate } from "../../experiment/run.ts";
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
  [`<place id="p"><hlinitialMarking/></place>`, /coloured/],
  [`<place id="p" invariant="&lt; inf"/>`, /timed-arc/],
  [`<place id="p">${label("initialMarking", "1,5")}</place>`, /initialMarking "1,5"/],
  [`${NODES}<arc source="p" target="t" type="reset"/>`, /kind reset/],
  [`${NODES}<arc source="p" target="u"/>`, /target u/],
])("%s is refused", (body, cause) => {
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

test("WoPeD's operators are drawn apart, and its times are reported as left out", () => {
  const operator = (
    id,
    time,
  ) => `<transition id="${id}"><graphics><position x="9" y="9"/></graphics>
    <toolspecific tool="WoPeD"><time>${time}</time></toolspecific></transition>`;
  const { model, problems } = read(operator("t_op_1", 0) + operator("t_op_2", 5));
  expect(model.elements[0].y).not.toBe(model.elements[1].y);
  expect(problems.at(-1).message).toBe("The time annotations of WoPeD are left out: t_op_2.");
});

import { expect, test } from "vitest";
import { flatten } from "../../model/flatten.ts";
import { elementsOf } from "../../model/types.ts";
import { readModel } from "../read.ts";

const label = (name, value) => `<${name}><value>${value}</value></${name}>`;
const place = (id, name, marking, more = "") =>
  `<place id="${id}">${label("name", name)}${label("initialMarking", marking)}${more}</place>`;
const timed = (rate, more = "") =>
  `<transition id="T">${label("timed", true)}${label("rate", rate)}${more}</transition>`;
const arc = (weights, type = "normal") =>
  `<arc id="a" source="P0" target="T">${label("inscription", weights)}<type value="${type}"/></arc>`;
/** The name of one is the id of the other. */
const PLACES =
  place("P0", "P1", "Default,3", label("capacity", 9)) + place("P1", "In tray", "Gone,0");

function read(version, colours, body) {
  const tokens = colours.map(
    (id) => `<token id="${id}" ${version === 4 ? 'enabled="true"' : ""}/>`,
  );
  const imported = readModel(Buffer.from(`<pnml><net>${tokens.join("")}${body}</net></pnml>`));
  const { model, problems } = imported;
  expect(flatten(model).problems.filter(({ severity }) => severity === "error")).toEqual([]);
  const [transition, arc] = ["transition", "arc"].map((type) => elementsOf(model, type)[0]);
  return { model, problems, transition, arc, rate: transition.timing.delay.args.rate };
}

test.each([
  [4, "#(P1)", "#P1"],
  [4, "min(#(intray)@cap(p1))", 'min(#"In tray",9)'],
  [5, "#(P1)", '#"In tray"'],
  [5, "cap(P0) - #(P0, Default)", "9 - #P1"],
])("PIPE %i means by the rate %s what we spell %s", (version, source, rate) => {
  expect(read(version, ["Default"], PLACES + timed(source)).rate).toBe(rate);
});

test.each([
  [4, "Default,0,Red,#(P1)", "#P1[Red]", undefined],
  [5, "Red,2*1", "2*1", undefined],
  [5, "Red,#(P0)/2", "floor(#P1/2)", "floor(#P1/2) > 0"],
])("PIPE %i's weights %s are %s, with the guard %s", (version, weights, count, guard) => {
  const red = place("P0", "P1", "Red,2");
  const { arc: input, transition } = read(
    version,
    ["Default", "Red"],
    red + timed(1) + arc(weights),
  );
  expect([input.terms, transition.guard]).toEqual([[{ colour: "Red", count }], guard]);
});

test("an inhibitor has weights in PIPE 4, and in PIPE 5 minds any token", () => {
  const inhibitor = (version, weights) =>
    read(version, ["Default", "Red"], PLACES + timed(1) + arc(weights, "inhibitor"));
  expect(inhibitor(4, "Default,0,Red,2").arc.terms).toEqual([{ colour: "Red", count: "2" }]);
  expect(inhibitor(4, "Default,0").arc).toBeUndefined();
  expect(inhibitor(5, "")).toMatchObject({ arc: { kind: "inhibitor" }, problems: [] });
  expect(inhibitor(5, "").arc.terms).toBeUndefined();
  expect(inhibitor(5, "Red,2").problems[0].message).toMatch(/any token, whatever its weights/);
});

test("rates and markings follow the parameters that they were taken from", () => {
  const defined = (id, expression) =>
    `<definition id="${id}" name="${id}" expression="${expression}"/>`;
  const linked = (what, id) => `<toolspecific tool="PIPE" ${what}Definition="${id}"/>`;
  const net = (lambda) =>
    read(
      2,
      [],
      defined("lambda", lambda) +
        defined("N", 2) +
        place("P0", "P0", 2, linked("marking", "N")) +
        timed(1, linked("rate", "lambda")),
    );
  expect(net("6.0").rate).toBe("lambda");
  expect(elementsOf(net("6.0").model, "place")[0].tokens).toEqual([{ initial: "N" }]);
  expect(net("2*#(P0)").rate).toBe("2*#P0");
});

import { expect, test } from "vitest";
import { rated } from "../../testing/exact.ts";
import { modelOf, place, transition } from "../../testing/net.ts";
import { Draft } from "../draft.ts";
import { guessLinks, guessShape, looseEnds, unfedPorts } from "./wiring.ts";

function cellOf(...elements) {
  const draft = new Draft(modelOf(...elements));
  const ports = looseEnds(draft, [...draft.all("place"), ...draft.all("transition")]);
  const subnet = { type: "subnet", id: "cell", name: "Cell", ports };
  draft.apply({ put: [subnet] });
  const shape = guessShape(draft, subnet);
  const links = guessLinks(draft, subnet, shape);
  const unfed = unfedPorts(draft, { id: "row", definition: "cell" }, { shape, links });
  return { shape, unfed, links: links.map((each) => Object.values(each).join(" ")) };
}

test("a cell that is drawn from left to right makes a ring", () => {
  expect(cellOf(place("p", 1), transition("t", rated(1), "p ->", { x: 100 }))).toEqual({
    shape: "ring",
    links: ["output t p east"],
    unfed: [],
  });
});

test("a cell that ends in a place is emptied by its neighbour", () => {
  const { links } = cellOf(transition("t", rated(1), "-> p"), place("p", 1, { x: 100 }));
  expect(links).toEqual(["input t p west"]);
});

test("ports on sides that do not face each other are still joined, and one left over is named", () => {
  const { links, unfed } = cellOf(
    place("a", 1, { x: 0, y: 100 }),
    place("b", 1, { x: 200, y: 100 }),
    transition("t", rated(1), "a + b ->", { x: 100, y: 0 }),
  );
  expect(links).toHaveLength(1);
  expect(unfed).toEqual([expect.stringMatching(/^Nothing feeds b/)]);
});

import { expect, test } from "vitest";
import { immediate, modelOf, place, transition } from "../../testing/net.ts";
import { Draft } from "../draft.ts";
import { NameIndex } from "../edits/properties/name-index.ts";
import { flatten } from "../flatten.ts";
import { detached, detachRefusal } from "./detach.ts";

const subnet = (id) => ({ type: "subnet", id, name: id, ports: [] });
const instance = (id, definition, subnet) => ({
  type: "instance",
  id,
  name: id,
  x: 0,
  y: 0,
  definition,
  subnet,
});

test("an instance is not detached while a subnet inside it would then count another place", () => {
  const draft = new Draft(
    modelOf(
      place("stock", 1),
      [
        subnet("Shop"),
        place("stock", 5, { id: "own", subnet: "Shop" }),
        instance("till", "Till", "Shop"),
      ],
      [
        subnet("Till"),
        ...transition("sell", immediate, "->", { subnet: "Till", guard: "#stock > 0" }),
      ],
      instance("shop", "Shop"),
    ),
  );
  const index = new NameIndex(draft);
  expect(detachRefusal(index, draft.get("shop"))).toMatch(/subnet Till inside it counts .* stock/);
  for (const each of [draft.get("till"), draft.get("shop")]) {
    expect(detachRefusal(index, each)).toBeUndefined();
    index.follow(draft.apply(detached(index, each, [1, 1])));
  }
  const { places, transitions } = flatten(draft.toModel()).net;
  expect(places[transitions[0].modes[0].guard.args[0].leaf.place].name).toBe("shop.stock");
});

import { expect, test } from "vitest";
import { writerFor } from "../../formats/write.ts";
import { probe } from "../../testing/job-net.ts";
import { immediate, modelOf, place, transition } from "../../testing/net.ts";
import { Draft } from "../draft.ts";
import { flatten } from "../flatten.ts";
import { routeOf } from "../probes/route.ts";
import { detached } from "../subnets/detach.ts";
import { iconified } from "../subnets/iconify.ts";
import { removal } from "./drawing.ts";
import { NameIndex } from "./properties/name-index.ts";
import { rename } from "./properties/rename.ts";

const MODEL = modelOf(
  ["In", "Work", "Log", "Out"].map((name) => place(name)),
  transition("arrive", immediate, "Out -> In"),
  transition("fork", immediate, "In -> Work + Log"),
  transition("serve", immediate, "Work -> Out"),
  transition("write", immediate, "Log -> Out"),
  probe("In entry", "Out entry", { route: { through: ["Work"], avoiding: ["Log"] } }),
);

function placesOnRoute(draft) {
  const { net } = flatten(draft.toModel());
  return routeOf(net, net.probes[0]).cells.map((cell) => net.places[cell.place].name);
}

test("a corrected route follows its places through renaming, into a subnet and out again", () => {
  const draft = new Draft(MODEL);
  draft.apply(rename(new NameIndex(draft), draft.get("Log"), "Audit"));
  const inner = ["Work", "Log", "write"].map((id) => draft.get(id));
  const change = iconified(new NameIndex(draft), inner, "Back", []);
  draft.apply(change);
  expect(placesOnRoute(draft)).toEqual(["In", "Back.Work", "Out"]);
  draft.apply(detached(new NameIndex(draft), change.instance, [1, 1]));
  expect(placesOnRoute(draft)).toEqual(["In", expect.stringMatching(/Work$/), "Out"]);
});

test("a correction goes with its place", () => {
  const draft = new Draft(MODEL);
  draft.apply(removal(draft, ["Log"]));
  expect(draft.get("way").route).toEqual({ through: ["Work"] });
  draft.apply(removal(draft, ["Work"]));
  expect(draft.get("way")).not.toHaveProperty("route");
});

test("an export to QPME says that the corrections are lost", () => {
  expect(writerFor(".qpe").write(MODEL).problems).toContainEqual({
    severity: "warning",
    message: "Corrections to a probe's route are left out: way.",
  });
});

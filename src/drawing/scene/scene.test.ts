import { expect, test } from "vitest";
import { Draft } from "../../model/draft.ts";
import { NameIndex } from "../../model/edits/properties/name-index.ts";
import { lawOf } from "../../model/laws/index.ts";
import { modelOf, station } from "../../testing/net.ts";
import { Scene } from "./scene.ts";

test("a caption follows its shared queue, and counts the rows of long data", () => {
  const queue = { type: "queue", id: "q", name: "CPU", discipline: "PS" };
  const trace = lawOf("replay", Array(1200).fill("1"));
  const draft = new Draft(modelOf(queue, station("P", { shared: "q" }, trace)));
  const scene = new Scene(new NameIndex(draft), () => undefined);
  const caption = () => scene.sheet(undefined).figure("P").caption.text;
  expect(caption()).toBe("CPU: PS · replay(1,200 rows)");
  const change = { put: [{ ...queue, discipline: "FCFS", servers: "2" }] };
  scene.follow(change, draft.apply(change));
  expect(caption()).toBe("CPU: FCFS, 2 servers · replay(1,200 rows)");
});

import { exponentialLaw } from "../model/laws/index.ts";
import type { Arc, Law, Mode, Model, Place, QueueSpec } from "../model/types.ts";
import { ABOVE, ExampleBuilder, IMMEDIATE } from "./builder.ts";

const CLASSES = ["browse", "buy"];

const BOTH: readonly Mode[] = CLASSES.map((id) => ({ id, name: id }));
/** A request keeps its class. */
const EITHER: Partial<Arc> = { terms: CLASSES.map((id) => ({ mode: id, colour: id, count: "1" })) };

function only(colour: string): Partial<Arc> {
  return { terms: [{ colour, count: "1" }] };
}

function queueing(queue: QueueSpec, service: Law, tokens: Place["tokens"] = []): Partial<Place> {
  return { queueing: { queue, service }, tokens };
}

/** A closed queueing Petri net with two classes of request and a thread pool. Times are in seconds. */
export function webShop(): Model {
  const builder = new ExampleBuilder();
  builder.add(
    { type: "colour", id: "browse", name: "browse", tint: "#0072b2" },
    { type: "colour", id: "buy", name: "buy", tint: "#e69f00" },
  );
  builder.parameters({ browsers: 40, buyers: 10, threads: 8, thinkTime: 3, cores: 2 });

  const customers = [
    { colour: "browse", initial: "browsers" },
    { colour: "buy", initial: "buyers" },
  ];
  const buying = [{ colour: "buy", initial: "0", service: exponentialLaw(20) }];
  const card: Law = { kind: "log-normal", args: { mu: "-1", sigma: "0.4" } };
  builder.place("Customers", { x: 0, y: 120 }, 0, {
    ...queueing({ discipline: "IS" }, exponentialLaw("1 / thinkTime"), customers),
    label: { x: 0, y: -44 },
  });
  builder.place("Threads", { x: 160, y: 240 }, "threads", { label: { x: -48, y: 0 } });
  builder.place("App", { x: 320, y: 120 }, 0, {
    ...queueing({ discipline: "PS", servers: "cores" }, exponentialLaw(30), buying),
    label: { x: -36, y: -44 },
  });
  builder.place(
    "Database",
    { x: 640, y: 120 },
    0,
    queueing({ discipline: "FCFS" }, exponentialLaw(45)),
  );
  builder.place("Payment", { x: 640, y: 240 }, 0, {
    ...queueing({ discipline: "IS" }, card),
    label: { x: 0, y: -32 },
  });
  builder.place("Done", { x: 320, y: 360 });

  builder.transition("admit", { x: 160, y: 120 }, IMMEDIATE, { modes: BOTH, label: ABOVE });
  builder.transition("query", { x: 480, y: 120 }, IMMEDIATE, {
    modes: BOTH,
    weight: "2",
    label: { x: 0, y: -42 },
  });
  builder.transition("answer", { x: 480, y: 0 }, IMMEDIATE, { modes: BOTH, label: ABOVE });
  builder.transition("show", { x: 320, y: 240 }, IMMEDIATE, {
    rotation: 90,
    label: { x: -40, y: 0 },
  });
  builder.transition("checkout", { x: 480, y: 240 }, IMMEDIATE);
  builder.transition("paid", { x: 480, y: 360 }, IMMEDIATE);
  builder.transition("reply", { x: 160, y: 360 }, IMMEDIATE, { modes: BOTH });

  builder.input("Customers", "admit", EITHER);
  builder.input("Threads", "admit");
  builder.output("admit", "App", EITHER);
  builder.input("App", "query", EITHER);
  builder.output("query", "Database", EITHER);
  builder.input("Database", "answer", { ...EITHER, bends: [{ x: 640, y: 0 }] });
  builder.output("answer", "App", { ...EITHER, bends: [{ x: 320, y: 0 }] });
  builder.input("App", "show", only("browse"));
  builder.output("show", "Done", only("browse"));
  builder.input("App", "checkout", only("buy"));
  builder.output("checkout", "Payment", only("buy"));
  builder.input("Payment", "paid", { ...only("buy"), bends: [{ x: 640, y: 360 }] });
  builder.output("paid", "Done", only("buy"));
  builder.input("Done", "reply", EITHER);
  builder.output("reply", "Threads");
  builder.output("reply", "Customers", { ...EITHER, bends: [{ x: 0, y: 360 }] });

  builder.measures({
    "Response time": "(browsers + buyers) / X{reply} - thinkTime",
    "All threads busy": "P{#Threads == 0}",
  });
  builder.experiment({ precision: 0.01, targets: ["Response time"] });
  return builder.finish(
    "Web shop",
    "Customers think, then wait for a thread that sees their request through. Press Run, then try fewer threads or more cores.",
  );
}

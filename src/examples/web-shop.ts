import { exponentialLaw } from "../model/laws/index.ts";
import type { Arc, Law, Mode, Model, Place, QueueSpec } from "../model/types.ts";
import { ABOVE, IMMEDIATE, Sketch } from "./sketch.ts";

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
  const sketch = new Sketch();
  sketch.add(
    { type: "colour", id: "browse", name: "browse", tint: "#0072b2" },
    { type: "colour", id: "buy", name: "buy", tint: "#e69f00" },
  );
  sketch.parameters({ browsers: 40, buyers: 10, threads: 8, thinkTime: 3, cores: 2 });

  const customers = [
    { colour: "browse", initial: "browsers" },
    { colour: "buy", initial: "buyers" },
  ];
  const buying = [{ colour: "buy", initial: "0", service: exponentialLaw(20) }];
  const card: Law = { kind: "log-normal", args: { mu: "-1", sigma: "0.4" } };
  sketch.place("Customers", { x: 0, y: 120 }, 0, {
    ...queueing({ discipline: "IS" }, exponentialLaw("1 / thinkTime"), customers),
    label: { x: 0, y: -44 },
  });
  sketch.place("Threads", { x: 160, y: 240 }, "threads", { label: { x: -48, y: 0 } });
  sketch.place("App", { x: 320, y: 120 }, 0, {
    ...queueing({ discipline: "PS", servers: "cores" }, exponentialLaw(30), buying),
    label: { x: -36, y: -44 },
  });
  sketch.place(
    "Database",
    { x: 640, y: 120 },
    0,
    queueing({ discipline: "FCFS" }, exponentialLaw(45)),
  );
  sketch.place("Payment", { x: 640, y: 240 }, 0, {
    ...queueing({ discipline: "IS" }, card),
    label: { x: 0, y: -32 },
  });
  sketch.place("Done", { x: 320, y: 360 });

  sketch.transition("admit", { x: 160, y: 120 }, IMMEDIATE, { modes: BOTH, label: ABOVE });
  sketch.transition("query", { x: 480, y: 120 }, IMMEDIATE, {
    modes: BOTH,
    weight: "2",
    label: { x: 0, y: -42 },
  });
  sketch.transition("answer", { x: 480, y: 0 }, IMMEDIATE, { modes: BOTH, label: ABOVE });
  sketch.transition("show", { x: 320, y: 240 }, IMMEDIATE, {
    rotation: 90,
    label: { x: -40, y: 0 },
  });
  sketch.transition("checkout", { x: 480, y: 240 }, IMMEDIATE);
  sketch.transition("paid", { x: 480, y: 360 }, IMMEDIATE);
  sketch.transition("reply", { x: 160, y: 360 }, IMMEDIATE, { modes: BOTH });

  sketch.input("Customers", "admit", EITHER);
  sketch.input("Threads", "admit");
  sketch.output("admit", "App", EITHER);
  sketch.input("App", "query", EITHER);
  sketch.output("query", "Database", EITHER);
  sketch.input("Database", "answer", { ...EITHER, bends: [{ x: 640, y: 0 }] });
  sketch.output("answer", "App", { ...EITHER, bends: [{ x: 320, y: 0 }] });
  sketch.input("App", "show", only("browse"));
  sketch.output("show", "Done", only("browse"));
  sketch.input("App", "checkout", only("buy"));
  sketch.output("checkout", "Payment", only("buy"));
  sketch.input("Payment", "paid", { ...only("buy"), bends: [{ x: 640, y: 360 }] });
  sketch.output("paid", "Done", only("buy"));
  sketch.input("Done", "reply", EITHER);
  sketch.output("reply", "Threads");
  sketch.output("reply", "Customers", { ...EITHER, bends: [{ x: 0, y: 360 }] });

  sketch.measures({
    "Response time": "(browsers + buyers) / X{reply} - thinkTime",
    "All threads busy": "P{#Threads == 0}",
  });
  sketch.experiment({ precision: 0.01, targets: ["Response time"] });
  return sketch.finish(
    "Web shop",
    "Customers think, then wait for a thread that sees their request through. Press Run, then try fewer threads or more cores.",
  );
}

import { deterministicLaw } from "../model/laws/index.ts";
import type { Model } from "../model/types.ts";
import { ABOVE, ExampleBuilder, IMMEDIATE, rated, via } from "./builder.ts";

function withColourSet(name: string, definition: string, variable: string): ExampleBuilder {
  const builder = new ExampleBuilder();
  builder.add(
    { type: "colour-set", id: name, name, definition },
    { type: "variable", id: variable, name: variable, domain: name },
  );
  return builder;
}

export function colouredPhilosophers(): Model {
  const builder = withColourSet("Seat", "circular p{1..n}", "x");
  const domain = "Seat";
  builder.parameters({ n: 5 });
  builder.place("Thinks", { x: 0, y: 0 }, 0, { domain, marking: "<All>" });
  builder.transition("left", { x: 160, y: 0 }, rated(0.1), { label: ABOVE });
  builder.place("Holds", { x: 320, y: 0 }, 0, { domain });
  builder.transition("right", { x: 480, y: 0 }, rated(2), { label: ABOVE });
  builder.place("Eats", { x: 640, y: 0 }, 0, { domain });
  builder.place("Forks", { x: 320, y: 150 }, 0, {
    domain,
    marking: "<All>",
    label: { x: -50, y: 8 },
  });
  builder.transition("done", { x: 320, y: 280 }, rated(1));
  builder.connect(["Thinks", "Forks"], "left", ["Holds"]);
  builder.connect(["Holds"], "right", ["Eats"]);
  builder.input("Forks", "right", { inscription: "<x++>" });
  builder.input("Eats", "done", via([640, 280]));
  builder.output("done", "Thinks", via([0, 280]));
  builder.output("done", "Forks", { inscription: "<x> + <x++>" });
  return builder.finish(
    "Philosophers in colour",
    "One philosopher is drawn, and x says which. Each takes fork x and then fork x++. Change n to seat more.",
  );
}

export function polling(): Model {
  const builder = withColourSet("Station", "circular s{1..stations}", "x");
  const domain = "Station";
  builder.parameters({ stations: 4, room: 2, load: 0.6 });
  builder.place("Free", { x: 0, y: 0 }, 0, { domain, marking: "room<All>" });
  builder.transition("arrive", { x: 160, y: 0 }, rated("load / stations"));
  builder.place("Waiting", { x: 320, y: 0 }, 0, { domain });
  builder.transition("start", { x: 480, y: 0 }, IMMEDIATE, { priority: 2, label: ABOVE });
  builder.place("Served", { x: 640, y: 0 }, 0, { domain });
  builder.transition("finish", { x: 800, y: 0 }, rated(1));
  builder.place("Polling", { x: 480, y: 150 }, 0, { domain, marking: "<s1>" });
  builder.transition("pass", { x: 640, y: 150 }, IMMEDIATE);
  builder.place("Walking", { x: 800, y: 150 }, 0, { domain });
  builder.transition("walk", { x: 640, y: 280 }, { kind: "race", delay: deterministicLaw(0.1) });
  builder.connect(["Free"], "arrive", ["Waiting"]);
  builder.connect(["Waiting", "Polling"], "start", ["Served"]);
  builder.connect(["Served"], "finish", ["Walking"]);
  builder.output("finish", "Free", via([800, -90], [0, -90]));
  builder.connect(["Polling"], "pass", ["Walking"]);
  builder.input("Walking", "walk", via([800, 280]));
  builder.output("walk", "Polling", { inscription: "<x++>", ...via([480, 280]) });
  builder.measures({ "Mean wait": "E{#Waiting} / X{start}", "First is full": "P{#Free[s1] == 0}" });
  return builder.finish(
    "Polling system",
    "One server walks round the stations, and serves at most one job at each. The walk takes a fixed time.",
  );
}

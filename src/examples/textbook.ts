import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Model, Point } from "../model/types.ts";
import { ABOVE, IMMEDIATE, rated, Sketch, via } from "./sketch.ts";

export function singleQueue(): Model {
  const sketch = new Sketch();
  sketch.parameters({ arrivalRate: 0.8, serviceRate: 1, room: 10 });
  sketch.transition("arrive", { x: 0, y: 0 }, rated("arrivalRate"));
  sketch.place("Jobs", { x: 160, y: 0 }, 0, { capacity: "room" });
  sketch.transition("serve", { x: 320, y: 0 }, rated("serviceRate"));
  sketch.connect([], "arrive", ["Jobs"]);
  sketch.connect(["Jobs"], "serve");
  sketch.measures({ Busy: "P{#Jobs > 0}", Full: "P{#Jobs == room}" });
  return sketch.finish(
    "M/M/1 queue",
    "One server with Poisson arrivals and room for ten jobs. Set room to inf for the unbounded queue, which holds 4 on average.",
  );
}

const DINERS = 5;

export function philosophers(): Model {
  const sketch = new Sketch();
  const at = (radius: number, seat: number): Point => {
    const angle = (2 * Math.PI * seat) / DINERS - Math.PI / 2;
    return {
      x: Math.round(1.35 * radius * Math.cos(angle)),
      y: Math.round(radius * Math.sin(angle)),
    };
  };
  for (let seat = 0; seat < DINERS; seat++) {
    const n = seat + 1;
    const [left, right] = [`fork${n}`, `fork${(n % DINERS) + 1}`];
    const rotation = Math.round((360 * seat) / DINERS);
    sketch.place(left, at(185, seat - 0.5), 1);
    sketch.transition(`done${n}`, at(125, seat), rated(1), { rotation });
    sketch.place(`thinks${n}`, at(215, seat - 0.15), 1);
    sketch.transition(`left${n}`, at(310, seat - 0.27), rated(0.1), { rotation });
    sketch.place(`holds${n}`, at(330, seat));
    sketch.transition(`right${n}`, at(310, seat + 0.27), rated(2), { rotation });
    sketch.place(`eats${n}`, at(215, seat + 0.15));
    sketch.connect([`thinks${n}`, left], `left${n}`, [`holds${n}`]);
    sketch.connect([`holds${n}`, right], `right${n}`, [`eats${n}`]);
    sketch.connect([`eats${n}`], `done${n}`, [`thinks${n}`, left, right]);
  }
  return sketch.finish(
    "Dining philosophers",
    "Each takes the left fork and then the right one. When all five hold one, nobody eats again.",
  );
}

export function factoryLine(): Model {
  const sketch = new Sketch();
  sketch.parameters({ cards: 3 });
  const stages = [
    { name: "cut", delay: deterministicLaw(0.8) },
    { name: "weld", delay: { kind: "gamma", args: { shape: "2", rate: "2" } } },
    { name: "paint", delay: { kind: "uniform", args: { min: "0.4", max: "1.2" } } },
  ];
  sketch.place("Stock", { x: 0, y: 0 }, 1, { label: ABOVE });
  stages.forEach(({ name, delay }, at) => {
    const x = 120 + 240 * at;
    sketch.transition(name, { x, y: 0 }, { kind: "three-phase", delay }, { label: ABOVE });
    sketch.place(`Buffer${at + 1}`, { x: x + 120, y: 0 }, 0, { label: ABOVE });
    sketch.place(`Cards${at + 1}`, { x: x + 120, y: 120 }, "cards");
  });
  sketch.transition(
    "ship",
    { x: 840, y: 0 },
    { kind: "three-phase", delay: exponentialLaw(1.25) },
    { label: ABOVE },
  );
  sketch.connect(["Stock"], "cut", ["Stock"]);
  stages.forEach(({ name }, at) => {
    const [buffer, cards] = [`Buffer${at + 1}`, `Cards${at + 1}`];
    sketch.connect([cards], name, [buffer]);
    sketch.connect([buffer], stages[at + 1]?.name ?? "ship", [cards]);
  });
  sketch.measures({ "Parts shipped": "X{ship}" });
  return sketch.finish(
    "Factory line",
    "Four machines under kanban control: a part needs a free card to move on. It is a marked graph, so the recurrence method applies.",
  );
}

export function availability(): Model {
  const sketch = new Sketch();
  sketch.parameters({ servers: 3, needed: 2, failureRate: 0.01, coverage: 0.9 });
  sketch.place("Up", { x: 0, y: 120 }, "servers");
  sketch.transition("fail", { x: 140, y: 120 }, rated("failureRate", "inf"));
  sketch.place("Failed", { x: 280, y: 120 });
  sketch.transition("noticed", { x: 420, y: 120 }, IMMEDIATE, { weight: "coverage" });
  sketch.transition("missed", { x: 280, y: 0 }, IMMEDIATE, {
    weight: "1 - coverage",
    rotation: 90,
  });
  sketch.place("Hidden", { x: 420, y: -60 }, 0, { label: ABOVE });
  sketch.transition("inspect", { x: 560, y: 0 }, rated(0.1, "inf"), { rotation: 90 });
  sketch.place("InRepair", { x: 560, y: 120 });
  sketch.transition("repair", { x: 280, y: 240 }, rated(0.5));
  sketch.connect(["Up"], "fail", ["Failed"]);
  sketch.connect(["Failed"], "noticed", ["InRepair"]);
  sketch.input("Failed", "missed");
  sketch.output("missed", "Hidden", via([280, -60]));
  sketch.input("Hidden", "inspect", via([560, -60]));
  sketch.output("inspect", "InRepair");
  sketch.input("InRepair", "repair", via([560, 240]));
  sketch.output("repair", "Up", via([0, 240]));
  sketch.measures({ Availability: "P{#Up >= needed}" });
  return sketch.finish(
    "Availability",
    "Two of three servers must be up. One failure in ten stays hidden until an inspection finds it.",
  );
}

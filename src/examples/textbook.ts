import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Model, Point } from "../model/types.ts";
import { ABOVE, ExampleBuilder, IMMEDIATE, rated, via } from "./builder.ts";

export function singleQueue(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ arrivalRate: 0.8, serviceRate: 1, room: 10 });
  builder.transition("arrive", { x: 0, y: 0 }, rated("arrivalRate"));
  builder.place("Jobs", { x: 160, y: 0 }, 0, { capacity: "room" });
  builder.transition("serve", { x: 320, y: 0 }, rated("serviceRate"));
  builder.connect([], "arrive", ["Jobs"]);
  builder.connect(["Jobs"], "serve");
  builder.measures({ Busy: "P{#Jobs > 0}", Full: "P{#Jobs == room}" });
  return builder.finish(
    "M/M/1 queue",
    "One server with Poisson arrivals and room for ten jobs. Set room to inf for the unbounded queue, which holds 4 on average.",
  );
}

const DINERS = 5;

export function philosophers(): Model {
  const builder = new ExampleBuilder();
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
    builder.place(left, at(185, seat - 0.5), 1);
    builder.transition(`done${n}`, at(125, seat), rated(1), { rotation });
    builder.place(`thinks${n}`, at(215, seat - 0.15), 1);
    builder.transition(`left${n}`, at(310, seat - 0.27), rated(0.1), { rotation });
    builder.place(`holds${n}`, at(330, seat));
    builder.transition(`right${n}`, at(310, seat + 0.27), rated(2), { rotation });
    builder.place(`eats${n}`, at(215, seat + 0.15));
    builder.connect([`thinks${n}`, left], `left${n}`, [`holds${n}`]);
    builder.connect([`holds${n}`, right], `right${n}`, [`eats${n}`]);
    builder.connect([`eats${n}`], `done${n}`, [`thinks${n}`, left, right]);
  }
  return builder.finish(
    "Dining philosophers",
    "Each takes the left fork and then the right one. When all five hold one, nobody eats again.",
  );
}

export function factoryLine(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ cards: 3 });
  const stages = [
    { name: "cut", delay: deterministicLaw(0.8) },
    { name: "weld", delay: { kind: "gamma", args: { shape: "2", rate: "2" } } },
    { name: "paint", delay: { kind: "uniform", args: { min: "0.4", max: "1.2" } } },
  ];
  builder.place("Stock", { x: 0, y: 0 }, 1, { label: ABOVE });
  stages.forEach(({ name, delay }, at) => {
    const x = 120 + 240 * at;
    builder.transition(name, { x, y: 0 }, { kind: "three-phase", delay }, { label: ABOVE });
    builder.place(`Buffer${at + 1}`, { x: x + 120, y: 0 }, 0, { label: ABOVE });
    builder.place(`Cards${at + 1}`, { x: x + 120, y: 120 }, "cards");
  });
  builder.transition(
    "ship",
    { x: 840, y: 0 },
    { kind: "three-phase", delay: exponentialLaw(1.25) },
    { label: ABOVE },
  );
  builder.connect(["Stock"], "cut", ["Stock"]);
  stages.forEach(({ name }, at) => {
    const [buffer, cards] = [`Buffer${at + 1}`, `Cards${at + 1}`];
    builder.connect([cards], name, [buffer]);
    builder.connect([buffer], stages[at + 1]?.name ?? "ship", [cards]);
  });
  builder.measures({ "Parts shipped": "X{ship}" });
  return builder.finish(
    "Factory line",
    "Four machines under kanban control: a part needs a free card to move on. It is a marked graph, so the recurrence method applies.",
  );
}

export function availability(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ servers: 3, needed: 2, failureRate: 0.01, coverage: 0.9 });
  builder.place("Up", { x: 0, y: 120 }, "servers");
  builder.transition("fail", { x: 140, y: 120 }, rated("failureRate", "inf"));
  builder.place("Failed", { x: 280, y: 120 });
  builder.transition("noticed", { x: 420, y: 120 }, IMMEDIATE, { weight: "coverage" });
  builder.transition("missed", { x: 280, y: 0 }, IMMEDIATE, {
    weight: "1 - coverage",
    rotation: 90,
  });
  builder.place("Hidden", { x: 420, y: -60 }, 0, { label: ABOVE });
  builder.transition("inspect", { x: 560, y: 0 }, rated(0.1, "inf"), { rotation: 90 });
  builder.place("InRepair", { x: 560, y: 120 });
  builder.transition("repair", { x: 280, y: 240 }, rated(0.5));
  builder.connect(["Up"], "fail", ["Failed"]);
  builder.connect(["Failed"], "noticed", ["InRepair"]);
  builder.input("Failed", "missed");
  builder.output("missed", "Hidden", via([280, -60]));
  builder.input("Hidden", "inspect", via([560, -60]));
  builder.output("inspect", "InRepair");
  builder.input("InRepair", "repair", via([560, 240]));
  builder.output("repair", "Up", via([0, 240]));
  builder.measures({ Availability: "P{#Up >= needed}" });
  return builder.finish(
    "Availability",
    "Two of three servers must be up. One failure in ten stays hidden until an inspection finds it.",
  );
}

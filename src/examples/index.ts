import type { Model } from "../model/types.ts";
import type { Size } from "./builder.ts";
import { cycle } from "./cycle.ts";
import { pn1 } from "./ferscha.ts";
import { islands } from "./islands.ts";
import { nullsAgainstDeadlock, sharedPlace } from "./kumar-harous.ts";
import { lanes } from "./lanes.ts";
import { memoryRing } from "./memory-ring.ts";
import { mesh } from "./mesh.ts";
import { pipeline } from "./pipeline.ts";
import { producerConsumer } from "./producer-consumer.ts";
import { availability, factoryLine, philosophers, singleQueue } from "./textbook.ts";
import { webShop } from "./web-shop.ts";

export const GENERATORS: ReadonlyMap<string, (size: Size) => Model> = new Map([
  ["mesh", (size: Size) => mesh(size)],
  ["memory-ring", memoryRing],
  ["pipeline", pipeline],
  ["lanes", lanes],
  ["cycle", cycle],
  ["islands", islands],
]);

export interface Example {
  /** As in `?example=NAME`. */
  readonly name: string;
  readonly title: string;
  /** What to try. */
  readonly summary: string;
  build(): Model;
}

function example(name: string, title: string, summary: string, build: () => Model): Example {
  return { name, title, summary, build };
}

export const EXAMPLES: readonly Example[] = [
  example(
    "web-shop",
    "Web shop",
    "Run it, find the bottleneck with the flame, and sweep the threads.",
    webShop,
  ),
  example(
    "queue",
    "M/M/1 queue",
    "Play it, run it, and set the exact solution beside the run.",
    singleQueue,
  ),
  example(
    "philosophers",
    "Dining philosophers",
    "Find the deadlock in Analyse, and replay it.",
    philosophers,
  ),
  example(
    "factory",
    "Factory line",
    "Sweep the cards, and try the recurrence method.",
    factoryLine,
  ),
  example(
    "availability",
    "Availability",
    "Solve it exactly, and time the first outage with a transient run.",
    availability,
  ),
  example(
    "producer-consumer",
    "Producer and consumer",
    "Step through Nicol and Roy's windows in Play, Protocol.",
    producerConsumer,
  ),
  example(
    "mesh",
    "Mesh",
    "Run 16 LPs on two processors, and watch how they spend their time.",
    () => mesh({ size: 16 }, (index) => (index < 8 ? 1 : 2)),
  ),
  example(
    "memory-ring",
    "Memory ring",
    "Tint the timed game by utilisation to see the banks contended for.",
    () => memoryRing({ size: 2 }),
  ),
  example(
    "pipeline",
    "Pipeline",
    "Lasso the stages onto processors, or let the LP panel do it.",
    () => pipeline({ size: 9 }),
  ),
  example("lanes", "Lanes", "Walter's queues in lanes. Measure the speed-up.", () =>
    lanes({ size: 3, length: 3 }),
  ),
  example("islands", "Islands", "Compare the protocols on a net without lookahead.", () =>
    islands({ size: 4 }),
  ),
  example(
    "shared-place",
    "A shared place",
    "Watch null messages settle a conflict that a lasso cuts.",
    () => sharedPlace(),
  ),
  example(
    "nulls",
    "Nulls against deadlock",
    "Watch the null that frees T1, in Play, Protocol.",
    nullsAgainstDeadlock,
  ),
  ...[1, 2, 3].map((partition) =>
    example(
      `pn1-${partition}`,
      `PN1, partition ${partition}`,
      "Watch Time Warp roll back, and count how often in a run.",
      () => pn1(partition),
    ),
  ),
];

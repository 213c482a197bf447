import type { Model } from "../model/types.ts";
import type { Size } from "./builder.ts";
import { city } from "./city.ts";
import { colouredPhilosophers, polling } from "./coloured.ts";
import { cycle } from "./cycle.ts";
import { pn1 } from "./ferscha.ts";
import { islands } from "./islands.ts";
import { nullsAgainstDeadlock, sharedPlace } from "./kumar-harous.ts";
import { lanes, lanesArray } from "./lanes.ts";
import { memoryRing, memoryRingArray } from "./memory-ring.ts";
import { mesh, meshArray } from "./mesh.ts";
import { pipeline, pipelineArray } from "./pipeline.ts";
import { producerConsumer } from "./producer-consumer.ts";
import { availability, factoryLine, philosophers, singleQueue } from "./textbook.ts";
import { webShop } from "./web-shop.ts";

export const GENERATORS: ReadonlyMap<string, (size: Size) => Model> = new Map([
  ["mesh", mesh],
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

export interface ExampleGroup {
  readonly title: string;
  readonly examples: readonly Example[];
}

function example(name: string, title: string, summary: string, build: () => Model): Example {
  return { name, title, summary, build };
}

export const EXAMPLE_GROUPS: readonly ExampleGroup[] = [
  {
    title: "First steps",
    examples: [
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
        "coloured-philosophers",
        "Philosophers in colour",
        "One is drawn for all. Change n, and look at the unfolded net.",
        colouredPhilosophers,
      ),
    ],
  },
  {
    title: "Performance and reliability",
    examples: [
      example(
        "web-shop",
        "Web shop",
        "Run it, find the bottleneck with the flame, and sweep the threads.",
        webShop,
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
      example("polling", "Polling system", "Solve it exactly, and sweep the stations.", polling),
    ],
  },
  {
    title: "Parallel simulation",
    examples: [
      example(
        "city",
        "City traffic",
        "Lasso 1,024 crossings onto processors, and watch the jams spread and clear.",
        city,
      ),
      example(
        "mesh",
        "Mesh",
        "Run it in slow motion to see two workers share it. Raise its size to see them gain.",
        meshArray,
      ),
      example(
        "lanes",
        "Lanes",
        "Walter's queues in lanes. Lengthen them, and measure the speed-up.",
        lanesArray,
      ),
      example(
        "pipeline",
        "Pipeline",
        "Lasso the stages onto processors, or let the LP panel do it.",
        pipelineArray,
      ),
      example("islands", "Islands", "Compare the protocols on a net without lookahead.", () =>
        islands({ size: 4 }),
      ),
    ],
  },
  {
    title: "The papers' figures",
    examples: [
      example(
        "producer-consumer",
        "Producer and consumer",
        "Step through Nicol and Roy's windows in Play, Protocol.",
        producerConsumer,
      ),
      example(
        "memory-ring",
        "Memory ring",
        "Enter an element, and tint the timed game to see the banks contended for.",
        memoryRingArray,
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
    ],
  },
];

export const EXAMPLES: readonly Example[] = EXAMPLE_GROUPS.flatMap(({ examples }) => examples);

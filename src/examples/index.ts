import type { Model } from "../model/types.ts";
import { cycle } from "./cycle.ts";
import { lanes } from "./lanes.ts";
import { memoryRing } from "./memory-ring.ts";
import { mesh } from "./mesh.ts";
import { pipeline } from "./pipeline.ts";
import { producerConsumer } from "./producer-consumer.ts";
import type { Size } from "./sketch.ts";
import { webShop } from "./web-shop.ts";

export const GENERATORS: ReadonlyMap<string, (size: Size) => Model> = new Map([
  ["mesh", (size: Size) => mesh(size)],
  ["memory-ring", memoryRing],
  ["pipeline", pipeline],
  ["lanes", lanes],
  ["cycle", cycle],
]);

export interface Example {
  /** As in `?example=NAME`. */
  readonly name: string;
  readonly title: string;
  readonly summary: string;
  build(): Model;
}

export const EXAMPLES: readonly Example[] = [
  {
    name: "web-shop",
    title: "Web shop",
    summary: "Queues, a thread pool and two classes of request",
    build: webShop,
  },
  {
    name: "producer-consumer",
    title: "Producer and consumer",
    summary: "Three LPs on three processors",
    build: producerConsumer,
  },
  {
    name: "mesh",
    title: "Mesh",
    summary: "16 LPs of a torus on two processors",
    build: () => mesh({ size: 16 }, (index) => (index < 8 ? 1 : 2)),
  },
  {
    name: "memory-ring",
    title: "Memory ring",
    summary: "Processing elements that contend for memory banks",
    build: () => memoryRing({ size: 2 }),
  },
  {
    name: "pipeline",
    title: "Pipeline",
    summary: "Nine stages with a buffer between each",
    build: () => pipeline({ size: 9 }),
  },
  {
    name: "lanes",
    title: "Lanes",
    summary: "Three lanes of queues behind one generator",
    build: () => lanes({ size: 3, length: 3 }),
  },
];

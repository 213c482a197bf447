import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Model } from "../model/types.ts";
import { checkSize, ExampleBuilder, IMMEDIATE, type Size } from "./builder.ts";

const STEP = 180;
const LANE_HEIGHT = 140;

/** Walter's test model: a generator sends a token down every lane as often as one takes to get through. */
export function lanes({ size, length = 10 }: Size): Model {
  checkSize(length, 2);
  checkSize(size, 2 * length);
  const builder = new ExampleBuilder();
  const middle = ((size - 1) * LANE_HEIGHT) / 2;
  builder.parameters({ interval: length, rate: 1 });
  builder.place("generator", { x: -480, y: middle }, 1, {
    queueing: { queue: { discipline: "IS" }, service: deterministicLaw("interval") },
  });
  builder.transition("generate", { x: -380, y: middle }, IMMEDIATE);
  builder.place("start", { x: -290, y: middle });
  builder.transition("distribute", { x: -200, y: middle }, IMMEDIATE);
  builder.connect(["generator"], "generate", ["generator", "start"]);
  builder.input("start", "distribute");
  builder.closeLp("generator");

  for (let lane = 1; lane <= size; lane++) {
    const y = (lane - 1) * LANE_HEIGHT;
    let feeder = "distribute";
    for (let stop = 1; stop <= length; stop++) {
      const [queue, pass] = [`q${lane}_${stop}`, `t${lane}_${stop}`];
      const x = (stop - 1) * STEP;
      builder.place(queue, { x, y }, 0, {
        queueing: { queue: { discipline: "FCFS" }, service: exponentialLaw("rate") },
      });
      builder.transition(pass, { x: x + STEP / 2, y }, IMMEDIATE);
      builder.output(feeder, queue, stop === 1 && y !== middle ? { bends: [{ x: -80, y }] } : {});
      builder.input(queue, pass);
      feeder = pass;
    }
    builder.closeLp(`lane ${lane}`);
  }
  return builder.finish(
    `Lanes ${size} x ${length}`,
    "Parallel lanes of queues fed by one generator, after Walter (2013).",
  );
}

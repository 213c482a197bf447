import { ORIGIN } from "../model/geometry/plane.ts";
import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import { cellStep } from "../model/path.ts";
import type { Model, Point } from "../model/types.ts";
import { checkSize, ExampleBuilder, IMMEDIATE, link, type Size } from "./builder.ts";

const STEP = 180;
const LANE_HEIGHT = 140;

const DESCRIPTION = "Parallel lanes of queues fed by one generator, after Walter (2013).";

/** It sends a token down every lane as often as one takes to get through. */
function drawGenerator(builder: ExampleBuilder, x: number, y: number): void {
  builder.place("generator", { x: x - 280, y }, 1, {
    queueing: { queue: { discipline: "IS" }, service: deterministicLaw("interval") },
  });
  builder.transition("generate", { x: x - 180, y }, IMMEDIATE);
  builder.place("start", { x: x - 90, y });
  builder.transition("distribute", { x, y }, IMMEDIATE);
  builder.connect(["generator"], "generate", ["generator", "start"]);
  builder.input("start", "distribute");
  builder.closeLp("generator");
}

function drawStop(builder: ExampleBuilder, queue: string, pass: string, { x, y }: Point): void {
  builder.place(queue, { x, y }, 0, {
    queueing: { queue: { discipline: "FCFS" }, service: exponentialLaw("rate") },
  });
  builder.transition(pass, { x: x + STEP / 2, y }, IMMEDIATE);
  builder.input(queue, pass);
}

/** Walter's test model, as an array of lanes that are each an array of stops. */
export function lanesArray(): Model {
  const builder = new ExampleBuilder();
  builder.parameters({ size: 3, length: 3, interval: "length", rate: 1 });
  const stop = builder.subnet("Stop", ["queue", "pass"], () =>
    drawStop(builder, "queue", "pass", ORIGIN),
  );
  const first = `${cellStep("Stops", 0, 0)}/queue`;
  const lane = builder.subnet("Lane", [first], () => {
    const links = [link("pass", "east", "queue")];
    builder.array("Stops", ORIGIN, stop, { shape: "line", columns: "length", links }, true);
  });
  builder.array(
    "Lanes",
    ORIGIN,
    lane,
    { shape: "grid", columns: "1", rows: "size", links: [], lpPerCell: true },
    true,
  );
  drawGenerator(builder, -620, 0);
  builder.output("distribute", `Lanes/${first}`);
  return builder.finish("Lanes", DESCRIPTION);
}

/** With every lane drawn on the top sheet. */
export function lanes({ size, length = 10 }: Size): Model {
  checkSize(length, 2);
  checkSize(size, 2 * length);
  const builder = new ExampleBuilder();
  const middle = ((size - 1) * LANE_HEIGHT) / 2;
  builder.parameters({ interval: length, rate: 1 });
  drawGenerator(builder, -200, middle);

  for (let lane = 1; lane <= size; lane++) {
    const y = (lane - 1) * LANE_HEIGHT;
    let feeder = "distribute";
    for (let stop = 1; stop <= length; stop++) {
      const [queue, pass] = [`q${lane}_${stop}`, `t${lane}_${stop}`];
      drawStop(builder, queue, pass, { x: (stop - 1) * STEP, y });
      builder.output(feeder, queue, stop === 1 && y !== middle ? { bends: [{ x: -80, y }] } : {});
      feeder = pass;
    }
    builder.closeLp(`lane ${lane}`);
  }
  return builder.finish(`Lanes ${size} x ${length}`, DESCRIPTION);
}

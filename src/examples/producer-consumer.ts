import { deterministicLaw } from "../model/laws/index.ts";
import type { Model, Timing } from "../model/types.ts";
import { ABOVE, Sketch } from "./sketch.ts";

/** The example of Nicol and Roy's section 3.3, with their marking. */
export function producerConsumer(): Model {
  const sketch = new Sketch();
  const oneUnit: Timing = { kind: "three-phase", delay: deterministicLaw(1) };
  sketch.place("BufferFree1", { x: 0, y: 0 }, 1, { label: ABOVE });
  sketch.transition("produce", { x: 120, y: 0 }, oneUnit, { label: ABOVE });
  sketch.closeLp("Producer", 1);
  sketch.place("DataReady2", { x: 300, y: 0 }, 0, { label: ABOVE });
  sketch.place("BufferFree2", { x: 420, y: -120 }, 0, { label: ABOVE });
  sketch.transition("process", { x: 420, y: 0 }, oneUnit);
  sketch.closeLp("Processor", 2);
  sketch.place("DataReady3", { x: 600, y: 0 }, 1);
  sketch.transition("consume", { x: 720, y: 0 }, oneUnit);
  sketch.closeLp("Consumer", 3);

  sketch.connect(["BufferFree1"], "produce", ["DataReady2"]);
  sketch.connect(["DataReady2", "BufferFree2"], "process", ["DataReady3"]);
  sketch.output("process", "BufferFree1", {
    bends: [
      { x: 500, y: 50 },
      { x: 500, y: 120 },
      { x: 0, y: 120 },
    ],
  });
  sketch.input("DataReady3", "consume");
  sketch.output("consume", "BufferFree2", { bends: [{ x: 720, y: -120 }] });
  sketch.experiment({ until: 10_000 });
  return sketch.finish(
    "Producer and consumer",
    "Three LPs that pass data through single buffers, from Nicol and Roy (1991). Every firing takes 1, so the workers meet once per unit of time.",
  );
}

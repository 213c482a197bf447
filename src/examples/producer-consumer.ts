import { deterministicLaw } from "../model/laws/index.ts";
import type { Model, Timing } from "../model/types.ts";
import { ABOVE, ExampleBuilder } from "./builder.ts";

/** The example of Nicol and Roy's section 3.3, with their marking. */
export function producerConsumer(): Model {
  const builder = new ExampleBuilder();
  const oneUnit: Timing = { kind: "three-phase", delay: deterministicLaw(1) };
  builder.place("BufferFree1", { x: 0, y: 0 }, 1, { label: ABOVE });
  builder.transition("produce", { x: 120, y: 0 }, oneUnit, { label: ABOVE });
  builder.closeLp("Producer", 1);
  builder.place("DataReady2", { x: 300, y: 0 }, 0, { label: ABOVE });
  builder.place("BufferFree2", { x: 420, y: -120 }, 0, { label: ABOVE });
  builder.transition("process", { x: 420, y: 0 }, oneUnit);
  builder.closeLp("Processor", 2);
  builder.place("DataReady3", { x: 600, y: 0 }, 1);
  builder.transition("consume", { x: 720, y: 0 }, oneUnit);
  builder.closeLp("Consumer", 3);

  builder.connect(["BufferFree1"], "produce", ["DataReady2"]);
  builder.connect(["DataReady2", "BufferFree2"], "process", ["DataReady3"]);
  builder.output("process", "BufferFree1", {
    bends: [
      { x: 500, y: 50 },
      { x: 500, y: 120 },
      { x: 0, y: 120 },
    ],
  });
  builder.input("DataReady3", "consume");
  builder.output("consume", "BufferFree2", { bends: [{ x: 720, y: -120 }] });
  builder.experiment({ until: 10_000 });
  return builder.finish(
    "Producer and consumer",
    "Three LPs that pass data through single buffers, from Nicol and Roy (1991). Every firing takes 1, so the workers meet once per unit of time.",
  );
}

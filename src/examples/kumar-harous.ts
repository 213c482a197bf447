import { deterministicLaw, exponentialLaw } from "../model/laws/index.ts";
import type { Law, Model, Timing } from "../model/types.ts";
import { ABOVE, ExampleBuilder, via } from "./builder.ts";

function taking(delay: Law): Timing {
  return { kind: "three-phase", delay };
}

/** Their Figure 4, closed into a loop: T1 and T2 compete for P2 from two processors. */
export function sharedPlace(left: Law = exponentialLaw(0.5), right: Law = left): Model {
  const builder = new ExampleBuilder();
  for (const [side, x] of [-1, 1].entries()) {
    const [n, own] = [side + 1, `P${2 * side + 1}`];
    builder.place(`Idle${n}`, { x: 400 * x, y: 160 }, 1);
    builder.transition(`think${n}`, { x: 400 * x, y: 0 }, taking(side === 0 ? left : right), {
      label: ABOVE,
    });
    builder.place(own, { x: 260 * x, y: 0 }, 0, { label: ABOVE });
    builder.transition(`T${n}`, { x: 140 * x, y: 160 }, taking(deterministicLaw(1)), {
      priority: 2 - side,
    });
    if (side === 0) builder.place("P2", { x: 0, y: 0 }, 1, { label: ABOVE });
    builder.closeLp(side === 0 ? "Left" : "Right", n);
    builder.connect([`Idle${n}`], `think${n}`, [own]);
    builder.connect([own, "P2"], `T${n}`, [`Idle${n}`, "P2"]);
  }
  builder.experiment({ protocol: "null-message", until: 5000 });
  return builder.finish(
    "A shared place",
    "The conflict of Kumar and Harous (1990), Figure 4. The lasso cuts it, so the two processors must ask each other before either takes the token.",
  );
}

/** A reconstruction of their Figure 1 from section 6.2: T1 asks T2, whose answer waits for a token that only T1 can send. */
export function nullsAgainstDeadlock(): Model {
  const builder = new ExampleBuilder();
  builder.place("P3", { x: 0, y: 0 }, 1, { label: ABOVE });
  builder.transition("T3", { x: 120, y: 0 }, taking(deterministicLaw(10)), { label: ABOVE });
  builder.closeLp("Source", 3);
  builder.place("P4", { x: 300, y: 0 }, 0, { label: ABOVE });
  builder.transition("T1", { x: 420, y: 0 }, taking(deterministicLaw(1)), {
    label: ABOVE,
    priority: 2,
  });
  builder.place("P1", { x: 420, y: 140 }, 1);
  builder.closeLp("First", 1);
  builder.place("P2", { x: 600, y: 0 }, 0, { label: ABOVE });
  builder.transition("T2", { x: 720, y: 140 }, taking(deterministicLaw(2)), { priority: 1 });
  builder.closeLp("Second", 2);
  builder.connect(["P3"], "T3", ["P4"]);
  builder.connect(["P4", "P1"], "T1", ["P2", "P1"]);
  builder.connect(["P2", "P1"], "T2", ["P1"]);
  builder.output("T2", "P3", via([800, 140], [800, 240], [0, 240]));
  builder.experiment({ protocol: "null-message", until: 5000 });
  return builder.finish(
    "Nulls against deadlock",
    "After Kumar and Harous (1990), section 6.2. Without null messages, T1 would wait for ever for the answer of T2.",
  );
}

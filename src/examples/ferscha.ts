import type { Model } from "../model/types.ts";
import { ABOVE, ExampleBuilder, IMMEDIATE, rated, via } from "./builder.ts";

/** The transitions of the second LP in each of his partitions. */
const PARTITIONS = [
  [3, 5],
  [4, 6],
  [5, 6],
] as const;
const INPUTS = [[1, 7], [2], [3], [4], [5], [6]];
const TWO = { terms: [{ count: "2" }] };

/** Ferscha's net PN1 under one of his three partitions, counted from 1. The rates are our own. */
export function pn1(partition: number): Model {
  const builder = new ExampleBuilder();
  const marking = [0, 0, 0, 0, 4, 1, 2];
  for (const [row, y] of [0, 280].entries()) {
    const label = row === 0 ? { label: ABOVE } : {};
    for (const column of [0, 1, 2]) {
      const n = 2 * column + row + 1;
      builder.place(`p${n}`, { x: 280 * column, y }, marking[n - 1], label);
      builder.transition(
        `t${n}`,
        { x: 280 * column + 120, y },
        n < 3 ? IMMEDIATE : rated([1, 2, 1, 3][n - 3]),
        label,
      );
    }
  }
  builder.place("p7", { x: 120, y: 140 }, marking[6]);
  builder.input("p1", "t1", TWO);
  builder.connect(["p7"], "t1", ["p3"]);
  builder.connect(["p2", "p7"], "t2", ["p4"]);
  builder.connect(["p3"], "t3", ["p7"]);
  builder.output("t3", "p5", TWO);
  builder.connect(["p4"], "t4", ["p6", "p7"]);
  builder.input("p5", "t5");
  builder.input("p6", "t6");
  builder.output("t5", "p1", via([760, 0], [760, -90], [-80, -90], [-80, 0]));
  builder.output("t6", "p2", via([760, 280], [760, 370], [-80, 370], [-80, 280]));

  const second: readonly number[] = PARTITIONS[partition - 1];
  for (const processor of [1, 2]) {
    const own = [1, 2, 3, 4, 5, 6].filter((n) => second.includes(n) === (processor === 2));
    builder.closeLp(
      `LP${processor}`,
      processor,
      own.flatMap((n) => [`t${n}`, ...INPUTS[n - 1].map((place) => `p${place}`)]),
    );
  }
  builder.experiment({ protocol: "time-warp", until: 20_000 });
  return builder.finish(
    `PN1, partition ${partition}`,
    "Processes that compete for two communication devices, from Ferscha (1994). No arc has lookahead, which is what Time Warp is for.",
  );
}

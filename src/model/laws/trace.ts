// The laws that give a list of delays in order.

import type { LawArgs, LawDefinition } from "./definition.ts";
import { empirical } from "./mixture.ts";

function withEqualWeights(args: LawArgs): Float64Array {
  const both = new Float64Array(2 * args.length).fill(1);
  both.set(args);
  return both;
}

/** Measured times in their order, which keeps the bursts that random draws would smooth away. */
const trace: Omit<LawDefinition, "kind" | "label"> = {
  fields: [{ name: "values", label: "Value", range: "nonNegative", initial: ["0.5", "1.5"] }],
  hasAtoms: true,
  sample: (_random, args, turn = 0) => args[turn % args.length],
  mean: (args) => empirical.mean(withEqualWeights(args)),
  shape: (args) => empirical.shape(withEqualWeights(args)),
  lowerBound: (args) => Array.from(args).reduce((least, value) => Math.min(least, value)),
};

export const periodic: LawDefinition = {
  ...trace,
  kind: "periodic",
  label: "Periodic",
  inTurn: "repeating",
};

export const replay: LawDefinition = { ...trace, kind: "replay", label: "Replay", inTurn: "once" };

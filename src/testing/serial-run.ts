import fc from "fast-check";
import { type CompiledNet, compile } from "../compile/compile.ts";
import { LAST_ROUND } from "../kernel/codes.ts";
import { Kernel } from "../kernel/kernel.ts";
import { flatten } from "../model/flatten.ts";
import type { Model } from "../model/types.ts";

const MOST_STEPS = 20_000;

/** The serial run of a random net. Skips the nets that explode, or loop without time passing. */
export function serialRunOrSkip(
  model: Model,
  seed: number,
  until: number,
): { compiled: CompiledNet; kernel: Kernel; steps: number } {
  const { net, problems } = flatten(model);
  fc.pre(problems.every(({ severity }) => severity !== "error"));
  const compiled = compile(net);
  const kernel = new Kernel(compiled.tables, { seed, replication: 0 });
  const steps = kernel.advance(until, LAST_ROUND, MOST_STEPS);
  fc.pre(steps < MOST_STEPS);
  return { compiled, kernel, steps };
}

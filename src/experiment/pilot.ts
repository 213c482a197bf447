import type { CompiledNet } from "../compile/compile.ts";
import { Fault } from "../kernel/fault.ts";
import { Kernel } from "../kernel/kernel.ts";
import { LAST_ROUND } from "../kernel/moment.ts";
import type { Seed } from "../kernel/share.ts";
import { STEPS_PER_STRETCH } from "../parallel/protocol.ts";
import { blame } from "./blame.ts";
import { countEvents, departuresOf } from "./rows.ts";

/** What the first moments of a run show about the rest. It depends on the model and seed alone. */
export interface Pilot {
  /** Events per unit of model time. */
  readonly rate: number;
  /** By region: how busy it is. */
  readonly load: Float64Array;
  /** How far it came. */
  readonly time: number;
  readonly deadlocked: boolean;
}

export function runPilot(compiled: CompiledNet, seed: Seed, until: number): Pilot {
  const { tables, regions } = compiled;
  const kernel = new Kernel(tables, seed);
  const stretches =
    2 + Math.min(60, Math.ceil((10 * tables.modeWeight.length) / STEPS_PER_STRETCH));
  const events = (): number => {
    const { firings, completions } = countEvents(compiled, kernel.totals(kernel.time));
    return firings + completions;
  };
  const run = (edge: number, count: number): void => {
    for (let left = count; left > 0; left--) {
      if (kernel.advance(edge, LAST_ROUND, STEPS_PER_STRETCH) < STEPS_PER_STRETCH) return;
    }
  };
  let atStart: number;
  try {
    // What a net does to set itself up at time 0 says nothing about its pace.
    run(0, Infinity);
    atStart = events();
    run(until, stretches);
  } catch (error) {
    throw error instanceof Fault ? blame(compiled, error, kernel.time) : error;
  }
  const totals = kernel.totals(kernel.time);
  const load = new Float64Array(regions.count);
  tables.slotRegion.forEach((region, slot) => {
    load[region] += 1 + totals[departuresOf(slot)];
  });
  const rate = kernel.time > 0 ? (events() - atStart) / kernel.time : 0;
  return { rate, load, time: kernel.time, deadlocked: kernel.next().time === Infinity };
}

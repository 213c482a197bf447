import type { CompiledNet } from "../../compile/compile.ts";
import { LAST_ROUND } from "../../kernel/codes.ts";
import { explainingFaults } from "../../kernel/explain-fault.ts";
import { EndOfReplay } from "../../kernel/fault.ts";
import { Kernel } from "../../kernel/kernel.ts";
import type { Seed } from "../../kernel/mapping.ts";
import type { Activity } from "../../parallel/clustering/traffic.ts";
import { STEPS_PER_CALL } from "../../parallel/protocol.ts";
import { countEvents } from "../collectors/totals.ts";

/** What the first moments of a run show about the rest. It depends on the model and seed alone. */
export interface Pilot extends Activity {
  /** Events per unit of model time. */
  readonly rate: number;
}

export function runPilot(compiled: CompiledNet, seed: Seed, until: number): Pilot {
  const { tables } = compiled;
  const kernel = new Kernel(tables, seed);
  const stretches = 2 + Math.min(60, Math.ceil((10 * tables.modeWeight.length) / STEPS_PER_CALL));
  const events = (): number => {
    const { firings, completions } = countEvents(compiled, kernel.totals(kernel.time));
    return firings + completions;
  };
  const run = (edge: number, count: number): void => {
    for (let left = count; left > 0; left--) {
      if (kernel.advance(edge, LAST_ROUND, STEPS_PER_CALL) < STEPS_PER_CALL) return;
    }
  };
  const half = { time: 0, events: 0 };
  const runBothHalves = (): void => {
    // What a net does to set itself up says little about its pace, so the second half counts.
    for (const [edge, count] of [
      [0, Infinity],
      [until, stretches / 2],
    ]) {
      run(edge, count);
      if (kernel.next().time < until) Object.assign(half, { time: kernel.time, events: events() });
    }
    run(until, stretches / 2);
  };
  explainingFaults(compiled, kernel, () => {
    try {
      runBothHalves();
    } catch (error) {
      // The run itself may end before its data does.
      if (!(error instanceof EndOfReplay)) throw error;
    }
  });
  const { time } = kernel;
  const rate = time > half.time ? (events() - half.events) / (time - half.time) : 0;
  return { rate, time, totals: kernel.totals(time) };
}

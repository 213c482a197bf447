import type { Kernel } from "../../kernel/kernel.ts";
import type { StateBuffer } from "../../kernel/state-buffer.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import { emptyTally, type Tally } from "../../stats/tally.ts";
import type { DurationsPlan } from "./plan.ts";

export interface SavedDurations {
  readonly count: number;
  readonly sum: number;
  readonly squares: number;
  readonly tally: Tally;
}

export const NO_DURATIONS: SavedDurations = { count: 0, sum: 0, squares: 0, tally: emptyTally() };

export function readTally(buffer: StateBuffer): Tally {
  const tally = { min: buffer.read(), max: buffer.read(), weights: new Map<number, number>() };
  for (let edge = buffer.read(); edge >= 0; edge = buffer.read())
    tally.weights.set(edge, buffer.read());
  return tally;
}

export function tallyNumbers({ min, max, weights }: Tally): number[] {
  return [min, max, ...[...weights].flat(), -1];
}

/** Observed lengths of time, in a kernel's memory. */
export class Durations {
  readonly address: Address;

  constructor(
    private readonly kernel: Kernel,
    private readonly plan: DurationsPlan,
  ) {
    this.address = kernel.core.newDurations(plan.level, plan.row);
  }

  save(): SavedDurations {
    const { core, stateBuffer } = this.kernel;
    const buffer = stateBuffer.filledBy(() => core.saveDurations(this.address));
    return {
      count: buffer.read(),
      sum: buffer.read(),
      squares: buffer.read(),
      tally: readTally(buffer),
    };
  }

  load({ count, sum, squares, tally }: SavedDurations): void {
    const { core, stateBuffer } = this.kernel;
    stateBuffer.feed([count, sum, squares, ...tallyNumbers(tally)], () =>
      core.loadDurations(this.address),
    );
  }

  addTotals(totals: Float64Array): void {
    const { core, stateBuffer } = this.kernel;
    const buffer = stateBuffer.filledBy(() => core.saveSums(this.address));
    for (let field = 0; field < 3; field++) totals[this.plan.at + field] = buffer.read();
  }

  addTally(tallies: Map<number, Tally>, restart: boolean): void {
    const saved = this.save();
    tallies.set(this.plan.tally, saved.tally);
    if (restart) this.load({ ...saved, tally: emptyTally() });
  }
}

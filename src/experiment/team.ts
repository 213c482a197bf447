import { type Remote, wrap } from "comlink";
import type { CompiledNet } from "../compile/compile.ts";
import type { Mapping, Seed } from "../kernel/share.ts";
import type { Standing } from "../parallel/protocol.ts";
import { windowSetup } from "../parallel/window.ts";
import type { Reading } from "../stats/estimates.ts";
import { blame } from "./blame.ts";
import type { Host, WorkerHandle } from "./host.ts";
import type { Simulator } from "./simulator.ts";

/** The workers of one run, seen as one simulator. */
export class Team {
  /** By worker, as of the last `advance`. */
  standings: readonly Standing[] = [];
  private readonly handles: readonly WorkerHandle[];
  private readonly simulators: readonly Remote<Simulator>[];
  private readonly compiled: CompiledNet;
  private readonly mapping: Mapping | undefined;
  private death: Error | undefined;
  private readonly waiting = new Set<(error: Error) => void>();

  constructor(host: Host, compiled: CompiledNet, mapping: Mapping | undefined) {
    this.compiled = compiled;
    this.mapping = mapping;
    this.handles = Array.from({ length: mapping?.lookahead.length ?? 1 }, () => host.startWorker());
    this.simulators = this.handles.map(({ endpoint }) => wrap<Simulator>(endpoint));
    this.handles.forEach(({ died }, worker) => {
      died.then((cause) => {
        this.death ??= new Error(`Worker ${worker + 1} died, which ends the run. ${cause}`);
        for (const reject of this.waiting) reject(this.death);
      });
    });
  }

  get size(): number {
    return this.handles.length;
  }

  async load(seed: Seed): Promise<void> {
    const setup = this.mapping && windowSetup(this.mapping);
    await this.ask((simulator, worker) =>
      simulator.load(this.compiled.tables, seed, setup, worker),
    );
  }

  /** Simulates through `until`, or for about so many milliseconds. Throws if the model is at fault. */
  async advance(until: number, milliseconds: number): Promise<Standing> {
    this.standings = await this.ask((simulator) => simulator.advance(until, milliseconds));
    const faults = this.standings.flatMap(({ fault }) => fault ?? []);
    const [first] = faults.sort((a, b) => a.time - b.time);
    if (first) throw blame(this.compiled, first, first.time);
    return this.standings[0];
  }

  async read(time: number): Promise<Reading> {
    return { time, totals: sum(await this.ask((simulator) => simulator.totals(time))) };
  }

  async tokens(): Promise<Int32Array> {
    return sum(await this.ask((simulator) => simulator.tokens()));
  }

  /** Also frees workers that wait at a barrier for one that has died. */
  close(): void {
    for (const handle of this.handles) handle.terminate();
  }

  private ask<T>(call: (simulator: Remote<Simulator>, worker: number) => Promise<T>): Promise<T[]> {
    return new Promise((resolve, reject) => {
      if (this.death) throw this.death;
      this.waiting.add(reject);
      Promise.all(this.simulators.map(call))
        .then(resolve, reject)
        .finally(() => this.waiting.delete(reject));
    });
  }
}

/** Only one worker has anything but 0 in a slot, so the sums are exact. */
function sum<T extends Int32Array | Float64Array>([total, ...others]: T[]): T {
  for (const other of others) for (let at = 0; at < total.length; at++) total[at] += other[at];
  return total;
}

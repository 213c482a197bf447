import { transfer } from "comlink";
import type { Tables } from "../compile/tables.ts";
import { Kernel } from "../kernel/kernel.ts";
import type { Seed } from "../kernel/share.ts";
import type { Driver, Standing } from "../parallel/protocol.ts";
import { SerialDriver } from "../parallel/serial.ts";
import { WindowDriver, type WindowSetup } from "../parallel/window.ts";

/** The API of a simulation worker. Slots of other workers read as 0. */
export class Simulator {
  private loaded: Driver | undefined;

  load(tables: Tables, seed: Seed, setup: WindowSetup | undefined, worker: number): void {
    this.loaded = setup
      ? new WindowDriver(tables, seed, setup, worker)
      : new SerialDriver(new Kernel(tables, seed));
  }

  advance(until: number, milliseconds: number): Standing {
    return this.driver.advance(until, milliseconds);
  }

  totals(time: number): Float64Array {
    const totals = this.driver.kernel.totals(time);
    return transfer(totals, [totals.buffer]);
  }

  tokens(): Int32Array {
    return this.driver.kernel.tokens();
  }

  private get driver(): Driver {
    if (!this.loaded) throw new Error("No net is loaded");
    return this.loaded;
  }
}

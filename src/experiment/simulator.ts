import { transfer } from "comlink";
import { loadKernel, saveKernel } from "../kernel/transfer.ts";
import type { Commons, Driver, Post, Standing } from "../parallel/protocol.ts";
import { type Assignment, Evolver } from "../parallel/recurrence/evolver.ts";
import { driverFor } from "../parallel/schemes.ts";
import type { Reading } from "../stats/estimates.ts";
import type { Tally } from "../stats/tally.ts";
import type { Instruments } from "./instruments/plan.ts";
import { Rack } from "./instruments/rack.ts";

/** A run between two times, as all its workers have saved it. Any number of workers can load it. */
export interface SavedRun {
  readonly time: number;
  readonly kernels: readonly Float64Array[];
  readonly instruments: ReadonlyMap<string, unknown>;
}

export interface Job extends Omit<Post, "worker"> {
  readonly instruments: Instruments;
  /** Undefined for the serial protocol. */
  readonly commons: Commons | undefined;
  readonly saved: SavedRun | undefined;
}

/** A time at which to take a reading. */
export interface Mark {
  readonly time: number;
  /** Hand over the tallies so far, and begin new ones. */
  readonly restart?: boolean;
}

export interface Errand {
  readonly marks: readonly Mark[];
  readonly until: number;
  readonly milliseconds: number;
  /** Put each reading off until the slots next hold these counts. For one worker only. */
  readonly regeneration?: Int32Array;
  /** Read present values and recent rates instead of totals, and go on reading after a deadlock. */
  readonly levels?: boolean;
}

export interface TalliedReading extends Reading {
  readonly tallies?: Map<number, Tally>;
}

export interface Trip {
  readonly standing: Standing;
  /** For the first so many marks. */
  readonly readings: TalliedReading[];
  /** It has come to `until`, or to a deadlock. */
  readonly arrived: boolean;
  readonly dumped: readonly number[];
  readonly passageTime: number;
}

/** The API of a simulation worker. What belongs to other workers reads as 0. */
export class Simulator {
  private evolver: Evolver | undefined;
  private loaded: { driver: Driver; rack: Rack; previous: Reading } | undefined;

  load({ instruments, commons, saved, ...run }: Job, worker: number): void {
    const driver = driverFor({ ...run, worker }, commons);
    const rack = new Rack(driver.kernel, instruments);
    if (saved) {
      loadKernel(driver.kernel, saved.time, saved.kernels);
      rack.load(saved.instruments);
    }
    rack.attach();
    driver.follow?.(rack);
    this.loaded = {
      driver,
      rack,
      previous: { time: 0, totals: new Float64Array(instruments.totals) },
    };
  }

  /** Works through the marks and on to `until`, or for about so long. All workers stop at the same one. */
  advance(errand: Errand): Trip {
    const { driver, rack } = this.run;
    const { marks, until, regeneration, levels } = errand;
    const deadline = performance.now() + errand.milliseconds;
    const readings: TalliedReading[] = [];
    let standing: Standing;
    let arrived = false;
    do {
      const mark = marks.at(readings.length);
      let time = Math.max(mark?.time ?? until, regeneration ? driver.kernel.time : 0);
      standing = driver.advance(time, deadline - performance.now());
      if (standing.fault || standing.nextTime <= time) break;
      arrived = !mark || (standing.nextTime === Infinity && !levels);
      if (!mark || arrived) break;
      while (regeneration && !this.holds(regeneration)) {
        if (standing.fault || standing.nextTime > until || performance.now() > deadline) break;
        time = standing.nextTime;
        standing = driver.advance(time, Infinity);
      }
      if (regeneration && !this.holds(regeneration)) {
        arrived = standing.nextTime > until;
        break;
      }
      readings.push(levels ? this.readLevels(time) : this.reading(time, mark.restart));
    } while (!standing.interrupted);
    const { dumped } = rack;
    rack.dumped = [];
    const trip = { standing, readings, arrived, dumped, passageTime: rack.passageTime() };
    return transfer(
      trip,
      readings.map(({ totals }) => totals.buffer),
    );
  }

  loadRecurrences(assignment: Assignment, worker: number): void {
    this.evolver = new Evolver(assignment, worker);
  }

  /** As `Evolver.advance`, with the census once that is past `until`. */
  evolve(milliseconds: number, until: number): { earliest: number; sums?: Float64Array } {
    if (!this.evolver) throw new Error("No recurrences are loaded");
    const earliest = this.evolver.advance(milliseconds);
    return { earliest, sums: earliest > until ? this.evolver.census.sums : undefined };
  }

  /** A reading with the tallies so far, which changes nothing. */
  read(time: number): TalliedReading {
    const { rack } = this.run;
    const totals = rack.totals(time);
    return transfer({ time, totals, tallies: rack.tallies(time, false) }, [totals.buffer]);
  }

  tokens(): Int32Array {
    return this.run.driver.kernel.tokens();
  }

  /** It must have done everything up to some time. */
  save(): { kernel: Float64Array; instruments: Map<string, unknown> } {
    const { driver, rack } = this.run;
    const kernel = saveKernel(driver.kernel);
    return transfer({ kernel, instruments: rack.save() }, [kernel.buffer]);
  }

  private reading(time: number, restart: boolean | undefined): TalliedReading {
    const { rack } = this.run;
    return {
      time,
      totals: rack.totals(time),
      tallies: restart ? rack.tallies(time, true) : undefined,
    };
  }

  private readLevels(time: number): Reading {
    const { run } = this;
    const { rack, previous } = run;
    run.previous = { time, totals: rack.totals(time) };
    return {
      time,
      totals: rack.levels(run.previous.totals, previous.totals, time - previous.time),
    };
  }

  private holds(tokens: Int32Array): boolean {
    const { core, at } = this.run.driver.kernel;
    for (let slot = 0; slot < tokens.length; slot++) {
      if (core.tokensOf(at.slots[slot]) !== tokens[slot]) return false;
    }
    return true;
  }

  private get run(): NonNullable<Simulator["loaded"]> {
    if (!this.loaded) throw new Error("No net is loaded");
    return this.loaded;
  }
}

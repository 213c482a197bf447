import { transfer } from "comlink";
import { ModeKind } from "../../compile/codes.ts";
import { Mode } from "../../compile/tables.ts";
import type { Seed } from "../../kernel/mapping.ts";
import { loadKernel, saveKernel } from "../../kernel/serialisation.ts";
import type { Address } from "../../kernel/wasm-interface.ts";
import type { Driver, SharedBuffers, WorkerSetup, WorkerStatus } from "../../parallel/protocol.ts";
import { driverFor } from "../../parallel/registry.ts";
import type { SerialDriver } from "../../parallel/serial.ts";
import type { Reading } from "../../stats/estimates.ts";
import type { Tally } from "../../stats/tally.ts";
import { Collectors } from "../collectors/collectors.ts";
import type { CollectorPlan } from "../collectors/plan.ts";
import { departuresOf } from "../collectors/totals.ts";
import { LevelReader } from "./level-reader.ts";

/** A run between two times, as all its workers have saved it. Any number of workers can load it. */
export interface SavedRun {
  readonly time: number;
  readonly kernels: readonly Float64Array[];
  /** The states of the collectors. Checkpoints store them under this key. */
  readonly instruments: ReadonlyMap<string, unknown>;
}

export interface LoadRequest extends Omit<WorkerSetup, "worker"> {
  readonly collectorPlan: CollectorPlan;
  /** Undefined for the serial protocol. */
  readonly buffers: SharedBuffers | undefined;
  readonly saved: SavedRun | undefined;
}

/** A time at which to take a reading. */
export interface ReadingTime {
  readonly time: number;
  /** Hand over the tallies so far, and begin new ones. */
  readonly restart?: boolean;
  /** Hand over the tallies so far, and go on with them. */
  readonly tallied?: boolean;
}

export interface AdvanceRequest {
  readonly readingTimes: readonly ReadingTime[];
  readonly until: number;
  readonly milliseconds: number;
  /** Put each reading off until the slots next hold these counts. For one worker only. */
  readonly regeneration?: Int32Array;
  /** Read present values and recent rates instead of totals, and go on reading after a deadlock. */
  readonly levels?: boolean;
  /** Hand over the counts as well, which saves asking for them. */
  readonly withCounts?: boolean;
  /** If it arrives, hand over the totals at `until`. */
  readonly withTotals?: boolean;
}

/** By slot. */
export interface Counts {
  readonly tokens: Int32Array;
  /** Since the start, modulo 2^32. */
  readonly departures: Uint32Array;
}

export interface TalliedReading extends Reading {
  readonly tallies?: Map<number, Tally>;
}

export interface FullReading extends TalliedReading {
  /** The race modes that have been enabled, though their transition has never fired. */
  readonly unfired: readonly number[];
}

export interface AdvanceResult {
  readonly workerStatus: WorkerStatus;
  /** For the first so many reading times, unless levels were asked for. */
  readonly readings: TalliedReading[];
  /** For the first so many reading times, end to end. */
  readonly levels: Float64Array | undefined;
  readonly totals: Float64Array | undefined;
  /** It has come to `until`, or to a deadlock. */
  readonly arrived: boolean;
  readonly dumped: readonly number[];
  readonly passageTime: number;
  /** The condition has held, if only in a marking that lasted no time. */
  readonly hasConditionHeld: boolean;
  readonly counts: Counts | undefined;
}

/** One worker's part of one run. What belongs to other workers reads as 0. */
export class LoadedRun {
  private readonly driver: Driver;
  private readonly collectors: Collectors;
  private readonly levelReader: LevelReader;
  private regenerationMarking: Address | undefined;

  constructor({ collectorPlan, buffers, saved, ...run }: LoadRequest, worker: number) {
    const driver = driverFor({ ...run, worker }, buffers);
    const collectors = new Collectors(driver.kernel, collectorPlan);
    if (saved) {
      loadKernel(driver.kernel, saved.time, saved.kernels);
      collectors.load(saved.instruments);
    }
    collectors.attach();
    driver.attachState?.(collectors);
    this.driver = driver;
    this.collectors = collectors;
    this.levelReader = new LevelReader(collectors, collectorPlan.totals);
  }

  /** Of a serial run that has not begun. The function takes it back to its start, as another replication. */
  restarter(): (seed: Seed) => void {
    const { kernel } = this.driver;
    const start = kernel.snapshot();
    return (seed) => {
      kernel.restart(start, seed);
      this.levelReader.restart();
    };
  }

  /** Works through the reading times and on to `until`, or for about so long. All workers stop at the same one. */
  advance(request: AdvanceRequest): AdvanceResult {
    const { driver, collectors, levelReader } = this;
    const { readingTimes, until } = request;
    const deadline = performance.now() + request.milliseconds;
    const marking = request.regeneration && this.markingOf(request.regeneration);
    const levels = request.levels ? levelReader.roomFor(readingTimes.length) : undefined;
    const readings: TalliedReading[] = [];
    let taken = 0;
    let workerStatus: WorkerStatus;
    let arrived = false;
    do {
      const next = readingTimes.at(taken);
      let time = Math.max(next?.time ?? until, marking ? driver.kernel.time : 0);
      workerStatus = driver.advance(time, deadline - performance.now());
      if (workerStatus.fault || workerStatus.nextTime <= time) break;
      arrived = !next || (workerStatus.nextTime === Infinity && !levels);
      if (!next || arrived) break;
      if (marking && !driver.kernel.core.holds(marking)) {
        workerStatus = (driver as SerialDriver).advanceTo(marking, until, deadline);
        time = driver.kernel.time;
        if (workerStatus.fault || workerStatus.nextTime <= time) break;
        if (!driver.kernel.core.holds(marking)) {
          arrived = workerStatus.nextTime > until;
          break;
        }
      }
      if (levels) taken = levelReader.read(levels, readingTimes, taken, workerStatus.nextTime);
      else taken = readings.push(this.reading(time, next));
    } while (!workerStatus.interrupted);
    const { dumped } = collectors;
    collectors.dumped = [];
    return {
      workerStatus,
      readings,
      levels: levels && levelReader.firstOf(levels, taken),
      totals: arrived && request.withTotals ? collectors.totals(until) : undefined,
      counts: request.withCounts ? this.counts() : undefined,
      arrived,
      dumped,
      passageTime: collectors.passageTime(),
      hasConditionHeld: collectors.hasConditionHeld(),
    };
  }

  /** A reading with the tallies so far, which changes nothing. */
  read(time: number): FullReading {
    const { collectors } = this;
    const totals = collectors.totals(time);
    const tallies = collectors.tallies(time, false);
    return transfer({ time, totals, tallies, unfired: this.unfiredRaces(totals) }, [totals.buffer]);
  }

  counts(): Counts {
    const { kernel } = this.driver;
    return { tokens: kernel.tokens(), departures: kernel.departures() };
  }

  /** It must have done everything up to some time. */
  save(): { kernel: Float64Array; instruments: Map<string, unknown> } {
    const { driver, collectors } = this;
    const kernel = saveKernel(driver.kernel);
    return transfer({ kernel, instruments: collectors.save() }, [kernel.buffer]);
  }

  private reading(time: number, { restart = false, tallied }: ReadingTime): TalliedReading {
    const { collectors } = this;
    const tallies = restart || tallied ? collectors.tallies(time, restart) : undefined;
    // Tallies that go on would change before the result is sent.
    return {
      time,
      totals: collectors.totals(time),
      tallies: restart ? tallies : structuredClone(tallies),
    };
  }

  private unfiredRaces(totals: Float64Array): number[] {
    const { kernel } = this.driver;
    const { modes } = kernel.tables;
    const unfired: number[] = [];
    for (let at = 0; at < modes.length; at += Mode.size) {
      const isRace = modes[at + Mode.kind] > ModeKind.threePhase;
      if (isRace && totals[departuresOf(modes[at + Mode.counter])] === 0)
        unfired.push(at / Mode.size);
    }
    return kernel.everEnabled(unfired);
  }

  private markingOf(tokens: Int32Array): Address {
    const { core, at } = this.driver.kernel;
    const marking = this.regenerationMarking ?? core.newMarking(tokens.length);
    if (!this.regenerationMarking)
      for (const [slot, count] of tokens.entries())
        core.setCount(marking, slot, at.slots[slot], count);
    this.regenerationMarking = marking;
    return marking;
  }
}

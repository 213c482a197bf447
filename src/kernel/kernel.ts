import { Region, type Tables } from "../compile/tables.ts";
import { Addresses } from "./addresses.ts";
import { limitFault } from "./fault.ts";
import { Formulas } from "./formulas.ts";
import { instantiate } from "./instantiate.ts";
import { Laws } from "./laws.ts";
import { Linker } from "./link.ts";
import { type Partition, type Seed, wholeNet } from "./mapping.ts";
import { StateBuffer } from "./state-buffer.ts";
import { seedStreams, streamSeeder } from "./streams.ts";
import { TimelessLoopDetector } from "./timeless-loop.ts";
import type { Timestamp } from "./timestamp.ts";
import type { Core, Observer } from "./wasm-interface.ts";

/** A sweep is cut short after this many steps, so that a pause never has long to wait. */
const STEPS_PER_SWEEP = 2 ** 20;

/** About what a mode takes of a core's memory, with its part of the slots, regions and events. */
const BYTES_PER_MODE = 400;
const MOST_BYTES_RESERVED = 2 ** 28;
const PAGE_BYTES = 2 ** 16;

/** The fields per slot of `Kernel.totals`. */
export enum Total {
  /** The integral of its count. */
  area,
  departures,
  size,
}

/** Runs the regions of one worker, or the whole net. The firing rules themselves are in wasm/. */
export class Kernel {
  readonly tables: Tables;
  readonly core: Core;
  readonly at: Addresses;
  readonly stateBuffer = new StateBuffer();
  readonly formulas: Formulas;
  /** Told of what happens, after `core.setTracing`. */
  observer: Observer | undefined;
  onDump: ((row: number, value: number) => void) | undefined;
  private readonly isBanded: boolean;
  private readonly loopDetector = new TimelessLoopDetector(this);

  constructor(
    tables: Tables,
    private seed: Seed,
    partition: Partition = wholeNet(tables.regions.length / Region.size - 1),
  ) {
    const at = new Addresses(tables);
    const core = instantiate({
      check: (formula, value) => formulas.check(formula, value),
      sample: (law, stream, turn) => laws.sample(law, stream, turn),
      dump: (row, value) => this.onDump?.(row, value),
      send: partition.send,
      observe: (traceKind, index, detail) => this.observer?.(traceKind, index, detail),
      exceed(limit, index) {
        throw limitFault(limit, index);
      },
      read: () => this.stateBuffer.read(),
      write: (value) => this.stateBuffer.write(value),
      locateSlot: (index) => at.slots[index],
      locateJobClass: (index) => at.jobClasses[index],
      locateBatch: (index) => at.outputBatches[index],
    });
    const formulas = new Formulas(core, at.slots);
    const laws = new Laws(core, tables.laws, at.slots, formulas);
    this.formulas = formulas;
    this.tables = tables;
    this.core = core;
    this.at = at;
    this.isBanded = partition.mapping.bandOfBlock !== undefined;
    // Each growth of a large memory sets off a full collection, and pages cost nothing until they are used.
    const expected = (at.modes.length * BYTES_PER_MODE) / partition.mapping.lookahead.length;
    const pages = Math.floor(Math.min(expected, MOST_BYTES_RESERVED) / PAGE_BYTES);
    if (pages > 0) core.memory.grow(pages);
    new Linker(core, tables, at, formulas, laws, partition).link(seed);
    formulas.compile();
  }

  /** The latest time at which it has done something. */
  get time(): number {
    return this.core.clock();
  }

  /** The timestamp of the next thing that it would do. Its time is Infinity if there is none. */
  next(): Timestamp {
    return { time: this.core.findNext(), round: this.core.foundRound() };
  }

  /**
   * Does all that comes before the edge, but at most `budget` steps, and returns how many it took.
   * A step is a firing, the start of one, the end of a service or time slice, or a round of
   * arrivals. Where a run is cut into calls has no effect on it.
   */
  advance(edgeTime: number, edgeRound: number, budget: number): number {
    return this.took(budget - this.core.advance(edgeTime, edgeRound, budget));
  }

  /** Whoever has the core take steps tells of them here, so that a loop in which no time passes is noticed. */
  took(steps: number): number {
    this.loopDetector.check(steps);
    return steps;
  }

  /**
   * Does a few windows of a large net at once, which is quicker than `advance`, and returns the steps
   * taken. It does nothing from `horizon` on, nor what a message for `edgeTime` or later could affect.
   */
  sweep(edgeTime: number, horizon: number): number {
    if (!this.isBanded) return 0;
    return this.took(STEPS_PER_SWEEP - this.core.sweep(edgeTime, horizon, STEPS_PER_SWEEP));
  }

  /** Takes in an output batch that another worker has sent. */
  receive(time: number, round: number, batch: number, sequence: number, count: number): void {
    this.core.receive(this.at.outputBatches[batch], time, round, sequence, count);
  }

  /** By slot. Those of other workers read as 0, here and in `totals`. */
  tokens(): Int32Array {
    const { core } = this;
    const { slots } = this.at;
    const tokens = new Int32Array(slots.length);
    for (let slot = 0; slot < slots.length; slot++) {
      if (slots[slot] !== 0) tokens[slot] = core.tokensOf(slots[slot]);
    }
    return tokens;
  }

  /** By slot: the tokens that have left it, modulo 2^32. */
  departures(): Uint32Array {
    const { core } = this;
    const { slots } = this.at;
    const departures = new Uint32Array(slots.length);
    for (let slot = 0; slot < slots.length; slot++) {
      if (slots[slot] !== 0) departures[slot] = core.departuresOf(slots[slot]);
    }
    return departures;
  }

  /** The sums from the start up to a time with no events before it left. Reading them changes nothing. */
  totals(time: number, length = this.at.slots.length * Total.size): Float64Array {
    const { core } = this;
    const { slots } = this.at;
    const totals = new Float64Array(length);
    for (let slot = 0; slot < slots.length; slot++) {
      if (slots[slot] === 0) continue;
      totals[slot * Total.size + Total.area] = core.areaOf(slots[slot], time);
      totals[slot * Total.size + Total.departures] = core.departuresOf(slots[slot]);
    }
    return totals;
  }

  /**
   * Of these race modes, those that have ever been enabled. A race takes a number from its stream for
   * each clock that it starts, so a stream that is no longer at its start shows it.
   */
  everEnabled(modes: readonly number[]): number[] {
    const { core, at, stateBuffer } = this;
    const rewind = streamSeeder(core, this.tables, this.seed);
    return modes.filter((mode) => {
      const address = at.modes[mode];
      if (address === 0) return false;
      stateBuffer.at = 0;
      core.saveStream(address);
      const size = stateBuffer.at;
      rewind(address, mode);
      core.saveStream(address);
      stateBuffer.at = 0;
      core.loadStream(address);
      const { numbers } = stateBuffer;
      return numbers.subarray(0, size).some((word, index) => word !== numbers[size + index]);
    });
  }

  /** All of its state, for `restore` on this kernel or one built alike. It takes over `spare` if that is large enough. */
  snapshot(spare?: Uint8Array): Uint8Array {
    const state = new Uint8Array(this.core.memory.buffer, 0, this.core.top());
    if (!spare || spare.buffer.byteLength < state.length) return state.slice();
    const copy = new Uint8Array(spare.buffer, 0, state.length);
    copy.set(state);
    return copy;
  }

  restore(snapshot: Uint8Array): void {
    const { memory } = this.core;
    const missing = Math.ceil((snapshot.length - memory.buffer.byteLength) / PAGE_BYTES);
    if (missing > 0) memory.grow(missing);
    new Uint8Array(memory.buffer).set(snapshot);
    this.loopDetector.reset();
    this.formulas.forgetRecords();
  }

  /** Begins another replication, from a snapshot that was taken before the first step. */
  restart(snapshot: Uint8Array, seed: Seed): void {
    this.restore(snapshot);
    this.seed = seed;
    seedStreams(this.core, this.tables, this.at, seed);
  }
}

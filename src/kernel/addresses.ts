import { JobClass, OutputBatch, Region, type Tables } from "../compile/tables.ts";
import type { Address } from "./wasm-interface.ts";

/** Where the records of the tables are in a kernel's memory, by index. Those of other workers are 0. */
export class Addresses {
  readonly slots: Uint32Array;
  readonly modes: Uint32Array;
  readonly outputBatches: Uint32Array;
  readonly regions: Uint32Array;
  readonly queues: Uint32Array;
  readonly jobClasses: Uint32Array;
  readonly orderedPlaces: Uint32Array;
  /** By law: the records of those that go in turn. */
  readonly turns: Uint32Array;
  /** Of a cut region: the slots that another worker reports, and what its modes there do to those here. */
  readonly copies = new Map<number, Address>();
  readonly remoteMoves = new Map<number, readonly [start: Address, end: Address]>();

  constructor(tables: Tables) {
    this.slots = new Uint32Array(tables.initial.length);
    this.modes = new Uint32Array(tables.modeWeight.length);
    this.outputBatches = new Uint32Array(tables.outputBatches.length / OutputBatch.size);
    this.regions = new Uint32Array(tables.regions.length / Region.size - 1);
    this.queues = new Uint32Array(tables.queues.length);
    this.jobClasses = new Uint32Array(tables.jobClasses.length / JobClass.size);
    this.orderedPlaces = new Uint32Array(tables.orderedPlaces.length);
    this.turns = new Uint32Array(tables.laws.length);
  }
}

// Builds the records of a compiled net in the memory of a WebAssembly core.

import { Action, ModeKind } from "../compile/codes.ts";
import { moveOffsets, movesOfBatch, slotOfMove } from "../compile/moves.ts";
import {
  ConflictEntry,
  JobClass,
  Mode,
  Move,
  OutputBatch,
  Region,
  type Subject,
  type Tables,
  Watch,
} from "../compile/tables.ts";
import { RULES } from "../model/flat/resolver.ts";
import { NONE } from "../model/flat/types.ts";
import { isSequential } from "../model/laws/index.ts";
import type { Discipline } from "../model/types.ts";
import type { Addresses } from "./addresses.ts";
import { Service } from "./codes.ts";
import { groupedByKey, sortedByKey } from "./counting-sort.ts";
import type { Formulas } from "./formulas.ts";
import type { Laws } from "./laws.ts";
import { type Cuts, holdersOf, type Partition, type Seed, workerOfMode } from "./mapping.ts";
import { seedStreams } from "./streams.ts";
import type { Address, Core } from "./wasm-interface.ts";

const SERVICES: Record<Discipline, Service> = {
  FCFS: Service.inOrder,
  RR: Service.inOrder,
  RANDOM: Service.atRandom,
  PRIO: Service.byPriority,
  "PRIO-PREEMPT": Service.preemptive,
  PS: Service.shared,
  IS: Service.infinite,
};

/** The number of servers that a queue's utilisation refers to. */
export function countedServers(servers: number): number {
  return servers === Infinity ? 1 : servers;
}

/** Builds one worker's partition of a net in a core's memory, block by block. */
export class Linker {
  private readonly blocks = new Map<number, Address>();
  /** By the slot of a visible token. */
  private readonly orderedColours = new Map<number, Address>();

  constructor(
    private readonly core: Core,
    private readonly tables: Tables,
    private readonly at: Addresses,
    private readonly formulas: Formulas,
    private readonly laws: Laws,
    private readonly partition: Partition,
  ) {}

  link(seed: Seed): void {
    const { core, tables, at, partition } = this;
    const { mapping, worker } = partition;
    const { workerOfRegion, blockOfRegion, blockLookahead, cuts } = mapping;
    const regions = sortedByKey(at.regions.length, (region) =>
      (cuts?.members.get(region)?.includes(worker) ?? workerOfRegion[region] === worker)
        ? blockOfRegion[region]
        : NONE,
    );
    const blocks = [...new Set(regions.map((region) => blockOfRegion[region]))];
    core.begin(Math.max(1, blocks.length), blockLookahead[partition.worker]);
    for (const [position, block] of blocks.entries()) {
      this.blocks.set(block, core.blockAt(position));
      core.setBand(core.blockAt(position), mapping.bandOfBlock?.[block] ?? 0);
    }
    const { slotRegion, queues, jobClasses, orderedPlaces } = tables;
    const regionOfQueue = (queue: number): number => slotRegion[queues[queue].busySlot];
    const slotsIn = groupedByKey(at.slots.length, (slot) =>
      holdersOf(tables, mapping, slot).includes(worker) ? slotRegion[slot] : NONE,
    );
    const placesIn = groupedByKey(
      orderedPlaces.length,
      (place) => slotRegion[orderedPlaces[place].colours[0].tokens],
    );
    const queuesIn = groupedByKey(queues.length, regionOfQueue);
    const jobClassesIn = groupedByKey(at.jobClasses.length, (index) =>
      regionOfQueue(jobClasses[index * JobClass.size + JobClass.queue]),
    );
    const modesIn = groupedByKey(at.modes.length, (mode) =>
      workerOfMode(tables, mapping, mode) === worker
        ? tables.modes[mode * Mode.size + Mode.region]
        : NONE,
    );

    // What one firing touches lies together, so that it takes few lines of the cache.
    this.blockwise(regions, (region) => {
      this.linkRegion(region);
      slotsIn.forEach(region, (slot) => this.linkSlot(slot));
      placesIn.forEach(region, (place) => this.linkOrderedPlace(place));
      queuesIn.forEach(region, (queue) => this.linkQueue(queue));
      jobClassesIn.forEach(region, (jobClass) => this.linkJobClass(jobClass));
      modesIn.forEachBackwards(region, (mode) => this.linkMode(mode));
    });
    this.blockwise(regions, (region) => {
      slotsIn.forEach(region, (slot) => this.linkWatches(slot));
      modesIn.forEachBackwards(region, (mode) => this.linkOutputs(mode));
    });
    for (let batch = 0; batch < at.outputBatches.length; batch++)
      at.outputBatches[batch] ||= this.linkBatch(batch * OutputBatch.size, false);
    seedStreams(core, tables, at, seed);
    if (cuts) this.linkCuts(cuts);
  }

  /** Builds for regions that are sorted by block, and tells each block where its records lie. */
  private blockwise(regions: Int32Array, build: (region: number) => void): void {
    const { core } = this;
    let start = core.top();
    regions.forEach((region, at) => {
      build(region);
      const block = this.blockOf(region);
      if (at + 1 < regions.length && this.blockOf(regions[at + 1]) === block) return;
      core.addSpan(block, start);
      start = core.top();
    });
  }

  private linkSlot(slot: number): void {
    const { firstWatch, initial } = this.tables;
    const watches = (firstWatch[slot + 1] - firstWatch[slot]) / Watch.size;
    this.at.slots[slot] = this.core.newSlot(slot, initial[slot], watches);
  }

  private linkCuts({ members, workerOfMode: modes, holders }: Cuts): void {
    const { core, tables, at, partition } = this;
    for (const region of members.keys())
      if (at.regions[region]) core.holdRegion(at.regions[region]);
    for (const mode of modes.keys()) {
      const record = tables.modes.subarray(mode * Mode.size);
      const moves = moveOffsets(record[Mode.moves], record[Mode.movesEnd]);
      at.remoteMoves.set(
        mode,
        this.moves(moves.filter((move) => at.slots[slotOfMove(tables, move)] !== 0)),
      );
    }
    for (const [slot, [owner]] of holders) {
      if (owner === partition.worker || at.slots[slot] === 0) continue;
      at.copies.set(slot, at.slots[slot]);
      at.slots[slot] = 0;
    }
  }

  private blockOf(region: number): Address {
    return this.blocks.get(this.partition.mapping.blockOfRegion[region]) ?? 0;
  }

  private linkRegion(region: number): void {
    const { regions, conflictEntries, entryWeight, entryPriority } = this.tables;
    const first = regions[region * Region.size + Region.conflictEntries];
    const end = regions[(region + 1) * Region.size + Region.conflictEntries];
    const address = this.core.newRegion(this.blockOf(region), end - first);
    for (let entry = first; entry < end; entry++) {
      const [samePriority, sameTransition] = [
        ConflictEntry.samePriority,
        ConflictEntry.sameTransition,
      ].map((field) => conflictEntries[entry * ConflictEntry.size + field]);
      this.core.setConflictEntry(
        address,
        entry - first,
        samePriority,
        sameTransition,
        entryWeight[entry],
        entryPriority[entry],
      );
    }
    this.at.regions[region] = address;
  }

  private linkOrderedPlace(place: number): void {
    const { core, tables, at, orderedColours } = this;
    const { colours, random } = tables.orderedPlaces[place];
    if (at.slots[colours[0].tokens] === 0) return;
    const orderedPlace = core.newOrderedPlace(
      this.blockOf(tables.slotRegion[colours[0].tokens]),
      random,
    );
    at.orderedPlaces[place] = orderedPlace;
    for (const { visible } of colours)
      orderedColours.set(visible, core.newOrderedColour(orderedPlace, at.slots[visible]));
  }

  private linkQueue(queue: number): void {
    const { discipline, servers, quantum, busySlot } = this.tables.queues[queue];
    const { at, core } = this;
    if (at.slots[busySlot] === 0) return;
    const counted = countedServers(servers);
    at.queues[queue] = core.newQueue(
      queue,
      SERVICES[discipline],
      servers,
      counted,
      quantum,
      at.slots[busySlot],
    );
  }

  private linkJobClass(index: number): void {
    const record = this.tables.jobClasses.subarray(index * JobClass.size);
    const queue = this.at.queues[record[JobClass.queue]];
    if (queue === 0) return;
    const law = this.law(record[JobClass.law]);
    const moves = this.moves(moveOffsets(record[JobClass.moves], record[JobClass.movesEnd]));
    this.at.jobClasses[index] = this.core.newJobClass(
      index,
      queue,
      law,
      record[JobClass.rank],
      ...moves,
    );
  }

  private linkMode(index: number): void {
    const { core, tables, at } = this;
    const record = tables.modes.subarray(index * Mode.size);
    const kind: ModeKind = record[Mode.kind];
    const region = at.regions[record[Mode.region]];
    const subject: Subject = { kind: "mode", index };
    const law =
      kind === ModeKind.immediate || kind === ModeKind.exponential ? 0 : this.law(record[Mode.law]);
    let mode: Address;
    if (kind <= ModeKind.threePhase) {
      const jobClass =
        record[Mode.jobClass] === NONE ? 0 : at.jobClasses[record[Mode.jobClass] / JobClass.size];
      mode = core.newConflictMode(region, record[Mode.entry], tables.modeWeight[index], jobClass);
    } else {
      const rate = kind === ModeKind.exponential ? tables.laws[record[Mode.law]].args[0] : 0;
      const isFixed = typeof rate === "number";
      // A rate that reads the marking may be 0, which stops its clock.
      const formula = isFixed
        ? 0
        : this.formulas.add(rate, { subject, what: "rate", rule: RULES.nonNegative });
      mode = core.newRaceMode(
        kind === ModeKind.exponential,
        record[Mode.servers],
        isFixed ? rate : 0,
        formula,
      );
      for (let need = record[Mode.needs]; need < record[Mode.needsEnd]; need += 2) {
        core.addNeed(mode, at.slots[tables.needs[need]], tables.needs[need + 1]);
      }
    }
    at.modes[index] = mode;
    core.setMode(
      mode,
      index,
      kind,
      record[Mode.updatePolicy],
      record[Mode.unmet],
      region,
      at.slots[record[Mode.counter]],
      law,
    );
    const moves = this.moves(moveOffsets(record[Mode.moves], record[Mode.movesEnd]));
    core.setOwnMoves(mode, ...moves);
  }

  /** Once all slots are there. */
  private linkOutputs(index: number): void {
    const { modes } = this.tables;
    const mode = this.at.modes[index];
    const dynamics = modes[index * Mode.size + Mode.dynamics];
    this.core.setOutputs(mode, this.linkBatch(modes[index * Mode.size + Mode.batch], true));
    if (dynamics !== NONE) this.linkDynamics(mode, dynamics, { kind: "mode", index });
  }

  private linkDynamics(mode: Address, index: number, subject: Subject): void {
    const { core, formulas } = this;
    const { condition, degree, modeWeight, transitionWeight, arcs } = this.tables.dynamics[index];
    const dynamics = core.addDynamics(
      mode,
      formulas.add(condition, { subject, what: "guard", rule: RULES.number }),
      formulas.add(degree, { subject, what: "enabling degree", rule: RULES.capacity }),
      formulas.add(modeWeight, { subject, what: "weight", rule: RULES.nonNegative }),
      formulas.add(transitionWeight, { subject, what: "weight", rule: RULES.nonNegative }),
      arcs.length,
    );
    for (const { count, now, later } of arcs) {
      const formula = formulas.add(count, { subject, what: "multiplicity", rule: RULES.count });
      core.addDynamicArc(dynamics, formula, this.linkBatch(now, true), this.linkBatch(later, true));
    }
  }

  private linkWatches(slot: number): void {
    const { firstWatch, watches } = this.tables;
    for (let watch = firstWatch[slot]; watch < firstWatch[slot + 1]; watch += Watch.size) {
      const mode = this.at.modes[watches[watch + Watch.mode] / Mode.size];
      if (mode === 0) continue;
      this.core.addWatch(
        this.at.slots[slot],
        watches[watch + Watch.threshold],
        watches[watch + Watch.onRise],
        mode,
      );
    }
  }

  private law(index: number): Address {
    const address = this.laws.addressOf(index);
    if (isSequential(this.tables.laws[index])) this.at.turns[index] = address;
    return address;
  }

  /**
   * Splits an output batch into a move list per block and, if this worker sends it, one per other
   * worker.
   */
  private linkBatch(offset: number, isSender: boolean): Address {
    if (offset === NONE) return 0;
    const { core, partition } = this;
    const record = this.tables.outputBatches.subarray(offset);
    const index = offset / OutputBatch.size;
    const local = new Map<Address, number[]>();
    const remote = new Set<number>();
    for (const move of movesOfBatch(this.tables, offset)) {
      const slot = slotOfMove(this.tables, move);
      for (const worker of holdersOf(this.tables, partition.mapping, slot)) {
        const block = worker === partition.worker && this.blockOf(this.tables.slotRegion[slot]);
        if (block === false) remote.add(worker);
        else if (!local.get(block)?.push(move)) local.set(block, [move]);
      }
    }
    let moveList = 0;
    for (const worker of isSender ? remote : [])
      moveList = core.newMoveList(index, 0, worker, 0, 0, 0, moveList);
    for (const [block, moves] of local) {
      moveList = core.newMoveList(
        index,
        block,
        0,
        record[OutputBatch.ordered],
        ...this.moves(moves),
        moveList,
      );
    }
    this.at.outputBatches[index] = moveList;
    return moveList;
  }

  /** Returns where they start and end. */
  private moves(offsets: readonly number[]): [Address, Address] {
    const { core, at } = this;
    const { moves } = this.tables;
    const start = core.newMoves(offsets.length);
    let end = start;
    for (const move of offsets) {
      const action: Action = moves[move + Move.action];
      const target = moves[move + Move.target];
      const address =
        action === Action.add
          ? at.slots[target]
          : action === Action.enqueue
            ? at.jobClasses[target / JobClass.size]
            : (this.orderedColours.get(target) ?? 0);
      end = core.setMove(end, action, address, moves[move + Move.count]);
    }
    return [start, end];
  }
}

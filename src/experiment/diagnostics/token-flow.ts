// Which slots each mode needs and changes. It is read from the tables, since a large net has let go
// of its flat form by the time that its results are judged.

import { Action, ModeKind } from "../../compile/codes.ts";
import type { CompiledNet } from "../../compile/compile.ts";
import { moveOffsets, movesOfBatch } from "../../compile/moves.ts";
import { JobClass, Mode, Move, OutputBatch, type Tables, Watch } from "../../compile/tables.ts";
import { MAX_TOKENS, NONE } from "../../model/flat/types.ts";

/** `count` is negative for tokens that are taken. Of an arc that reads the marking, only its sign is known. */
type MoveVisitor = (slot: number, count: number, isFixed: boolean) => void;

export class TokenFlow {
  readonly modeCount: number;
  /** By mode: it has an inhibitor arc, a capacity to respect, or a limited number of three-phase servers. */
  private readonly isLimited: Uint8Array;

  /** By slot: it counts tokens against a capacity, or firings against servers, beside the slot that holds them. */
  private readonly isLoad: Uint8Array;
  readonly tables: Tables;

  constructor({ tables, layout, regions }: CompiledNet) {
    this.tables = tables;
    this.isLoad = new Uint8Array(layout.count);
    for (let place = 0; place < regions.ofNode.length - layout.firings.length; place++) {
      for (const { load, placeLoad } of layout.holdingsOf(place))
        for (const slot of [load, placeLoad]) if (slot !== NONE) this.isLoad[slot] = 1;
    }
    for (const slot of layout.ofBindings) this.isLoad[slot] = 1;
    const { modes, watches } = tables;
    this.modeCount = modes.length / Mode.size;
    this.isLimited = new Uint8Array(this.modeCount);
    for (let at = 0; at < watches.length; at += Watch.size)
      if (watches[at + Watch.onRise] > 0) this.isLimited[watches[at + Watch.mode] / Mode.size] = 1;
  }

  field(mode: number, field: Mode): number {
    return this.tables.modes[mode * Mode.size + field];
  }

  isRace(mode: number): boolean {
    return this.field(mode, Mode.kind) > ModeKind.threePhase;
  }

  /** Whether its input arcs alone decide if it is enabled. */
  isPlain(mode: number): boolean {
    return !this.isLimited[mode] && this.conditionOf(mode) === 1;
  }

  /** By slot: the tokens that it needs there. */
  inputsOf(mode: number): Map<number, number> {
    const inputs = new Map<number, number>();
    this.visitMoves(this.ownMoves(mode), true, (slot, count, isFixed) => {
      if (count < 0 && isFixed && !this.isLoad[slot]) inputs.set(slot, -count);
    });
    return inputs;
  }

  /** All that follows from a firing by itself, which includes the service of the tokens that it puts in a queue. */
  forEachMove(mode: number, visit: MoveVisitor): void {
    const { tables } = this;
    const visitBatch = (batch: number, isFixed: boolean): void => {
      if (batch !== NONE) this.visitMoves(movesOfBatch(tables, batch), isFixed, visit);
    };
    this.visitMoves(this.ownMoves(mode), true, visit);
    visitBatch(this.field(mode, Mode.batch), true);
    for (const { now, later } of tables.dynamics[this.field(mode, Mode.dynamics)]?.arcs ?? []) {
      visitBatch(now, false);
      visitBatch(later, false);
    }
  }

  /** A job class is known by its offset. */
  jobClassOffsets(): number[] {
    return Array.from(
      { length: this.tables.jobClasses.length / JobClass.size },
      (_, at) => at * JobClass.size,
    );
  }

  /** Of a job class that holds the firings of a mode. */
  modeOfJobClass(jobClass: number): number {
    const { jobClasses, outputBatches } = this.tables;
    return outputBatches[jobClasses[jobClass + JobClass.batch] + OutputBatch.mode] / Mode.size;
  }

  forEachMoveOfService(jobClass: number, visit: MoveVisitor): void {
    const { jobClasses } = this.tables;
    const done = moveOffsets(
      jobClasses[jobClass + JobClass.moves],
      jobClasses[jobClass + JobClass.movesEnd],
    );
    this.visitMoves(done, false, visit);
  }

  /** The slot that counts a job class's tokens in a queueing place; NONE for the firings of a mode. */
  queuedSlotOf(jobClass: number): number {
    const { jobClasses, moves } = this.tables;
    const first = jobClasses[jobClass + JobClass.moves];
    return first < jobClasses[jobClass + JobClass.movesEnd] ? moves[first + Move.target] : NONE;
  }

  /**
   * By mode, whether it may ever fire once only the marked slots hold tokens. The others form an empty
   * siphon, so a 0 is a proof. `marked` gains the slots that may get tokens.
   */
  liveModes(marked: Uint8Array, isRuledOut: (mode: number) => boolean): Uint8Array {
    const live = new Uint8Array(this.modeCount);
    const lacking = new Int32Array(this.modeCount);
    const waiting = new Map<number, number[]>();
    const ready: number[] = [];
    for (let mode = 0; mode < this.modeCount; mode++) {
      if (this.conditionOf(mode) === 0) continue;
      for (const slot of this.inputsOf(mode).keys()) {
        if (marked[slot]) continue;
        lacking[mode]++;
        if (!waiting.get(slot)?.push(mode)) waiting.set(slot, [mode]);
      }
      if (lacking[mode] === 0) ready.push(mode);
    }
    for (const mode of ready) {
      if (isRuledOut(mode)) continue;
      live[mode] = 1;
      this.forEachMove(mode, (slot, count) => {
        if (count <= 0 || marked[slot]) return;
        marked[slot] = 1;
        for (const other of waiting.get(slot) ?? []) if (--lacking[other] === 0) ready.push(other);
      });
    }
    return live;
  }

  /** The slot whose every token this mode takes in the instant that it comes, or NONE. */
  emptiesAtOnce(mode: number): number {
    const inputs = [...this.inputsOf(mode)];
    const isEager = !this.isRace(mode) && this.isPlain(mode);
    return isEager && inputs.length === 1 && inputs[0][1] === 1 ? inputs[0][0] : NONE;
  }

  hasEndlessServers(mode: number): boolean {
    return (
      this.field(mode, Mode.servers) === MAX_TOKENS && this.field(mode, Mode.jobClass) === NONE
    );
  }

  private ownMoves(mode: number): number[] {
    return moveOffsets(this.field(mode, Mode.moves), this.field(mode, Mode.movesEnd));
  }

  private conditionOf(mode: number): Tables["dynamics"][number]["condition"] {
    return this.tables.dynamics[this.field(mode, Mode.dynamics)]?.condition ?? 1;
  }

  private visitMoves(offsets: readonly number[], isFixed: boolean, visit: MoveVisitor): void {
    const { moves } = this.tables;
    for (const move of offsets) {
      const [action, target] = [moves[move + Move.action], moves[move + Move.target]];
      if (action === Action.add) visit(target, moves[move + Move.count], isFixed);
      else if (action === Action.enqueue) this.forEachMoveOfService(target, visit);
    }
  }
}

import { Action, ModeKind } from "../../compile/codes.ts";
import { leastDelay } from "../../compile/lookahead.ts";
import { moveOffsets, movesOfBatch, slotOfMove } from "../../compile/moves.ts";
import { JobClass, Mode, Move, OutputBatch, type Tables, Watch } from "../../compile/tables.ts";
import { holdersOf, type Mapping, workerOfMode } from "../../kernel/mapping.ts";
import { NONE } from "../../model/flat/types.ts";

export interface CausalEdge {
  readonly from: number;
  readonly to: number;
  /** The least time between the two. */
  readonly delay: number;
  /**
   * Of a delay that is drawn: the node at which it is, `enables` of a mode or `joins` of a queue.
   */
  readonly drawnAt: number;
}

/**
 * What can lead to what on one worker, and how soon. Its nodes are things that can happen; the
 * first are those that events stand for, in the order of the kernel's bound search.
 */
export class CausalityGraph {
  readonly edges: CausalEdge[] = [];
  /** By sending worker: the nodes at which its output batches arrive here. */
  readonly arrivalNodes = new Map<number, number[]>();
  readonly size: number;
  private readonly first: Record<
    "fires" | "ends" | "expires" | "wakes" | "joins" | "slots" | "borders",
    number
  >;
  private readonly visibleSlotsOfPlace = new Map<number, readonly number[]>();

  constructor(
    private readonly tables: Tables,
    private readonly mapping: Mapping,
    private readonly worker: number,
  ) {
    let size = tables.outputBatches.length / OutputBatch.size;
    const take = (count: number): number => {
      size += count;
      return size - count;
    };
    const [modes, classes] = [tables.modeWeight.length, tables.jobClasses.length / JobClass.size];
    this.first = {
      fires: take(modes),
      ends: take(classes),
      expires: take(tables.queues.length),
      wakes: take(modes),
      joins: take(tables.queues.length),
      slots: take(2 * tables.initial.length),
      borders: take(mapping.lookahead.length + 1),
    };
    this.size = size;
    for (const { colours } of tables.orderedPlaces)
      for (const { visible } of colours)
        this.visibleSlotsOfPlace.set(
          visible,
          colours.map((colour) => colour.visible),
        );
    for (let slot = 0; slot < tables.initial.length; slot++)
      if (this.holds(slot)) this.addWatches(slot);
    for (let mode = 0; mode < modes; mode++) if (this.runs(mode)) this.addMode(mode);
    for (let jobClass = 0; jobClass < classes; jobClass++) this.addJobClass(jobClass);
    for (let batch = 0; batch < tables.outputBatches.length; batch += OutputBatch.size)
      this.addArrival(batch);
  }

  /** Where the kernel's bound search has the modes, job classes and queues, and where they end. */
  get sourceOffsets(): [number, number, number, number] {
    const { fires, ends, expires, wakes: enables } = this.first;
    return [fires, ends, expires, enables];
  }

  fires(mode: number): number {
    return this.first.fires + mode;
  }

  enables(mode: number): number {
    return this.first.wakes + mode;
  }

  joins(queue: number): number {
    return this.first.joins + queue;
  }

  changes(slot: number, rises: boolean): number {
    return this.first.slots + 2 * slot + Number(rises);
  }

  /** A message arrives at a worker. */
  border(worker: number): number {
    return this.first.borders + worker;
  }

  /** A transition of a cut region is enabled. */
  get conflict(): number {
    return this.size - 1;
  }

  holds(slot: number): boolean {
    return holdersOf(this.tables, this.mapping, slot).includes(this.worker);
  }

  runs(mode: number): boolean {
    return workerOfMode(this.tables, this.mapping, mode) === this.worker;
  }

  private add(from: number, to: number, delay = 0, drawnAt = NONE): void {
    this.edges.push({ from, to, delay, drawnAt });
  }

  private addWatches(slot: number): void {
    const { firstWatch, watches } = this.tables;
    for (let watch = firstWatch[slot]; watch < firstWatch[slot + 1]; watch += Watch.size) {
      const [mode, onRise] = [
        watches[watch + Watch.mode] / Mode.size,
        watches[watch + Watch.onRise],
      ];
      if (onRise <= 0 && this.runs(mode)) this.add(this.changes(slot, true), this.enables(mode));
      if (onRise >= 0 && this.runs(mode)) this.add(this.changes(slot, false), this.enables(mode));
    }
  }

  private addMode(mode: number): void {
    const { tables } = this;
    const record = tables.modes.subarray(mode * Mode.size);
    const [kind, enables, fires] = [record[Mode.kind], this.enables(mode), this.fires(mode)];
    const least = kind === ModeKind.immediate ? 0 : leastDelay(tables.laws[record[Mode.law]]);
    if (kind <= ModeKind.threePhase) this.add(enables, fires);
    else {
      // A clock that age memory has stopped may have next to nothing left.
      this.add(enables, fires, kind === ModeKind.ageMemory ? 0 : least, enables);
      this.add(fires, enables);
    }
    if (this.mapping.cuts?.workerOfMode.has(mode)) this.add(fires, this.conflict);
    this.addMoves(fires, moveOffsets(record[Mode.moves], record[Mode.movesEnd]));
    const arcs = tables.dynamics[record[Mode.dynamics]]?.arcs ?? [];
    for (const { now } of arcs) if (now !== NONE) this.addMoves(fires, movesOfBatch(tables, now));
    const jobClass = record[Mode.jobClass];
    if (jobClass !== NONE)
      this.add(fires, this.joins(tables.jobClasses[jobClass + JobClass.queue]));
    for (const batch of [record[Mode.batch], ...arcs.map(({ later }) => later)]) {
      if (batch === NONE) continue;
      if (jobClass !== NONE)
        this.addSend(this.first.ends + jobClass / JobClass.size, batch, 0, NONE);
      else if (kind === ModeKind.threePhase) this.addSend(fires, batch, least, enables);
      else this.addSend(fires, batch, 0, NONE);
    }
  }

  private addSend(from: number, batch: number, delay: number, drawnAt: number): void {
    const { tables, mapping } = this;
    const workers = new Set(
      movesOfBatch(tables, batch).flatMap((move) =>
        holdersOf(tables, mapping, slotOfMove(tables, move)),
      ),
    );
    for (const worker of workers)
      this.add(
        from,
        worker === this.worker ? batch / OutputBatch.size : this.border(worker),
        delay,
        drawnAt,
      );
  }

  /** Whichever job ends, any other may be next: one that waited, or one that it had slowed or pre-empted. */
  private addJobClass(index: number): void {
    const { jobClasses, queues, laws } = this.tables;
    const record = jobClasses.subarray(index * JobClass.size);
    const queue = record[JobClass.queue];
    if (!this.holds(queues[queue].busySlot)) return;
    const [joins, ends, expires] = [
      this.joins(queue),
      this.first.ends + index,
      this.first.expires + queue,
    ];
    const { discipline } = queues[queue];
    this.add(joins, ends, leastDelay(laws[record[JobClass.law]]), joins);
    this.add(expires, ends);
    if (discipline !== "IS") this.add(ends, joins);
    if (discipline === "PS" || discipline === "RR" || discipline === "PRIO-PREEMPT")
      this.add(ends, expires);
    this.addMoves(ends, moveOffsets(record[JobClass.moves], record[JobClass.movesEnd]));
  }

  private addArrival(batch: number): void {
    const { tables, mapping, arrivalNodes } = this;
    const moves = movesOfBatch(tables, batch).filter((move) =>
      this.holds(slotOfMove(tables, move)),
    );
    const node = batch / OutputBatch.size;
    const sender = workerOfMode(
      tables,
      mapping,
      tables.outputBatches[batch + OutputBatch.mode] / Mode.size,
    );
    this.addMoves(node, moves);
    if (sender !== this.worker && moves.length > 0 && !arrivalNodes.get(sender)?.push(node))
      arrivalNodes.set(sender, [node]);
  }

  private addMoves(from: number, offsets: readonly number[]): void {
    const { moves, jobClasses } = this.tables;
    for (const move of offsets) {
      const [action, target] = [moves[move + Move.action], moves[move + Move.target]];
      if (action === Action.add) this.add(from, this.changes(target, moves[move + Move.count] > 0));
      else if (action === Action.enqueue)
        this.add(from, this.joins(jobClasses[target + JobClass.queue]));
      else {
        this.add(from, this.changes(target, false));
        for (const visible of this.visibleSlotsOfPlace.get(target) ?? [])
          this.add(from, this.changes(visible, true));
      }
    }
  }
}

/** By node, the edges at one of its ends. */
export function edgesBy(
  causality: CausalityGraph,
  end: "from" | "to",
): (CausalEdge[] | undefined)[] {
  const lists = new Array<CausalEdge[] | undefined>(causality.size);
  for (const edge of causality.edges) if (!lists[edge[end]]?.push(edge)) lists[edge[end]] = [edge];
  return lists;
}

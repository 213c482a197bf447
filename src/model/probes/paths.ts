import type { FlatProbe } from "../flat/types.ts";
import { type Cell, closure, type FlowGraph, predecessorsOf, successorsOf } from "./flow-graph.ts";

/** The directed paths from a probe's start to its end, through the cells that have not been removed. */
export class ProbePaths {
  readonly starts: readonly Cell[];
  readonly ends: readonly Cell[];
  readonly removed = new Set<Cell>();

  constructor(
    readonly graph: FlowGraph,
    readonly probe: FlatProbe,
  ) {
    const cellsAt = (place: number): Cell[] =>
      graph.cells[place].filter((cell) => this.isOpen(cell));
    this.starts = cellsAt(probe.from.place);
    this.ends = cellsAt(probe.to.place);
  }

  /** Whether it times one stay in one place. */
  get isStay(): boolean {
    const { from, to } = this.probe;
    return from.place === to.place && from.on === "entry" && to.on === "exit";
  }

  isStart(cell: Cell): boolean {
    return cell.place === this.probe.from.place;
  }

  isEnd(cell: Cell): boolean {
    return cell.place === this.probe.to.place;
  }

  /** Whether the structure is to decide if it is on the route. */
  isUndecided(cell: Cell): boolean {
    return !this.isStart(cell) && !this.isEnd(cell) && !this.probe.through.includes(cell.place);
  }

  /** Whether a token can leave it with a timestamp. */
  passesOn(cell: Cell): boolean {
    return !this.isStay && (this.isStart(cell) || !this.isEnd(cell));
  }

  /** Whether a timestamp that comes to it has gone back to the start. */
  isReturn(cell: Cell): boolean {
    return this.isStart(cell) && !this.isEnd(cell);
  }

  after(cell: Cell): Cell[] {
    return this.passesOn(cell) ? successorsOf(cell).filter((next) => this.isOpen(next)) : [];
  }

  /** What can be reached from the start, nearest first. */
  reached(): Set<Cell> {
    return closure(this.starts, (cell) => this.after(cell));
  }

  /** Those of the cells that lead to the end without going back to the start, and the ends. */
  leadingToEnd(cells: ReadonlySet<Cell>): Set<Cell> {
    return closure(this.ends, (cell) =>
      this.isReturn(cell)
        ? []
        : predecessorsOf(cell).filter((before) => cells.has(before) && this.passesOn(before)),
    );
  }

  /** The cells on any such path, nearest first, and then the other ends. */
  all(): Cell[] {
    const reached = this.reached();
    const leading = this.leadingToEnd(reached);
    return [...new Set([...[...reached].filter((cell) => leading.has(cell)), ...this.ends])];
  }

  private isOpen(cell: Cell): boolean {
    return !this.removed.has(cell) && (this.probe.colours?.includes(cell.colour) ?? true);
  }
}

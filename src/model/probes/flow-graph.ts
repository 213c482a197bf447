// The net as a graph along which tokens flow, without its timing, guards and inhibitor arcs.

import type { FlatArc, FlatMode, FlatNet } from "../flat/types.ts";

/** One colour of one place. */
export interface Cell {
  readonly place: number;
  readonly colour: number;
  readonly initial: number;
  readonly consumers: readonly Binding[];
  readonly producers: readonly Binding[];
}

/** One mode of one transition. Its cells are in the order of the mode's arcs. */
export interface Binding {
  /** Counts the modes of all transitions. */
  readonly index: number;
  readonly transition: number;
  readonly mode: FlatMode;
  readonly inputs: readonly Cell[];
  readonly outputs: readonly Cell[];
}

export interface FlowGraph {
  /** By place. */
  readonly cells: readonly (readonly Cell[])[];
  readonly bindings: readonly Binding[];
}

export function flowGraphOf({ places, transitions }: FlatNet): FlowGraph {
  const cells = places.map(({ holdings }, place) =>
    holdings.map(({ colour, initial }) => ({
      place,
      colour,
      initial,
      consumers: [] as Binding[],
      producers: [] as Binding[],
    })),
  );
  const cellsOf = (arcs: readonly FlatArc[]) =>
    arcs.flatMap(({ place, colour }) => cells[place].filter((cell) => cell.colour === colour));
  const bindings: Binding[] = [];
  transitions.forEach(({ modes }, transition) => {
    for (const mode of modes) {
      const [inputs, outputs] = [cellsOf(mode.input), cellsOf(mode.output)];
      const binding = { index: bindings.length, transition, mode, inputs, outputs };
      bindings.push(binding);
      for (const cell of inputs) cell.consumers.push(binding);
      for (const cell of outputs) cell.producers.push(binding);
    }
  });
  return { cells, bindings };
}

export function successorsOf({ consumers }: Cell): Cell[] {
  return consumers.flatMap(({ outputs }) => outputs);
}

export function predecessorsOf({ producers }: Cell): Cell[] {
  return producers.flatMap(({ inputs }) => inputs);
}

/** The seeds and all that `next` leads to from them, breadth first, or about the nearest `most`. */
export function closure(
  seeds: Iterable<Cell>,
  next: (cell: Cell) => readonly Cell[],
  most = Infinity,
): Set<Cell> {
  const found = new Set(seeds);
  for (const cell of found) {
    if (found.size >= most) break;
    for (const other of next(cell)) found.add(other);
  }
  return found;
}

/** The cells that can get a token if the seeds have any number and the blocked cells never have one. */
export function markable(
  { bindings }: FlowGraph,
  seeds: readonly Cell[],
  isBlocked: (cell: Cell) => boolean,
): Set<Cell> {
  const missing = bindings.map(({ inputs }) => inputs.length);
  const sourced = bindings.flatMap(({ inputs, outputs }) => (inputs.length > 0 ? [] : outputs));
  const open = (cells: readonly Cell[]): Cell[] => cells.filter((cell) => !isBlocked(cell));
  return closure(open([...seeds, ...sourced]), ({ consumers }) =>
    consumers.flatMap(({ index, outputs }) => (--missing[index] === 0 ? open(outputs) : [])),
  );
}

/** When a depth-first search comes to each cell, and when it has done all beyond it. */
export function depthFirst(
  seeds: readonly Cell[],
  next: (cell: Cell) => readonly Cell[],
): { entered: Map<Cell, number>; left: Map<Cell, number> } {
  const entered = new Map<Cell, number>();
  const left = new Map<Cell, number>();
  const stack = seeds.map((cell) => ({ cell, isDone: false })).reverse();
  for (let top = stack.pop(); top; top = stack.pop()) {
    const { cell, isDone } = top;
    if (isDone) left.set(cell, left.size);
    if (entered.has(cell)) continue;
    entered.set(cell, entered.size);
    stack.push({ cell, isDone: true });
    for (const other of [...next(cell)].reverse()) stack.push({ cell: other, isDone: false });
  }
  return { entered, left };
}

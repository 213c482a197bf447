import { leavesOf } from "../../expression/formula.ts";
import { positionOfColour } from "../../model/flat/holdings.ts";
import { ALL_COLOURS, type FlatArc, type FlatNet, type Value } from "../../model/flat/types.ts";

/** One colour of one place. A queueing place counts its queue and its depository together. */
export interface Cell {
  readonly place: number;
  readonly colour: number;
  readonly initial: number;
  readonly capacity: number;
}

/** One mode of one transition, with its arcs by cell. */
export interface Binding {
  readonly transition: number;
  readonly mode: number;
  readonly input: ReadonlyMap<number, Value>;
  readonly output: ReadonlyMap<number, Value>;
  readonly inhibitor: ReadonlyMap<number, Value>;
  /** The cells that its guard and its multiplicities read. */
  readonly reads: readonly number[];
}

/** The net without colours: a place for each cell, and a transition for each binding. */
export interface Unfolding {
  readonly net: FlatNet;
  readonly cells: readonly Cell[];
  readonly bindings: readonly Binding[];
}

export function unfold(net: FlatNet): Unfolding {
  const cells: Cell[] = [];
  const ofPlace = net.places.map(({ holdings, capacity: shared }, place) =>
    holdings.map(
      ({ colour, initial, capacity }) =>
        cells.push({ place, colour, initial, capacity: Math.min(capacity, shared) }) - 1,
    ),
  );
  const cellsOf = ({ place, colour }: Omit<FlatArc, "count">): number[] =>
    colour === ALL_COLOURS
      ? ofPlace[place]
      : [ofPlace[place][positionOfColour(net.places[place], colour)] ?? []].flat();
  const byCell = (arcs: readonly FlatArc[]): Map<number, Value> =>
    new Map(arcs.flatMap((arc) => cellsOf(arc).map((cell) => [cell, arc.count] as const)));
  const bindings = net.transitions.flatMap(({ modes }, transition) =>
    modes.map(({ input, output, inhibitor, guard }, mode) => ({
      transition,
      mode,
      input: byCell(input),
      output: byCell(output),
      inhibitor: byCell(inhibitor),
      reads: [guard, ...[...input, ...output, ...inhibitor].map(({ count }) => count)]
        .flatMap(leavesOf)
        .flatMap(cellsOf),
    })),
  );
  return { net, cells, bindings };
}

/** By cell: the bindings that have it in the list that `cellsOf` gives. */
export function usersOf(
  { cells, bindings }: Unfolding,
  cellsOf: (binding: Binding) => Iterable<number>,
): Binding[][] {
  const users = cells.map((): Binding[] => []);
  for (const binding of bindings) for (const cell of cellsOf(binding)) users[cell].push(binding);
  return users;
}

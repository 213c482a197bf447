// The marking of a run, game or analysis, which the canvas shows in place of the initial one.

import { create } from "zustand";
import type { PlaceSlots } from "../../../experiment/replications/watcher.ts";
import type { Box } from "../../../model/geometry/plane.ts";
import type { Route } from "../../../model/geometry/route.ts";
import type { Id, Path } from "../../../model/types.ts";

export interface LiveTokens {
  /** Undefined for the plain token. */
  readonly colour: Id | undefined;
  /** In the place, or in the depository of a queueing place. */
  readonly available: number;
  readonly queued: number;
}

/** A large net's state at a glance. Levels go from 0 to `HOTTEST`. */
export interface Heat {
  /** Nodes and collapsed cells, as they lie on the canvas. */
  readonly spots: readonly (Box & { readonly isCell: boolean; readonly processor?: number })[];
  readonly hasCells: boolean;
  readonly levels: Uint8Array;
  /** The arcs between processors, each with the one that sends along it. */
  readonly cutArcs: readonly { readonly routes: readonly Route[]; readonly sender: number }[];
  readonly traffic: Uint8Array;
}

export const HOTTEST = 15;

interface LiveMarkingState {
  /** Of a run. Far away it shows in place of the tokens. */
  readonly heat: Heat | undefined;
  /** While a simulation is shown, the canvas draws these instead of the initial marking. */
  readonly tokensAt: ((place: Path) => readonly LiveTokens[]) | undefined;
}

/** Replaced up to once per frame. */
export const useLiveMarking = create<LiveMarkingState>(() => ({
  tokensAt: undefined,
  heat: undefined,
}));

/** While a split run is shown: the processor that has a node, or the first node of a cell. */
export const useLivePartition = create<{
  readonly processorAt: ((path: Path) => number | undefined) | undefined;
}>(() => ({ processorAt: undefined }));

/** Shows a kernel's counts. */
export function showTokens(
  slotsAt: ReadonlyMap<Path, readonly PlaceSlots[]>,
  tokens: Int32Array,
): void {
  useLiveMarking.setState({
    tokensAt: (place) =>
      (slotsAt.get(place) ?? []).map((slots) => ({
        colour: slots.colour,
        available: tokens[slots.tokens],
        queued: tokens[slots.queued] ?? 0,
      })),
  });
}

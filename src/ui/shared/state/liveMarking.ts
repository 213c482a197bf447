// The marking of a run, game or analysis, which the canvas shows in place of the initial one.

import { create } from "zustand";
import type { PlaceSlots } from "../../../experiment/replications/watcher.ts";
import type { Id, Path } from "../../../model/types.ts";

export interface LiveTokens {
  /** Undefined for the plain token. */
  readonly colour: Id | undefined;
  /** In the place, or in the depository of a queueing place. */
  readonly available: number;
  readonly queued: number;
}

interface LiveMarkingState {
  /** While a simulation is shown, the canvas draws these instead of the initial marking. */
  readonly tokensAt: ((place: Path) => readonly LiveTokens[]) | undefined;
}

/** Replaced up to once per frame. */
export const useLiveMarking = create<LiveMarkingState>(() => ({ tokensAt: undefined }));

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

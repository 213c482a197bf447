// Takes the marking of an untimed game over to the net as an edit has left it.

import type { FlatNet } from "../model/flat/types.ts";
import type { Id, Path } from "../model/types.ts";

export interface CarriedCount {
  readonly place: Path;
  readonly colour: Id | undefined;
  readonly count: number;
  /** What the model gave it before the edit. */
  readonly initial: number;
}

/** A new place or colour starts as the model says, and so does one whose initial count the edit has changed. */
export function withCarriedMarking(net: FlatNet, marking: readonly CarriedCount[]): FlatNet {
  const carried = new Map(marking.map((each) => [`${each.place}//${each.colour}`, each]));
  const places = net.places.map((place) => ({
    ...place,
    holdings: place.holdings.map((holding) => {
      const before = carried.get(`${place.path}//${net.colours[holding.colour]?.id}`);
      return before?.initial === holding.initial ? { ...holding, initial: before.count } : holding;
    }),
  }));
  return { ...net, places };
}

// Takes the marking of an untimed game over to the net as an edit has left it.

import type { FlatNet } from "../model/flat/types.ts";
import type { Id, Path } from "../model/types.ts";
import { eventsIn } from "./trace-file.ts";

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

/** The marking that a trace starts from, if it gives one. What it does not list is empty. */
export function markingOfTrace({ places, colours }: FlatNet, text: string): CarriedCount[] {
  const listed = new Map<string, number>();
  for (const { name, detail, tokens } of eventsIn(text)) {
    if (tokens === undefined) break;
    listed.set(JSON.stringify([name, detail]), tokens);
  }
  return (listed.size > 0 ? places : []).flatMap(({ path, name, holdings }) =>
    holdings.map(({ colour, initial }) => ({
      place: path,
      colour: colours[colour]?.id,
      count: listed.get(JSON.stringify([name, colours[colour]?.name ?? ""])) ?? 0,
      initial,
    })),
  );
}

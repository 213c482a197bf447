import type { Change, DraftView } from "../draft.ts";
import { leafOf } from "../path.ts";
import type { Holding, Id, Path, Place } from "../types.ts";

export interface Count {
  readonly place: Path;
  readonly colour: Id | undefined;
  readonly count: number;
}

/**
 * Makes a marking the initial one, changing only the counts that differ from `initial`, so that
 * expressions stay where they can. The instances of a subnet share its places: `unequal` has those
 * that would need a count for each.
 */
export function withInitialMarking(
  draft: DraftView,
  marking: readonly Count[],
  initial: readonly Count[],
): { change: Change; unequal: Place[] } {
  const byPlace = new Map<Id, Map<Id | undefined, { counts: Set<number>; differs: boolean }>>();
  marking.forEach(({ place, colour, count }, at) => {
    const colours = byPlace.get(leafOf(place)) ?? new Map();
    const { counts, differs } = colours.get(colour) ?? { counts: new Set(), differs: false };
    colours.set(colour, {
      counts: counts.add(count),
      differs: differs || count !== initial[at].count,
    });
    byPlace.set(leafOf(place), colours);
  });
  const [put, unequal]: Place[][] = [[], []];
  for (const [id, colours] of byPlace) {
    const place = draft.find("place", id);
    const changed = [...colours].filter(([, { differs }]) => differs);
    if (!place || changed.length === 0) continue;
    // A multiset gives way to the list, which then needs every colour.
    const listed = place.marking ? [...colours] : changed;
    if (listed.some(([, { counts }]) => counts.size > 1)) {
      unequal.push(place);
      continue;
    }
    const tokens = [...place.tokens];
    for (const [colour, { counts }] of listed) {
      const at = tokens.findIndex((holding) => holding.colour === colour);
      const holding = {
        ...(tokens[at] ?? (colour && { colour })),
        initial: String([...counts][0]),
      };
      tokens.splice(at < 0 ? tokens.length : at, 1, holding);
    }
    const { marking: _, ...rest } = place;
    put.push({ ...rest, tokens: place.marking ? tokens.filter(saysSomething) : tokens });
  }
  return { change: { put }, unequal };
}

function saysSomething({ colour: _, initial, ...more }: Holding): boolean {
  return initial !== "0" || Object.keys(more).length > 0;
}

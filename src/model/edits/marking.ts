import type { Change, DraftView } from "../draft.ts";
import { leafOf } from "../path.ts";
import type { Id, Path, Place } from "../types.ts";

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
    if (changed.some(([, { counts }]) => counts.size > 1)) {
      unequal.push(place);
      continue;
    }
    const tokens = [...place.tokens];
    for (const [colour, { counts }] of changed) {
      const at = tokens.findIndex((holding) => holding.colour === colour);
      const holding = {
        ...(tokens[at] ?? (colour && { colour })),
        initial: String([...counts][0]),
      };
      tokens.splice(at < 0 ? tokens.length : at, 1, holding);
    }
    put.push({ ...place, tokens });
  }
  return { change: { put }, unequal };
}

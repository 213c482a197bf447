import { Binder } from "../../model/colours/binder.ts";
import type { ColourTable } from "../../model/colours/table.ts";
import { EditScope, evaluated } from "../../model/edits/properties/edit-scope.ts";
import type { NameIndex } from "../../model/edits/properties/name-index.ts";
import { NONE } from "../../model/flat/types.ts";
import type { Expr, Id, Path, Place } from "../../model/types.ts";

/** The tokens of one colour in a place. */
export interface ColourTokens {
  readonly colour: Id | undefined;
  readonly available: number;
  readonly queued: number;
}

/** Of places on the top sheet. The table is replaced whenever a parameter there changes. */
const known = new WeakMap<
  Place,
  { readonly table: ColourTable; readonly counts: ReadonlyMap<Id | undefined, number> }
>();

function countsInMarking(scope: EditScope, place: Place): ReadonlyMap<Id | undefined, number> {
  const table = scope.colours;
  const before = known.get(place);
  if (before?.table === table) return before.counts;
  const [counts, domain] = [
    new Map<Id | undefined, number>(),
    table.domains.get(place.domain ?? ""),
  ];
  const { kind } = evaluated(() => {
    if (!domain || !place.marking) return;
    for (const [offset, count] of new Binder(table, () => NONE).multiset(
      scope.multiset(place.marking, domain, false),
    ))
      counts.set(
        table.colourAt(domain, offset).id,
        Number(count) >= 0 ? Number(count) : Number.NaN,
      );
  });
  if (kind === "fault") counts.set(undefined, Number.NaN);
  if (!place.subnet) known.set(place, { table, counts });
  return counts;
}

/** `path` is from the top sheet. A count that cannot be worked out is NaN. */
export function initialTokens(index: NameIndex, place: Place, path: Path): ColourTokens[] {
  const scope = (): EditScope => new EditScope(index, path.split("/").slice(0, -1));
  const count = (source: Expr): number => {
    if (/^\d+$/.test(source)) return Number(source);
    const evaluation = scope().read(source, false);
    return evaluation.kind === "constant" && evaluation.value >= 0 ? evaluation.value : Number.NaN;
  };
  const listed = place.tokens.map(({ colour, initial }) => ({
    colour,
    available: count(initial),
    queued: 0,
  }));
  if (!place.marking) return listed;
  const counts = new Map(countsInMarking(scope(), place));
  for (const { colour, available } of listed)
    counts.set(colour, available + (counts.get(colour) ?? 0));
  return Array.from(counts, ([colour, available]) => ({ colour, available, queued: 0 }));
}

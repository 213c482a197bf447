import type { DraftView } from "../draft.ts";
import { newScope } from "../flat/cells.ts";
import { Resolver } from "../flat/resolver.ts";
import { emptySheet } from "../flat/scope.ts";
import type { Colour, Element, Id } from "../types.ts";
import { ColourTable } from "./table.ts";

const known = new WeakMap<
  DraftView,
  { readonly from: readonly Element[]; readonly table: ColourTable }
>();

/** Worked out again only when a declaration or a parameter has changed. `definition` tries another one for a set. */
export function colourTableOf(
  draft: DraftView,
  trying?: { readonly id: Id; readonly definition: string },
): ColourTable {
  const [colours, variables] = [draft.all("colour"), draft.all("variable")];
  const sets = draft
    .all("colour-set")
    .map((set) => (set.id === trying?.id ? { ...set, ...trying } : set));
  const parameter = sets.length > 0 ? draft.all("parameter").filter(({ subnet }) => !subnet) : [];
  const from = [...colours, ...sets, ...variables, ...parameter];
  const before = known.get(draft);
  if (before?.from.length === from.length && from.every((each, at) => each === before.from[at]))
    return before.table;
  const top = newScope({ ...emptySheet(), parameter }, undefined, undefined, "", "");
  const resolver = new Resolver(() => {
    throw new Error("A parameter counts no tokens");
  });
  const table = new ColourTable({ colours, sets, variables }, (name, span) =>
    resolver.parameter(top, name, span),
  );
  if (!trying) known.set(draft, { from, table });
  return table;
}

/** One that is declared, or one of a colour set. */
export function findColour(draft: DraftView, id: Id | undefined): Colour | undefined {
  return id === undefined ? undefined : (draft.find("colour", id) ?? colourTableOf(draft).find(id));
}

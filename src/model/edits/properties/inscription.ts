// An arc at a place with a colour set, as the text that the user sees and types.

import { colourTableOf, findColour } from "../../colours/of-draft.ts";
import type { Domain } from "../../colours/table.ts";
import type { DraftView } from "../../draft.ts";
import { leafOf } from "../../path.ts";
import type { Connection, Expr } from "../../types.ts";
import { withField } from "./fields.ts";
import { termsOf } from "./incidence.ts";

function domainAt(draft: DraftView, { place }: Connection): Domain | undefined {
  const id = draft.find("place", leafOf(place))?.domain;
  return id === undefined ? undefined : colourTableOf(draft).domains.get(id);
}

/** Undefined if it is no multiset: at a plain place, with terms by mode, or for an inhibitor of all colours together. */
export function multisetText(draft: DraftView, arc: Connection): Expr | undefined {
  if (arc.inscription !== undefined) return arc.inscription;
  const domain = domainAt(draft, arc);
  if (!domain) return undefined;
  const terms = termsOf(arc);
  if (terms.some(({ mode, colour }) => mode || (!colour && arc.kind === "inhibitor")))
    return undefined;
  const own = colourTableOf(draft).defaultTuple(domain) ?? "<?>";
  const text = terms.map(({ colour, count }) => {
    const tuple = colour ? `<${findColour(draft, colour)?.name ?? "?"}>` : own;
    return (count === "1" ? "" : /^\w+$/.test(count) ? count : `(${count})`) + tuple;
  });
  return text.join(" + ");
}

/** An empty text goes back to the default. */
export function withInscription<T extends Connection>(arc: T, text: Expr | undefined): T {
  return withField(withField(arc, "terms", undefined), "inscription", text || undefined);
}

/** The colour set that all these arcs have, unless modes tell their colours apart. */
export function inscribedDomainOf(
  draft: DraftView,
  arcs: readonly Connection[],
): Domain | undefined {
  const domain = domainAt(draft, arcs[0]);
  return arcs.every(
    (arc) => domainAt(draft, arc) === domain && !arc.terms?.some(({ mode }) => mode),
  )
    ? domain
    : undefined;
}

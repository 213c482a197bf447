import type { Change } from "../../draft.ts";
import { leafOf } from "../../path.ts";
import type { ArcTerm, Connection, Element, Expr, Id, Mode, Transition } from "../../types.ts";
import { withField } from "./fields.ts";
import type { NameIndex } from "./name-index.ts";

/** The plain token is `undefined`. */
export type ColourId = Id | undefined;

export function termsOf(arc: Connection): readonly ArcTerm[] {
  return arc.terms ?? [{ count: "1" }];
}

export function withTerms<T extends Connection>(arc: T, terms: readonly ArcTerm[]): T {
  const [first] = terms;
  const isDefault =
    terms.length === 1 &&
    first.count === "1" &&
    first.mode === undefined &&
    first.colour === undefined;
  return withField(arc, "terms", isDefault ? undefined : terms);
}

export function coloursOn(arc: Connection): ColourId[] {
  return [...new Set(termsOf(arc).map(({ colour }) => colour))];
}

/** One cell of the incidence grid; empty if the arc does nothing there. */
export function multiplicity(arc: Connection, mode: Id | undefined, colour: ColourId): Expr {
  const counts = termsOf(arc)
    .filter((term) => term.colour === colour && (term.mode ?? mode) === mode)
    .map(({ count }) => count);
  if (counts.length < 2) return counts[0] ?? "";
  if (arc.kind === "inhibitor") return `min(${counts.join(", ")})`;
  return counts.map((count) => (/^\w+$/.test(count) ? count : `(${count})`)).join(" + ");
}

/** Sets one cell, or without a mode the whole row. The other cells keep their values. */
export function withMultiplicity<T extends Connection>(
  arc: T,
  modes: readonly Mode[],
  mode: Id | undefined,
  colour: ColourId,
  count: Expr,
): T {
  const cells =
    mode === undefined
      ? [{ count }]
      : modes.map(({ id }) => ({
          mode: id,
          count: id === mode ? count : multiplicity(arc, id, colour),
        }));
  const row = cells
    .filter((cell) => cell.count !== "")
    .map((cell: ArcTerm) => withField(cell, "colour", colour));
  const colours = new Set([...coloursOn(arc), colour]);
  return withTerms(
    arc,
    [...colours].flatMap((each) =>
      each === colour ? row : termsOf(arc).filter((term) => term.colour === each),
    ),
  );
}

export function recoloured<T extends Connection>(arc: T, from: ColourId, to: ColourId): T {
  return withTerms(
    arc,
    termsOf(arc).map((term) => (term.colour === from ? withField(term, "colour", to) : term)),
  );
}

/** Rewrites an arc, or the links of an array. */
export function mapConnections(
  element: Element,
  rewrite: <T extends Connection>(arc: T) => T,
): Element {
  if (element.type === "arc") return rewrite(element);
  if (element.type !== "instance" || !element.array) return element;
  return { ...element, array: { ...element.array, links: element.array.links.map(rewrite) } };
}

/** A transition without modes gets two: the way it has fired so far, and a new one. */
export function addMode(transition: Transition): Transition {
  const modes = [...(transition.modes ?? [])];
  const unused = (stem: string, key: "id" | "name"): string => {
    let number = modes.length + 1;
    while (modes.some((mode) => mode[key] === stem + number)) number++;
    return stem + number;
  };
  do modes.push({ id: unused("m", "id"), name: unused("mode", "name") });
  while (modes.length < 2);
  return { ...transition, modes };
}

/** Drops a mode's column from the grid. The column of the last mode stays, as the only way to fire. */
export function removeMode(index: NameIndex, transition: Transition, mode: Id): Change {
  const modes = (transition.modes ?? []).filter(({ id }) => id !== mode);
  const without = <T extends Connection>(arc: T): T => {
    if (leafOf(arc.transition) !== transition.id) return arc;
    const terms = termsOf(arc);
    return withTerms(
      arc,
      modes.length > 0
        ? terms.filter((term) => term.mode !== mode)
        : terms.map((term) => withField(term, "mode", undefined)),
    );
  };
  const arcs = index.using(transition.id).map((element) => mapConnections(element, without));
  return { put: [withField(transition, "modes", modes.length > 0 ? modes : undefined), ...arcs] };
}

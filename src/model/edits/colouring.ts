// Gives places colour sets, and hands a set on to the places that their tokens go to.

import { quoteName } from "../../expression/syntax.ts";
import { colourTableOf } from "../colours/of-draft.ts";
import type { Change } from "../draft.ts";
import { leafOf } from "../path.ts";
import type { Colour, ColourSet, Connection, Element, Id, Place, Variable } from "../types.ts";
import { withField } from "./properties/fields.ts";
import { coloursOn, mapConnections, termsOf, withTerms } from "./properties/incidence.ts";
import type { NameIndex } from "./properties/name-index.ts";
import { renameRefusal } from "./properties/rename.ts";

const LIST = /^(\s*(?:circular\s*)?\{[^{}.]*)\}\s*$/;

/** `taken` are names that are about to be used. */
export function newVariable(index: NameIndex, domain: Id, taken: readonly string[] = []): Variable {
  const variable: Variable = { type: "variable", id: index.draft.freshId(), name: "", domain };
  const isFree = (name: string): boolean =>
    !taken.includes(name) && !renameRefusal(index, variable, name);
  let name = [..."xyzuvw"].find(isFree);
  for (let number = 2; name === undefined; number++) name = [`x${number}`].find(isFree);
  return { ...variable, name };
}

/** With its first variable. */
export function newColourSet(
  index: NameIndex,
  names: readonly string[],
  taken: readonly string[] = [],
): [ColourSet, Variable] {
  const isFirst = index.named("colour-set", undefined, "Class").length === 0 && taken.length === 0;
  let name = isFirst ? "Class" : index.freshName("colour-set", undefined, "Class");
  while (taken.includes(name)) name += "_";
  const id = index.draft.freshId();
  const definition = `{${names.map(quoteName).join(", ")}}`;
  return [
    { type: "colour-set", id, name, definition },
    newVariable(index, id, [...taken, ...names]),
  ];
}

/** The set with one more colour, if it is a plain list. */
export function withListed(set: ColourSet, { name }: Pick<Colour, "name">): ColourSet | undefined {
  const [, start] = LIST.exec(set.definition) ?? [];
  return start === undefined ? undefined : { ...set, definition: `${start}, ${quoteName(name)}}` };
}

/** Whether it carries the default variable of its place's colour set. */
function keepsColour(arc: Connection): boolean {
  return (
    arc.kind !== "inhibitor" && arc.inscription === undefined && coloursOn(arc).includes(undefined)
  );
}

function hasPlainTokens({ tokens }: Place): boolean {
  return tokens.some(({ colour, initial }) => colour === undefined && initial !== "0");
}

/** The document as some new and changed elements would leave it. */
class Colouring {
  readonly put: Map<Id, Element>;
  private arcs: readonly Connection[] | undefined;

  constructor(
    private readonly index: NameIndex,
    elements: readonly Element[],
  ) {
    this.put = new Map(elements.map((element) => [element.id, element]));
  }

  placeOf({ place }: Connection): Place | undefined {
    const element = this.put.get(leafOf(place)) ?? this.index.draft.get(leafOf(place));
    return element?.type === "place" ? element : undefined;
  }

  arcsAt(end: "place" | "transition", id: Id): Connection[] {
    const { draft } = this.index;
    this.arcs ??= [
      ...draft.all("arc").filter((arc) => !this.put.has(arc.id)),
      ...[...this.put.values()].filter((each) => each.type === "arc"),
      ...draft.all("instance").flatMap(({ array }) => array?.links ?? []),
    ];
    return this.arcs.filter((arc) => leafOf(arc[end]) === id);
  }

  /** A place with a plain list of colours gets a set of just those, unless modes tell them apart already. */
  adoptList(place: Place): void {
    const { index } = this;
    const { draft } = index;
    if (place.domain || hasPlainTokens(place) || draft.all("colour").length === 0) return;
    const arcs = this.arcsAt("place", place.id);
    if (arcs.some(({ transition }) => draft.find("transition", leafOf(transition))?.modes)) return;
    const held = [...place.tokens.map(({ colour }) => colour), ...arcs.flatMap(coloursOn)];
    const names = draft.all("colour").flatMap(({ id, name }) => (held.includes(id) ? name : []));
    if (names.length === 0) return;
    let set: Id | undefined = colourTableOf(draft).classes.find(
      (each) => String(each.names) === String(names),
    )?.id;
    const taken = [...this.put.values()].flatMap((each) =>
      each.type === "variable" || each.type === "colour-set" ? each.name : [],
    );
    for (const made of set ? [] : newColourSet(index, names, taken)) {
      this.put.set(made.id, made);
      set ??= made.id;
    }
    this.put.set(place.id, {
      ...place,
      domain: set,
      tokens: place.tokens.filter(({ colour }) => colour),
    });
  }

  /** Places with plain tokens of their own stay plain: they are pools, locks and counters. */
  handOn(inputs: readonly Connection[], only?: Connection): void {
    const pending = [...inputs];
    for (const input of pending) {
      const domain = input.kind === "input" ? this.placeOf(input)?.domain : undefined;
      const isFirst = inputs.includes(input);
      for (const output of domain ? this.arcsAt("transition", leafOf(input.transition)) : []) {
        const place = output.kind === "output" && keepsColour(output) && this.placeOf(output);
        if (!place || (only && isFirst && output !== only)) continue;
        if (place.domain || place.tokens.some(({ colour, initial }) => colour || initial !== "0"))
          continue;
        this.put.set(place.id, { ...place, domain, tokens: [] });
        pending.push(...this.arcsAt("place", place.id));
      }
    }
  }
}

/** What has just been drawn, with the colour sets that its arcs bring to places. */
export function withColoursHandedOn(index: NameIndex, drawn: readonly Element[]): Element[] {
  const { draft } = index;
  const colouring = new Colouring(index, drawn);
  const isColoured = draft.all("colour").length + draft.all("colour-set").length > 0;
  for (const arc of isColoured ? drawn : []) {
    const place =
      arc.type === "arc" && !draft.get(arc.id) && keepsColour(arc) && colouring.placeOf(arc);
    if (!place) continue;
    colouring.adoptList(place);
    const siblings = colouring.arcsAt("transition", leafOf(arc.transition));
    const others = siblings.filter(
      (each) => each !== arc && each.kind === "input" && colouring.placeOf(each)?.domain,
    );
    if (arc.kind === "output") colouring.handOn(others, arc);
    else if (others.length === 0) colouring.handOn([arc]);
  }
  return [...colouring.put.values()];
}

/** Lets the plain arcs of a place with a list of colours carry a variable. Empty if that cannot be done. */
export function withListAsSet(index: NameIndex, place: Place): Element[] {
  const colouring = new Colouring(index, []);
  colouring.adoptList(place);
  colouring.handOn(colouring.arcsAt("place", place.id));
  return [...colouring.put.values()];
}

/**
 * Gives places a colour set, or none. Plain tokens become that many of each colour, and what named
 * the colours of another set goes. `made` are definitions that come with the change.
 */
export function withDomain(
  index: NameIndex,
  places: readonly Place[],
  domain: Id | undefined,
  made: readonly Element[] = [],
): Change {
  const { draft } = index;
  const table = colourTableOf(draft);
  const set = table.domains.get(domain ?? "");
  const isNew = made.length > 0;
  const fits = (colour: Id | undefined): boolean =>
    colour !== undefined &&
    (set ? table.offsetOf(set, colour) !== undefined : draft.find("colour", colour) !== undefined);
  const variables: Variable[] = [];
  for (const [at, known] of set ? table.defaultVariables(set).entries() : [])
    if (!known && set)
      variables.push(
        newVariable(
          index,
          set.classes[at].id,
          variables.map(({ name }) => name),
        ),
      );
  const all = `<${(set && !isNew ? set.classes : [0]).map(() => "All").join(", ")}>`;
  const changed = places.map((place): Place => {
    const plain = place.tokens.find(({ colour, initial }) => !colour && initial !== "0")?.initial;
    const each = plain ?? /^(.*?)<All(, All)*>$/.exec(place.marking ?? "")?.[1].replace(/^$/, "1");
    const count = each === "1" ? "" : /^[\w.]+$|^\(.*\)$/.test(each ?? "") ? each : `(${each})`;
    const tokens = [
      ...(each && !domain ? [{ initial: each }] : []),
      ...place.tokens.filter(({ colour }) => fits(colour)),
    ];
    return withField(
      withField({ ...place, tokens }, "domain", domain),
      "marking",
      each && domain && count + all,
    );
  });
  const reset = <T extends Connection>(arc: T): T =>
    places.some(({ id }) => id === leafOf(arc.place))
      ? withTerms(
          withField(arc, "inscription", undefined),
          termsOf(arc).map((term) =>
            fits(term.colour) ? term : withField(term, "colour", undefined),
          ),
        )
      : arc;
  const arcs = [...draft.all("arc"), ...draft.all("instance")].flatMap((each) => {
    const after = mapConnections(each, reset);
    return JSON.stringify(after) === JSON.stringify(each) ? [] : after;
  });
  const colouring = new Colouring(index, [...made, ...variables, ...changed, ...arcs]);
  colouring.handOn(places.flatMap(({ id }) => colouring.arcsAt("place", id)));
  return { put: [...colouring.put.values()] };
}

/** Its places go back to plain tokens, and its variables go with it. */
export function removeColourSet(index: NameIndex, { id }: ColourSet): Change {
  const users = index.using(id);
  const { put } = withDomain(
    index,
    users.filter((each) => each.type === "place"),
    undefined,
  );
  return {
    put,
    remove: [id, ...users.flatMap((each) => (each.type === "variable" ? each.id : []))],
  };
}

import { renameMentions } from "../../expression/mentions.ts";
import type { DraftView } from "../draft.ts";
import { plus } from "../geometry/plane.ts";
import { headOf } from "../path.ts";
import type { ArcTerm, Drawable, Element, Id, Point, QueueUse } from "../types.ts";
import { arcsWithin } from "./arrange.ts";
import { withPaths } from "./paths.ts";
import { mapExpressions, mentionsOf, withField } from "./properties/fields.ts";
import { type NameIndex, type SheetId, sheetOf, usedIds } from "./properties/name-index.ts";

/** What is known by its name, so that a pasted one is the model's own of that name. */
const DEFINITIONS = ["colour", "colour-set", "variable", "queue", "parameter"];

/** An element under the ids that `ids` gives for its own and for those that it refers to. */
export function relinked(element: Element, ids: ReadonlyMap<Id, Id>): Element {
  // The id of a colour of a set starts with the set's.
  const id = (old: Id): Id => ids.get(old) ?? old.replace(/^.*(?=:)/, (set) => ids.get(set) ?? set);
  const coloured = <T extends { readonly colour?: Id }>(each: T): T =>
    each.colour ? { ...each, colour: id(each.colour) } : each;
  const terms = <T extends { readonly terms?: readonly ArcTerm[] }>(each: T): T =>
    each.terms ? { ...each, terms: each.terms.map(coloured) } : each;
  const queue = (use: QueueUse): QueueUse => ("shared" in use ? { shared: id(use.shared) } : use);
  const path = (old: string): string[] => [
    old
      .split("/")
      .map((step) => id(headOf(step)) + step.slice(headOf(step).length))
      .join("/"),
  ];
  const [copy = element] = withPaths(element, path, () => element.id);
  const own = {
    id: id(element.id),
    ...("subnet" in copy && copy.subnet && { subnet: id(copy.subnet) }),
  };
  switch (copy.type) {
    case "place": {
      const queueing = copy.queueing && {
        queueing: { ...copy.queueing, queue: queue(copy.queueing.queue) },
      };
      const domain = copy.domain && { domain: id(copy.domain) };
      return { ...copy, ...own, tokens: copy.tokens.map(coloured), ...queueing, ...domain };
    }
    case "variable":
      return { ...copy, ...own, domain: id(copy.domain) };
    case "transition": {
      const { timing } = copy;
      return {
        ...copy,
        ...own,
        timing:
          timing.kind === "three-phase" && timing.queue
            ? { ...timing, queue: queue(timing.queue) }
            : timing,
      };
    }
    case "arc":
      return { ...terms(copy), ...own };
    case "instance": {
      const array = copy.array && { array: { ...copy.array, links: copy.array.links.map(terms) } };
      return { ...copy, ...own, definition: id(copy.definition), ...array };
    }
    default:
      return { ...copy, ...own };
  }
}

export function shiftedBy(element: Element, by: Point): Element {
  if ("x" in element) return { ...element, ...plus(element, by) };
  return element.type === "arc" && element.bends
    ? { ...element, bends: element.bends.map((bend) => plus(bend, by)) }
    : element;
}

export function movedToSheet(element: Element, sheet: SheetId): Element {
  return withField(element as Drawable, "subnet", sheet);
}

export function contentsOf(draft: DraftView, subnet: Id): Element[] {
  return draft.toModel().elements.filter((element) => sheetOf(element) === subnet);
}

/**
 * Elements of one sheet, put on the top sheet, with the arcs among them and all that they need:
 * subnets, colours and their sets, variables, shared queues and parameters.
 */
export function fragmentOf(index: NameIndex, selected: readonly Drawable[]): Element[] {
  const { draft } = index;
  const nodes = selected.filter(({ type }) => type !== "arc");
  const home = sheetOf(selected[0]);
  const found = new Set<Element>([...nodes, ...arcsWithin(draft, nodes)]);
  for (const element of found) {
    for (const id of usedIds(element)) {
      const used = id === undefined ? undefined : draft.get(id);
      if (used && (DEFINITIONS.includes(used.type) || used.type === "subnet")) found.add(used);
    }
    if (element.type === "colour-set")
      for (const user of index.using(element.id)) if (user.type === "variable") found.add(user);
    if (element.type === "subnet")
      for (const inner of contentsOf(draft, element.id)) found.add(inner);
    for (const { role, name } of mentionsOf(element)) {
      if (role !== "parameter" && role !== "colour") continue;
      const [used] = [sheetOf(element), home, undefined].flatMap((sheet) =>
        index.named(role, sheet, name),
      );
      const others = (["variable", "colour", "colour-set"] as const).flatMap((type) =>
        index.named(type, undefined, name),
      );
      for (const each of used ? [used] : others) found.add(each);
    }
  }
  const subnets = new Set([...found].filter(({ type }) => type === "subnet").map(({ id }) => id));
  return [...found].map((element) =>
    subnets.has(sheetOf(element) ?? "") ? element : movedToSheet(element, undefined),
  );
}

/** Whether an instance of `subnet` on `sheet` would make some subnet hold itself. */
export function wouldRecurse(index: NameIndex, sheet: SheetId, subnet: Id): boolean {
  const around = new Set([sheet]);
  for (const each of around)
    for (const instance of each ? index.using(each) : []) around.add(sheetOf(instance));
  return around.has(subnet);
}

/** `name`, or if that is taken, the first free one with another number at its end. */
export function unusedName(
  name: string,
  isTaken: (name: string) => boolean,
  tried = new Map<string, number>(),
): string {
  const stem = name.replace(/\d+$/, "");
  let candidate = name;
  while (isTaken(candidate)) {
    tried.set(stem, (tried.get(stem) ?? 1) + 1);
    candidate = stem + tried.get(stem);
  }
  return candidate;
}

/**
 * The elements that put a fragment on a sheet. A definition whose name the model
 * has is taken to be that one, and so is a subnet with the same id and name.
 */
export function pasted(
  index: NameIndex,
  fragment: readonly Element[],
  sheet: SheetId,
  by: Point,
): Element[] {
  const { draft } = index;
  const ids = new Map<Id, Id>();
  for (const element of fragment) {
    const { type, id } = element;
    if (type === "subnet" && draft.find(type, id)?.name === element.name) ids.set(id, id);
    if (!DEFINITIONS.includes(type) || !("name" in element) || sheetOf(element)) continue;
    const [known] = [sheet, undefined].flatMap((on) => index.named(element.type, on, element.name));
    if (known) ids.set(id, known.id);
  }
  const fresh = fragment.filter(
    (element) => !ids.has(element.id) && !ids.has(sheetOf(element) ?? ""),
  );
  for (const { id } of fresh) ids.set(id, draft.freshId());

  const names = new Map<string, string>();
  const given = new Set<string>();
  const tried = new Map<string, number>();
  const named = fresh.map((element): Element => {
    const { type } = element;
    const isNode = type === "place" || type === "transition" || type === "instance";
    if (sheetOf(element) || !(isNode || type === "subnet")) return element;
    const isTaken = (name: string): boolean =>
      given.has(type + name) || index.named(type, isNode ? sheet : undefined, name).length > 0;
    const name = unusedName(element.name, isTaken, tried);
    given.add(type + name);
    if (type === "place" || type === "instance") names.set(element.name, name);
    return { ...element, name };
  });
  return named.map((element) => {
    const copy = relinked(element, ids);
    const unlayered =
      "layer" in copy && !draft.find("layer", copy.layer)
        ? withField(copy, "layer", undefined)
        : copy;
    if (sheetOf(element) || !("x" in element || element.type === "arc")) return unlayered;
    const respelt = mapExpressions(unlayered, (source) =>
      renameMentions(source, ({ role, name }) =>
        role === "place"
          ? (names.get(name) ?? name.replace(/^[^.[]+/, (head) => names.get(head) ?? head))
          : name,
      ),
    );
    return movedToSheet(shiftedBy(respelt, by), sheet);
  });
}

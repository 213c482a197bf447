import type { Change, DraftView } from "../../draft.ts";
import { leafOf } from "../../path.ts";
import type { Connection, Element, ElementOf, Id, QueueUse } from "../../types.ts";
import { mentionsOf } from "./fields.ts";

export type NamedElement = Extract<Element, { readonly name: string }>;
export type NamedType = NamedElement["type"];

/** The top sheet is `undefined`. */
export type SheetId = Id | undefined;

export function sheetOf(element: Element): SheetId {
  return "subnet" in element ? element.subnet : undefined;
}

/** Sets of ids by key. Most keys have one id, which is kept bare to spare memory in large nets. */
class IdsByKey {
  private readonly entries = new Map<string, Id | Set<Id>>();

  get(key: string): Id[] {
    const entry = this.entries.get(key) ?? [];
    return typeof entry === "string" ? [entry] : [...entry];
  }

  count(key: string): number {
    const entry = this.entries.get(key);
    return typeof entry === "string" ? 1 : (entry?.size ?? 0);
  }

  keys(): Iterable<string> {
    return this.entries.keys();
  }

  add(key: string, id: Id): void {
    const entry = this.entries.get(key);
    if (entry instanceof Set) entry.add(id);
    else this.entries.set(key, entry === undefined || entry === id ? id : new Set([entry, id]));
  }

  delete(key: string, id: Id): void {
    const entry = this.entries.get(key);
    const isLast = entry instanceof Set ? entry.delete(id) && entry.size === 0 : entry === id;
    if (isLast) this.entries.delete(key);
  }
}

/** The names that a dotted name such as `mesh[0,1].inbox` is made of. */
function wordsOf(name: string): string[] {
  return name.split(/[.[]/);
}

function mentionedWords(element: Element): string[] {
  const overrides = element.type === "instance" ? (element.overrides ?? []) : [];
  return [...overrides, ...mentionsOf(element)].flatMap(({ name }) => wordsOf(name));
}

function sharedIn(use: QueueUse | undefined): Id | undefined {
  return use && "shared" in use ? use.shared : undefined;
}

function linksOf({ terms = [], transition }: Connection): (Id | undefined)[] {
  return terms.flatMap(({ colour, mode }) => [colour, mode && leafOf(transition)]);
}

/** The colours, colour sets, queues, layers and subnets that an element uses, and transitions whose modes it names. */
export function usedIds(element: Element): (Id | undefined)[] {
  switch (element.type) {
    case "place":
      return [
        element.layer,
        element.domain,
        sharedIn(element.queueing?.queue),
        ...element.tokens.map(({ colour }) => colour),
      ];
    case "transition":
      return [
        element.layer,
        element.timing.kind === "three-phase" ? sharedIn(element.timing.queue) : undefined,
      ];
    case "arc":
      return [element.layer, ...linksOf(element)];
    case "instance":
      return [element.layer, element.definition, ...(element.array?.links.flatMap(linksOf) ?? [])];
    case "note":
      return [element.layer];
    case "variable":
      return [element.domain];
    default:
      return [];
  }
}

/**
 * Who has which name and who uses what, kept up change by change, so that checking an expression or
 * renaming costs as much as the elements concerned.
 */
export class NameIndex {
  readonly draft: DraftView;
  private readonly names = new Map<string, IdsByKey>();
  private readonly mentions = new IdsByKey();
  private readonly uses = new IdsByKey();

  constructor(draft: DraftView) {
    this.draft = draft;
    for (const element of draft.toModel().elements) this.enter(element, "add");
  }

  /** Call it after the draft has applied a change, with the change that undoes it. */
  follow(inverse: Change): void {
    const before = inverse.put ?? [];
    for (const element of before) this.enter(element, "delete");
    for (const id of [...before.map(({ id }) => id), ...(inverse.remove ?? [])]) {
      const element = this.draft.get(id);
      if (element) this.enter(element, "add");
    }
  }

  named<T extends NamedType>(type: T, sheet: SheetId, name: string): ElementOf<T>[] {
    return this.table(type, sheet)
      .get(name)
      .flatMap((id) => this.draft.find(type, id) ?? []);
  }

  namesOn(type: NamedType, sheet: SheetId): Iterable<string> {
    return this.table(type, sheet).keys();
  }

  /** The first of `stem1`, `stem2` and so on that is free. */
  freshName(type: NamedType, sheet: SheetId, stem: string): string {
    let number = 1;
    while (this.table(type, sheet).count(stem + number) > 0) number++;
    return stem + number;
  }

  /** Every element whose expressions may mention this name, and possibly a few more. */
  mentioning(name: string): Element[] {
    return this.elements(this.mentions.get(wordsOf(name)[0]));
  }

  /** What uses a colour, shared queue, layer or subnet, or names a mode of a transition. */
  using(id: Id): Element[] {
    return this.elements(this.uses.get(id));
  }

  countUsing(id: Id): number {
    return this.uses.count(id);
  }

  private elements(ids: readonly Id[]): Element[] {
    return ids.flatMap((id) => this.draft.get(id) ?? []);
  }

  private table(type: NamedType, sheet: SheetId): IdsByKey {
    const key = sheet === undefined ? type : `${type}/${sheet}`;
    const table = this.names.get(key) ?? new IdsByKey();
    this.names.set(key, table);
    return table;
  }

  private enter(element: Element, action: "add" | "delete"): void {
    const { id } = element;
    if ("name" in element) this.table(element.type, sheetOf(element))[action](element.name, id);
    for (const word of mentionedWords(element)) this.mentions[action](word, id);
    for (const used of usedIds(element)) if (used) this.uses[action](used, id);
  }
}

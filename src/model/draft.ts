import { headOf } from "./path.ts";
import type { Arc, Element, ElementOf, ElementType, Header, Id, Model } from "./types.ts";

/** What an edit does. Edits are pure functions from a `DraftView` to a change. */
export interface Change {
  /** Elements to add, or to replace by id. */
  readonly put?: readonly Element[];
  /** Applied after `put`. */
  readonly remove?: readonly Id[];
  readonly header?: Header;
}

export type DraftView = Omit<Draft, "apply">;

/**
 * A model under edit. It is indexed and changed in place, so that an edit and its undo cost as
 * much as the change, however large the net.
 */
export class Draft {
  header: Header;
  /** A removed element leaves its key behind, so that undo puts it back in its old position. */
  private readonly elements = new Map<Id, Element | undefined>();
  private readonly byType = new Map<ElementType, Set<Id>>();
  private readonly arcsByNode = new Map<Id, Set<Id>>();
  private lastId = 0;

  constructor(model: Model) {
    this.header = { name: model.name, description: model.description };
    for (const element of model.elements) this.set(element.id, element);
  }

  get(id: Id): Element | undefined {
    return this.elements.get(id);
  }

  /** The element with this id, if it is of this type. */
  find<T extends ElementType>(type: T, id: Id | undefined): ElementOf<T> | undefined {
    const element = id === undefined ? undefined : this.elements.get(id);
    return element?.type === type ? (element as ElementOf<T>) : undefined;
  }

  /** In the model's order. */
  all<T extends ElementType>(type: T): ElementOf<T>[] {
    const found: ElementOf<T>[] = [];
    for (const id of this.byType.get(type) ?? []) {
      const element = this.find(type, id);
      if (element) found.push(element);
    }
    return found;
  }

  /** The arcs on a node's own sheet that end at it, or at a port of it. */
  arcsAt(node: Id): Arc[] {
    return [...(this.arcsByNode.get(node) ?? [])].flatMap((id) => this.find("arc", id) ?? []);
  }

  /** An id that this draft has never held or handed out. */
  freshId(): Id {
    let id: Id;
    do id = `e${++this.lastId}`;
    while (this.elements.has(id));
    return id;
  }

  toModel(): Model {
    const elements = [...this.elements.values()].filter((element) => element !== undefined);
    return { ...this.header, elements };
  }

  /** Returns the change that undoes this one. */
  apply(change: Change): Change {
    const before = new Map<Id, Element | undefined>();
    const replace = (id: Id, element: Element | undefined): void => {
      if (!before.has(id)) before.set(id, this.elements.get(id));
      this.set(id, element);
    };
    for (const element of change.put ?? []) replace(element.id, element);
    for (const id of change.remove ?? []) replace(id, undefined);
    const header = change.header && this.header;
    if (change.header) this.header = change.header;
    return restoring(before, header);
  }

  private set(id: Id, element: Element | undefined): void {
    const old = this.elements.get(id);
    if (old?.type === "arc") for (const end of endsOf(old)) this.arcsByNode.get(end)?.delete(id);
    this.elements.set(id, element);
    if (element) addTo(this.byType, element.type, id);
    if (element?.type === "arc") for (const end of endsOf(element)) addTo(this.arcsByNode, end, id);
  }
}

/** The change that brings elements back to these states, where undefined means absent. */
export function restoring(states: ReadonlyMap<Id, Element | undefined>, header?: Header): Change {
  return {
    put: [...states.values()].filter((element) => element !== undefined),
    remove: [...states.keys()].filter((id) => states.get(id) === undefined),
    header,
  };
}

function endsOf(arc: Arc): Id[] {
  return [headOf(arc.place), headOf(arc.transition)];
}

function addTo<K>(index: Map<K, Set<Id>>, key: K, id: Id): void {
  const ids = index.get(key);
  if (ids) ids.add(id);
  else index.set(key, new Set([id]));
}

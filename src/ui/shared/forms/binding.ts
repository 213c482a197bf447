// Two-way bindings between form fields and the properties of one or more elements.

import { withField } from "../../../model/edits/properties/fields.ts";
import type { Element } from "../../../model/types.ts";
import { currentDraft, edit } from "../state/document.ts";

/** The same part of one or more elements. A form written against it edits many nodes at once. */
export interface Binding<T> {
  readonly all: readonly T[];
  /** One undo step. `what` completes "Change ...". */
  update(what: string, change: (value: T) => T): void;
}

function same(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));
}

export function bindTo<T extends Element>(elements: readonly T[]): Binding<T> {
  const draft = currentDraft();
  return {
    all: elements,
    update(what, change) {
      // A field that commits as it disappears may outlive its elements, or their document.
      if (draft !== currentDraft()) return;
      const put = elements.flatMap(({ id, type }) => {
        const before = draft.find(type, id) as T | undefined;
        const after = before && change(before);
        return after && !same(before, after) ? [after] : [];
      });
      edit(`Change ${what}`, { put });
    },
  };
}

export function bindPart<T, U>(
  binding: Binding<T>,
  get: (whole: T) => U,
  set: (whole: T, part: U) => T,
): Binding<U> {
  return {
    all: binding.all.map(get),
    update: (what, change) => binding.update(what, (whole) => set(whole, change(get(whole)))),
  };
}

export function bindField<T extends object, K extends keyof T>(
  binding: Binding<T>,
  key: K,
): Binding<T[K]> {
  return bindPart(
    binding,
    (whole) => whole[key],
    (whole, part) => withField(whole, key, part),
  );
}

/** The same binding with a narrower type, if every value is of it. */
export function narrowBinding<T, U extends T>(
  binding: Binding<T>,
  is: (value: T) => value is U,
): Binding<U> | undefined {
  const { all } = binding;
  if (!all.every(is)) return undefined;
  return {
    all,
    update: (what, change) => binding.update(what, (value) => (is(value) ? change(value) : value)),
  };
}

export function ifAllDefined<T>(binding: Binding<T | undefined>): Binding<T> | undefined {
  return narrowBinding(binding, (value): value is T => value !== undefined);
}

/** What all the values agree on, or undefined if they differ. */
export function commonValue<T, U>(
  { all }: Pick<Binding<T>, "all">,
  get: (value: T) => U,
): U | undefined {
  const first = get(all[0]);
  return all.every((value) => same(get(value), first)) ? first : undefined;
}

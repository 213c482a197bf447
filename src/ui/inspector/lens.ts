import { withField } from "../../model/edits/properties/fields.ts";
import type { Element } from "../../model/types.ts";
import { currentDraft, edit } from "../state/document.ts";

/** The same part of one or more elements. A form written against it edits many nodes at once. */
export interface Lens<T> {
  readonly all: readonly T[];
  /** One undo step. `what` completes "Change ...". */
  update(what: string, change: (value: T) => T): void;
}

function same(a: unknown, b: unknown): boolean {
  return a === b || (typeof a === "object" && JSON.stringify(a) === JSON.stringify(b));
}

export function lensOn<T extends Element>(elements: readonly T[]): Lens<T> {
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

export function zoom<T, U>(
  lens: Lens<T>,
  get: (whole: T) => U,
  set: (whole: T, part: U) => T,
): Lens<U> {
  return {
    all: lens.all.map(get),
    update: (what, change) => lens.update(what, (whole) => set(whole, change(get(whole)))),
  };
}

export function field<T extends object, K extends keyof T>(lens: Lens<T>, key: K): Lens<T[K]> {
  return zoom(
    lens,
    (whole) => whole[key],
    (whole, part) => withField(whole, key, part),
  );
}

/** The same lens with a narrower type, if every value is of it. */
export function narrow<T, U extends T>(
  lens: Lens<T>,
  is: (value: T) => value is U,
): Lens<U> | undefined {
  const { all } = lens;
  if (!all.every(is)) return undefined;
  return {
    all,
    update: (what, change) => lens.update(what, (value) => (is(value) ? change(value) : value)),
  };
}

export function present<T>(lens: Lens<T | undefined>): Lens<T> | undefined {
  return narrow(lens, (value): value is T => value !== undefined);
}

/** What all the values agree on, or undefined if they differ. */
export function common<T, U>({ all }: Pick<Lens<T>, "all">, get: (value: T) => U): U | undefined {
  const first = get(all[0]);
  return all.every((value) => same(get(value), first)) ? first : undefined;
}

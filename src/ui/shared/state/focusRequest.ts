import { create } from "zustand";
import type { Id } from "../../../model/types.ts";

export type FocusedField = "name" | "value";

/** The element whose row in a list should take the focus. The row clears this once it has. */
export const useFocusRequest = create<{ readonly id?: Id; readonly field?: FocusedField }>(
  () => ({}),
);

export function requestFocus(id: Id | undefined, field?: FocusedField): void {
  useFocusRequest.setState({ id, field });
}

/** Gives the keys to the canvas. */
export function focusCanvas(): void {
  document.querySelector<HTMLElement>(".surface")?.focus({ preventScroll: true });
}

/** The position in a list of the element that should take the focus, or -1. */
export function useFocusRequestIndex(elements: readonly { readonly id: Id }[]): number {
  return useFocusRequest((state) => elements.findIndex(({ id }) => id === state.id));
}

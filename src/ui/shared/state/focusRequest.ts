import { create } from "zustand";
import type { Id } from "../../../model/types.ts";

/** The element whose row in a list should take the focus. The row clears this once it has. */
export const useFocusRequest = create<{ readonly id: Id | undefined }>(() => ({ id: undefined }));

export function requestFocus(id: Id | undefined): void {
  useFocusRequest.setState({ id });
}

/** The position in a list of the element that should take the focus, or -1. */
export function useFocusRequestIndex(elements: readonly { readonly id: Id }[]): number {
  return useFocusRequest((state) => elements.findIndex(({ id }) => id === state.id));
}

import { create } from "zustand";
import type { Id } from "../../model/types.ts";

/** An element that lives in a list and not on the canvas. Its row takes the focus, then clears this. */
export const useSpotlight = create<{ readonly id: Id | undefined }>(() => ({ id: undefined }));

export function spotlight(id: Id | undefined): void {
  useSpotlight.setState({ id });
}

/** The position in a list of the element that is sought, or -1. */
export function useSought(elements: readonly { readonly id: Id }[]): number {
  return useSpotlight((state) => elements.findIndex(({ id }) => id === state.id));
}

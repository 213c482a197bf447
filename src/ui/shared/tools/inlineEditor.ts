import { create } from "zustand";
import type { Id } from "../../../model/types.ts";

/** The element that is being edited on the canvas, and whether its name or its first value has the focus. */
export const useInlineEditor = create<{ readonly id?: Id; readonly field?: "name" | "value" }>(
  () => ({}),
);

export function editInPlace(id: Id | undefined, field?: "name" | "value"): void {
  useInlineEditor.setState({ id, field });
}

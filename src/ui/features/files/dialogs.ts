// Which file dialog is open, and the question asked before unsaved changes are lost.

import { create } from "zustand";
import type { Problem } from "../../../model/problem.ts";
import { useAutosave } from "./autosave.ts";
import type { ImportRequest } from "./importRequest.ts";

export type FileDialog =
  | { readonly kind: "examples" | "recent" | "export" | "share" | "unfold" }
  | {
      readonly kind: "pages";
      readonly importRequest: ImportRequest;
      readonly pages: readonly string[];
      readonly refusal?: string;
    }
  | { readonly kind: "companion"; readonly importRequest: ImportRequest; readonly missing: string }
  | { readonly kind: "reading"; readonly name: string; readonly size: number; cancel(): void }
  | {
      readonly kind: "report";
      readonly title: string;
      readonly problems: readonly Problem[];
      readonly opened: boolean;
    }
  | { readonly kind: "at-risk"; proceed(): void };

export const useFileDialog = create<{ readonly dialog?: FileDialog }>(() => ({}));

export function showDialog(dialog: FileDialog): void {
  useFileDialog.setState({ dialog });
}

export function closeDialog(): void {
  useFileDialog.setState({ dialog: undefined });
}

/** Autosave makes it safe to replace the document without asking, unless autosave is failing. */
export function confirmIfUnsaved(proceed: () => void): void {
  if (
    document.activeElement instanceof HTMLInputElement ||
    document.activeElement instanceof HTMLTextAreaElement
  )
    document.activeElement.blur();
  closeDialog();
  if (useAutosave.getState().atRisk) showDialog({ kind: "at-risk", proceed });
  else proceed();
}

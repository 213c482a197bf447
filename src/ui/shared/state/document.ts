// The open model, the `edit` function that every change goes through, and undo and redo.

import { create } from "zustand";
import { type Change, Draft, type DraftView, restoring } from "../../../model/draft.ts";
import type { Element, Header, Id, Model } from "../../../model/types.ts";

export interface HistoryStep {
  readonly label: string;
  readonly change: Change;
}

interface DocumentState {
  /** The same object until another model is opened. Watch `revision` to follow its contents. */
  readonly draft: DraftView;
  readonly revision: number;
  readonly undoSteps: readonly HistoryStep[];
  readonly redoSteps: readonly HistoryStep[];
}

/** `inverse` holds the elements as they were. */
export type DocumentEvent =
  | { readonly kind: "opened" }
  | { readonly kind: "changed"; readonly change: Change; readonly inverse: Change };

const UNDO_DEPTH = 1000;

let draft = new Draft({ name: "Untitled", description: "", elements: [] });
let json: string | undefined;
const guards = new Set<(change: Change) => boolean>();
const listeners = new Set<(event: DocumentEvent) => void>();

export const useDocument = create<DocumentState>(() => ({
  draft,
  revision: 0,
  undoSteps: [],
  redoSteps: [],
}));

/** The open document, for code outside React. */
export function currentDraft(): DraftView {
  return draft;
}

/** The open document; the component renders again after every change. */
export function useDraft(): DraftView {
  useDocument((state) => state.revision);
  return draft;
}

/** The whole document as text, for workers and storage. It is made at most once per revision. */
export function documentJson(): string {
  json ??= JSON.stringify(draft.toModel());
  return json;
}

/** For indexes that follow the document change by change. They are told before React is. */
export function onDocumentEvent(listener: (event: DocumentEvent) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function publish(
  event: DocumentEvent,
  undoSteps: readonly HistoryStep[],
  redoSteps: readonly HistoryStep[],
): void {
  json = undefined;
  for (const listener of listeners) {
    // One that fails must not keep the change from the others, or from the undo history.
    try {
      listener(event);
    } catch (error) {
      reportError(error);
    }
  }
  useDocument.setState(({ revision }) => ({ draft, revision: revision + 1, undoSteps, redoSteps }));
}

export function openModel(model: Model): void {
  draft = new Draft(model);
  publish({ kind: "opened" }, [], []);
}

/** Every edit goes through here. Each call is one undo step. */
export function edit(label: string, change: Change): void {
  if (!change.put?.length && !change.remove?.length && !change.header) return;
  const inverse = draft.apply(change);
  const earlier = useDocument.getState().undoSteps.slice(1 - UNDO_DEPTH);
  publish({ kind: "changed", change, inverse }, [...earlier, { label, change: inverse }], []);
}

/** Makes the edits of `action` one undo step, under the label of the first. */
export function inOneStep(action: () => void): void {
  const last = useDocument.getState().undoSteps.at(-1);
  action();
  mergeStepsSince(last);
}

/** Makes the undo steps after `last` one. */
export function mergeStepsSince(last: HistoryStep | undefined): void {
  const { undoSteps } = useDocument.getState();
  const first = last ? undoSteps.lastIndexOf(last) + 1 : 0;
  if (undoSteps.length - first < 2) return;
  const before = new Map<Id, Element | undefined>();
  let header: Header | undefined;
  for (const { change } of undoSteps.slice(first).reverse()) {
    for (const element of change.put ?? []) before.set(element.id, element);
    for (const id of change.remove ?? []) before.set(id, undefined);
    header = change.header ?? header;
  }
  const step = { label: undoSteps[first].label, change: restoring(before, header) };
  useDocument.setState({ undoSteps: [...undoSteps.slice(0, first), step] });
}

/** Lets something refuse a step of undo or redo, until the returned function is called. */
export function guardHistory(allows: (change: Change) => boolean): () => void {
  guards.add(allows);
  return () => guards.delete(allows);
}

export function undo(): void {
  moveInHistory("back");
}

export function redo(): void {
  moveInHistory("forward");
}

function moveInHistory(direction: "back" | "forward"): void {
  const { undoSteps, redoSteps } = useDocument.getState();
  const [from, to] = direction === "back" ? [undoSteps, redoSteps] : [redoSteps, undoSteps];
  const step = from.at(-1);
  if (!step || ![...guards].every((allows) => allows(step.change))) return;
  const inverse = draft.apply(step.change);
  const event: DocumentEvent = { kind: "changed", change: step.change, inverse };
  const [shorter, longer] = [from.slice(0, -1), [...to, { label: step.label, change: inverse }]];
  if (direction === "back") publish(event, shorter, longer);
  else publish(event, longer, shorter);
}

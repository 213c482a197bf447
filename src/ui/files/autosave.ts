import { create } from "zustand";
import type { Change } from "../../model/draft.ts";
import { messageOf } from "../../model/problem.ts";
import type { Model } from "../../model/types.ts";
import { currentDraft, documentJson, onDocumentEvent, openModel } from "../state/document.ts";
import { dismiss, notify } from "../widgets/notices.ts";
import { claim, type Release } from "./claims.ts";
import { saveFile } from "./save.ts";
import { append, discard, type Entry, listStored, STORE_VERSION, type Stored } from "./store.ts";
import { rememberSource, type Source } from "./tab.ts";

interface AutosaveState {
  /** `untouched` is a model that can be had again and needs no storing yet. */
  readonly status: "untouched" | "saving" | "saved" | "failed";
  /** Of the stored document that this tab writes to. */
  readonly id: string | undefined;
  /** Whether there are edits that only this page holds. */
  readonly atRisk: boolean;
}

export const useAutosave = create<AutosaveState>(() => ({
  status: "untouched",
  id: undefined,
  atRisk: false,
}));

const NOTICE = "autosave";
const RETRY_MS = 3000;
/** In characters. A journal is folded into its model once it is this long, and twice the model. */
const SHORTEST_FOLDED = 500_000;
const UNEDITED_KEPT = 8;

function randomId(): string {
  return Array.from(crypto.getRandomValues(new Uint32Array(3)), (word) => word.toString(36)).join(
    "-",
  );
}

function causeOf(error: unknown): string {
  const isFull = error instanceof Error && error.name === "QuotaExceededError";
  return isFull
    ? "This browser's storage is full."
    : `This browser's storage is not available (${messageOf(error)}).`;
}

/** Writes one document's edits as they happen, each at the cost of the edit and not of the net. */
class Journal {
  private readonly id: string;
  private release: Promise<Release | undefined> | undefined;
  private sequence = 0;
  /** How many more characters of changes may follow the stored model. */
  private room = 0;
  private writes = 0;
  private edited = false;
  private failing = false;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(resumed?: { readonly stored: Stored; readonly release: Release }) {
    this.id = resumed?.stored.summary.id ?? randomId();
    if (!resumed) return;
    const { entries, summary, whole } = resumed.stored;
    this.release = Promise.resolve(resumed.release);
    this.sequence = entries[0].sequence + entries.length;
    this.edited = summary.edited;
    for (const entry of whole ? entries : []) this.account(entry);
  }

  record(change: Change): void {
    this.edited = true;
    if (this.failing) {
      useAutosave.setState({ atRisk: true });
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.writeModel(), RETRY_MS);
      return;
    }
    const json = JSON.stringify(change);
    if (json.length > this.room) this.writeModel();
    else void this.write("change", json);
  }

  writeModel(): void {
    this.release ??= claim(this.id);
    rememberSource({ kind: "stored", key: this.id });
    void this.write("model", documentJson());
  }

  close(): void {
    clearTimeout(this.retry);
    void this.release?.then((release) => release?.());
  }

  private account({ kind, json }: Entry): void {
    this.room =
      kind === "model" ? Math.max(SHORTEST_FOLDED, 2 * json.length) : this.room - json.length;
  }

  private async write(kind: Entry["kind"], json: string): Promise<void> {
    const { id, edited } = this;
    const { name } = currentDraft().header;
    const entry = { id, sequence: this.sequence++, kind, json };
    this.account(entry);
    this.writes++;
    if (kind === "model") this.failing = false;
    useAutosave.setState({ status: "saving", id });
    try {
      await append({ version: STORE_VERSION, id, name, savedAt: Date.now(), edited }, entry);
      if (this.writes > 1 || this.failing || journal !== this) return;
      useAutosave.setState({ status: "saved", atRisk: false });
      dismiss(NOTICE);
    } catch (error) {
      this.failing = true;
      const isOpen = journal === this;
      if (isOpen) useAutosave.setState({ status: "failed", atRisk: edited });
      const message = `${causeOf(error)} Changes to ${name} ${isOpen ? "are not being kept" : "were not all kept"}.`;
      notify({
        key: NOTICE,
        tone: "error",
        message,
        action: isOpen ? { label: "Download", run: saveFile } : undefined,
      });
    } finally {
      this.writes--;
    }
  }
}

let journal: Journal | undefined;
/** Set for the moment of opening, by those who know that the model needs no storing. */
let expected: Journal | undefined;

function show(model: Model, source: Source, next: Journal): void {
  expected = next;
  openModel(model);
  rememberSource(source);
}

/** Opens a model that can be had again from its source. The first edit stores a copy. */
export function openUnstored(model: Model, source: Source): void {
  show(model, source, new Journal());
}

/** Opens a stored document that this tab has claimed, and goes on with its journal. */
export function resume(stored: Stored, release: Release): void {
  const { id } = stored.summary;
  show(stored.model, { kind: "stored", key: id }, new Journal({ stored, release }));
  useAutosave.setState({ status: "saved", id });
}

/** False if another tab has it open. */
export async function discardUnlessOpen(id: string): Promise<boolean> {
  const release = await claim(id);
  if (!release && navigator.locks) return false;
  await discard(id).finally(release);
  return true;
}

/** Files that were only looked at still exist as files, so the older copies can go. */
async function prune(): Promise<void> {
  const unedited = (await listStored()).filter(({ edited }) => !edited);
  for (const { id } of unedited.slice(UNEDITED_KEPT)) await discardUnlessOpen(id);
}

export function startAutosave(): void {
  onDocumentEvent((event) => {
    if (event.kind === "changed") return journal?.record(event.change);
    journal?.close();
    journal = expected ?? new Journal();
    useAutosave.setState(useAutosave.getInitialState());
    dismiss(NOTICE);
    if (!expected) {
      journal.writeModel();
      // A store that fails is reported by the write.
      prune().catch(() => undefined);
    }
    expected = undefined;
  });
  window.addEventListener("beforeunload", (event) => {
    const { status, atRisk } = useAutosave.getState();
    // Leaving a field commits what was typed into it.
    if (document.activeElement instanceof HTMLElement) document.activeElement.blur();
    if (atRisk || status === "saving") event.preventDefault();
  });
}

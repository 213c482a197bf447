import { create } from "zustand";
import { versionFor } from "../../../formats/native/version.ts";
import type { Change } from "../../../model/draft.ts";
import { messageOf } from "../../../model/problem.ts";
import type { Model } from "../../../model/types.ts";
import { saveFile } from "../../shared/files/download.ts";
import {
  currentDraft,
  documentJson,
  onDocumentEvent,
  openModel,
} from "../../shared/state/document.ts";
import { dismiss, notify } from "../../shared/widgets/notices.ts";
import { lockDocument, type ReleaseLock } from "./documentLock.ts";
import { beginHistoryEntry, type DocumentSource, rememberSource } from "./documentSource.ts";
import { askToPersist } from "./persistence.ts";
import {
  appendEntry,
  deleteStored,
  type JournalEntry,
  listStored,
  type StoredDocument,
  whenCleared,
} from "./storage.ts";

interface AutosaveState {
  /** `untouched` is an unedited example, link or blank model, which need not be stored yet. */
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
/** In characters. A journal is compacted once it is this long, and twice as long as its model. */
const MIN_COMPACTION_LENGTH = 500_000;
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
  private release: Promise<ReleaseLock | undefined> | undefined;
  private sequence = 0;
  /** How many more characters of changes may follow the stored model. */
  private room = 0;
  private version = 1;
  private writes = 0;
  private edited = false;
  private failing = false;
  private retry: ReturnType<typeof setTimeout> | undefined;

  constructor(resumed?: { readonly stored: StoredDocument; readonly release: ReleaseLock }) {
    this.id = resumed?.stored.summary.id ?? randomId();
    if (!resumed) return;
    const { entries, summary, whole } = resumed.stored;
    this.release = Promise.resolve(resumed.release);
    this.sequence = entries[0].sequence + entries.length;
    this.edited = summary.edited;
    this.version = summary.version;
    for (const entry of whole ? entries : []) this.account(entry);
  }

  record(change: Change): void {
    if (!this.edited) void askToPersist();
    this.edited = true;
    if (this.failing) {
      useAutosave.setState({ atRisk: true });
      clearTimeout(this.retry);
      this.retry = setTimeout(() => this.writeModel(), RETRY_MS);
      return;
    }
    this.version = Math.max(this.version, versionFor(change.put ?? []));
    const json = JSON.stringify(change);
    if (json.length > this.room) this.writeModel();
    else void this.write("change", json);
  }

  writeModel(): void {
    this.release ??= lockDocument(this.id);
    rememberSource({ kind: "stored", key: this.id });
    const draft = currentDraft();
    this.version = versionFor([
      ...draft.all("probe"),
      ...draft.all("property"),
      ...draft.all("experiment"),
    ]);
    void this.write("model", documentJson());
  }

  close(): void {
    clearTimeout(this.retry);
    void this.release?.then((release) => release?.());
  }

  private account({ kind, json }: JournalEntry): void {
    this.room =
      kind === "model" ? Math.max(MIN_COMPACTION_LENGTH, 2 * json.length) : this.room - json.length;
  }

  private async write(kind: JournalEntry["kind"], json: string): Promise<void> {
    const { id, edited, version } = this;
    const { name } = currentDraft().header;
    const entry = { id, sequence: this.sequence++, kind, json };
    this.account(entry);
    this.writes++;
    if (kind === "model") this.failing = false;
    useAutosave.setState({ status: "saving", id });
    try {
      const hasBase = await appendEntry({ version, id, name, savedAt: Date.now(), edited }, entry);
      if (!hasBase && journal === this) this.writeModel();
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
/** The journal for the model being opened, if that model need not be stored first. */
let expected: Journal | undefined;

function show(model: Model, source: DocumentSource, next: Journal): void {
  expected = next;
  openModel(model);
  rememberSource(source);
}

/** Opens a model that can be reloaded from its source. The first edit stores a copy. */
export function openUnstored(model: Model, source: DocumentSource): void {
  show(model, source, new Journal());
}

/** Opens a stored document whose lock this tab holds, and appends to its journal. */
export function openWithJournal(stored: StoredDocument, release: ReleaseLock): void {
  const { id } = stored.summary;
  show(stored.model, { kind: "stored", key: id }, new Journal({ stored, release }));
  useAutosave.setState({ status: "saved", id });
}

/** False if another tab has it open. */
export async function deleteUnlessOpen(id: string): Promise<boolean> {
  const release = await lockDocument(id);
  if (!release && navigator.locks) return false;
  await deleteStored(id).finally(release);
  return true;
}

/** Files that were only looked at still exist as files, so the older copies can go. */
async function prune(): Promise<void> {
  const unedited = (await listStored()).filter(({ edited }) => !edited);
  for (const { id } of unedited.slice(UNEDITED_KEPT)) await deleteUnlessOpen(id);
}

export function startAutosave(): void {
  whenCleared(() => useAutosave.getState().id !== undefined && journal?.writeModel());
  onDocumentEvent((event) => {
    if (event.kind === "changed") return journal?.record(event.change);
    beginHistoryEntry();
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

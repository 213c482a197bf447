// The autosaved documents in IndexedDB.

import { VERSIONS } from "../../../formats/native/version.ts";
import { Draft } from "../../../model/draft.ts";
import type { Model } from "../../../model/types.ts";

/** Of the database's layout. */
const STORE_VERSION = 1;

/** What the list of recent models shows. */
export interface StoredSummary {
  /** Of the native format: the oldest that can hold all that the journal has held. */
  readonly version: number;
  readonly id: string;
  readonly name: string;
  /** Milliseconds since 1970. */
  readonly savedAt: number;
  /** False for a file that has only been opened. */
  readonly edited: boolean;
}

/** A document is stored as a journal: the whole model as JSON, then one change as JSON per edit. */
export interface JournalEntry {
  readonly id: string;
  readonly sequence: number;
  readonly kind: "model" | "change";
  readonly json: string;
}

export interface StoredDocument {
  readonly summary: StoredSummary;
  readonly model: Model;
  readonly entries: readonly JournalEntry[];
  /** False if a write was lost, so that the entries after it had to be left out. */
  readonly whole: boolean;
}

const SUMMARIES = "summaries";
const JOURNAL = "journal";
const OPEN_TIMEOUT_MS = 5000;

let connection: Promise<IDBDatabase> | undefined;
let onCleared: (() => void) | undefined;

/** The browser closes the database when it clears the site's data. */
export function whenCleared(listener: () => void): void {
  onCleared = listener;
}

function connect(): Promise<IDBDatabase> {
  const forget = (): void => {
    connection = undefined;
  };
  connection ??= new Promise<IDBDatabase>((resolve, reject) => {
    const request = indexedDB.open("petriloom", STORE_VERSION);
    setTimeout(() => reject(new Error("The storage does not answer.")), OPEN_TIMEOUT_MS);
    request.onupgradeneeded = () => {
      request.result.createObjectStore(SUMMARIES, { keyPath: "id" });
      request.result.createObjectStore(JOURNAL, { keyPath: ["id", "sequence"] });
    };
    request.onerror = () => reject(request.error);
    request.onsuccess = () => {
      const database = request.result;
      database.onclose = () => {
        forget();
        onCleared?.();
      };
      database.onversionchange = () => {
        database.close();
        forget();
      };
      resolve(database);
    };
  });
  connection.catch(forget);
  return connection;
}

/** All of `work` happens or none of it. What it returns can be read once the promise resolves. */
async function transact<T>(
  mode: IDBTransactionMode,
  work: (summaries: IDBObjectStore, journal: IDBObjectStore) => T,
): Promise<T> {
  const transaction = (await connect()).transaction([SUMMARIES, JOURNAL], mode);
  return new Promise((resolve, reject) => {
    transaction.onabort = () => reject(transaction.error ?? new Error("The storage gave up."));
    try {
      const result = work(transaction.objectStore(SUMMARIES), transaction.objectStore(JOURNAL));
      transaction.oncomplete = () => resolve(result);
      // Left to itself it would commit in a later task, which a reload can cut off.
      transaction.commit();
    } catch (error) {
      reject(error);
      transaction.abort();
    }
  });
}

function entriesOf(id: string): IDBKeyRange {
  return IDBKeyRange.bound([id, 0], [id, Infinity]);
}

/** A whole model replaces the journal so far. False if the entries before a change are gone, as after clearing the site's data. */
export async function appendEntry(summary: StoredSummary, entry: JournalEntry): Promise<boolean> {
  const before = await transact("readwrite", (summaries, journal) => {
    if (entry.kind === "model") journal.delete(entriesOf(entry.id));
    journal.put(entry);
    summaries.put(summary);
    return journal.getKey([entry.id, entry.sequence - 1]);
  });
  return entry.kind === "model" || before.result !== undefined;
}

export function deleteStored(id: string): Promise<void> {
  return transact("readwrite", (summaries, journal) => {
    journal.delete(entriesOf(id));
    summaries.delete(id);
  });
}

/** The latest first. */
export async function listStored(): Promise<StoredSummary[]> {
  const request: IDBRequest<StoredSummary[]> = await transact("readonly", (summaries) =>
    summaries.getAll(),
  );
  return request.result.sort((a, b) => b.savedAt - a.savedAt);
}

/** Undefined if there is none, or if its model has more characters than `longest`. */
export async function loadStored(
  id: string,
  longest = Infinity,
): Promise<StoredDocument | undefined> {
  const requests = await transact("readonly", (summaries, journal) => [
    summaries.get(id),
    journal.getAll(entriesOf(id)),
  ]);
  const summary: StoredSummary | undefined = requests[0].result;
  const entries: JournalEntry[] = requests[1].result;
  return summary && !(entries[0]?.json.length > longest) ? replay(summary, entries) : undefined;
}

export function replay(summary: StoredSummary, all: readonly JournalEntry[]): StoredDocument {
  if (!VERSIONS.some((version) => version === summary.version))
    throw new Error(`${summary.name} was stored by another version of Petriloom.`);
  const entries = all.filter(({ sequence }, index) => sequence === all[0].sequence + index);
  const [first, ...changes] = entries;
  const damaged = `The stored copy of ${summary.name} is damaged.`;
  if (first?.kind !== "model") throw new Error(damaged);
  try {
    const draft = new Draft(JSON.parse(first.json));
    for (const { json } of changes) draft.apply(JSON.parse(json));
    return { summary, model: draft.toModel(), entries, whole: entries.length === all.length };
  } catch (cause) {
    throw new Error(damaged, { cause });
  }
}

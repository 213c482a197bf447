import { createStore, get, keys, promisifyRequest } from "idb-keyval";
import type { Update } from "../../../experiment/replications/watcher.ts";
import type { Study } from "../../../experiment/run.ts";
import { isReplicated } from "../../../experiment/settings/settings.ts";
import { fingerprintOf, writeCheckpoint } from "../../../experiment/storage/checkpoint.ts";
import type { Stored } from "../../../experiment/storage/envelope.ts";
import type { Model } from "../../../model/types.ts";

/**
 * The checkpoints of the latest few models, each under its model's fingerprint. A value may hold only
 * about 127 MB, so attachments lie in pieces under [fingerprint, attachment, offset]. The points of
 * the run's chart lie under [fingerprint, HISTORY, position], so that each is written once.
 */
const store = createStore("petriloom checkpoints", "checkpoints");
const HISTORY = "history, version 1";
const MOST_KEPT = 4;
const LONGEST_INLINE = 2048;
const PIECE = 2 ** 22;

/** How far the run of a checkpoint has come. */
export interface CheckpointPosition {
  /** 1 for a run that came to its end. */
  readonly progress: number;
  /** As in `Progress`. */
  readonly position?: number;
  readonly isReplicated?: boolean;
}

interface CheckpointRecord extends CheckpointPosition {
  readonly text: string;
  /** Of its attachments. */
  readonly lengths?: readonly number[];
  readonly savedAt: number;
}

function piecesOf(key: string, first: number, last: number): IDBKeyRange {
  return IDBKeyRange.bound([key, first], [key, last, Infinity]);
}

function historyOf(key: string): IDBKeyRange {
  return IDBKeyRange.bound([key, HISTORY], [key, HISTORY, Infinity]);
}

function recordOf(key: string): Promise<CheckpointRecord | undefined> {
  return get<CheckpointRecord>(key, store).catch(() => undefined);
}

/** How far the model's checkpoint has come, if it has one. */
export async function checkpointPosition(model: Model): Promise<CheckpointPosition | undefined> {
  const record = await recordOf(fingerprintOf(model));
  return (
    record && {
      progress: record.progress,
      position: record.position,
      isReplicated: record.isReplicated,
    }
  );
}

/** A missing piece leaves zeros, which fail the attachment's checksum. */
export async function loadCheckpoint(model: Model): Promise<Stored | undefined> {
  const key = fingerprintOf(model);
  const record = await recordOf(key);
  if (!record) return undefined;
  const attachments = (record.lengths ?? []).map((length) => new Float64Array(length));
  for (const [index, array] of attachments.entries())
    for (let at = 0; at < array.length; at += PIECE) {
      const piece = await get<Float64Array>([key, index, at], store);
      array.set(piece?.subarray(0, array.length - at) ?? [], at);
    }
  return { text: record.text, attachments };
}

/** In one transaction, so that a failure leaves the checkpoint before. */
function change(work: (objects: IDBObjectStore) => void): Promise<unknown> {
  return store("readwrite", (objects) => {
    try {
      work(objects);
    } catch (error) {
      objects.transaction.abort();
      throw error;
    }
    return promisifyRequest(objects.transaction);
  });
}

/** Oldest first. */
export function loadHistory(model: Model): Promise<Update[]> {
  return store("readonly", (objects) =>
    promisifyRequest<Update[]>(objects.getAll(historyOf(fingerprintOf(model)))),
  );
}

async function dropOldest(): Promise<void> {
  const all = (await keys(store)).filter((each) => typeof each === "string");
  if (all.length <= MOST_KEPT) return;
  const times = await Promise.all(all.map(async (each) => (await recordOf(each))?.savedAt ?? 0));
  const key = all[times.indexOf(Math.min(...times))];
  await change((objects) => {
    for (const part of [key, piecesOf(key, 0, Infinity), historyOf(key)]) objects.delete(part);
  });
}

/** Stores the checkpoints of one run. What the last one held already is not written again. */
export class CheckpointWriter {
  private last:
    | { savedAt: number; attachments: readonly Float64Array[]; history: readonly Update[] }
    | undefined;

  async save(study: Study, history: readonly Update[]): Promise<void> {
    const key = fingerprintOf(study.model);
    const { text, attachments = [] } = writeCheckpoint(study, LONGEST_INLINE);
    const { progress = 0, position } = history.at(-1) ?? {};
    const record: CheckpointRecord = {
      text,
      lengths: attachments.map(({ length }) => length),
      progress,
      position,
      isReplicated: isReplicated(study.settings),
      savedAt: Date.now(),
    };
    await change((objects) => {
      const found = objects.get(key);
      found.onsuccess = () => {
        // Another tab may have stored a run of the same net since.
        const last = found.result?.savedAt === this.last?.savedAt ? this.last : undefined;
        objects.put(record, key);
        objects.delete(piecesOf(key, attachments.length, Infinity));
        for (const [index, array] of attachments.entries()) {
          if (array === last?.attachments[index]) continue;
          objects.delete(piecesOf(key, index, index));
          for (let at = 0; at < array.length; at += PIECE)
            objects.put(array.slice(at, at + PIECE), [key, index, at]);
        }
        if (!last) objects.delete(historyOf(key));
        for (const update of last?.history ?? [])
          if (!history.includes(update)) objects.delete([key, HISTORY, update.position]);
        for (const update of history)
          if (!last?.history.includes(update)) objects.put(update, [key, HISTORY, update.position]);
      };
    });
    this.last = { savedAt: record.savedAt, attachments, history };
    await dropOldest();
  }
}

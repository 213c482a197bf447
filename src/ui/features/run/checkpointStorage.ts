import { createStore, get, keys, promisifyRequest } from "idb-keyval";
import type { Study } from "../../../experiment/run.ts";
import { fingerprintOf, writeCheckpoint } from "../../../experiment/storage/checkpoint.ts";
import type { Stored } from "../../../experiment/storage/envelope.ts";
import type { Model } from "../../../model/types.ts";

/**
 * The checkpoints of the latest few models, each under its model's fingerprint. A value may hold only
 * about 127 MB, so attachments lie in pieces under [fingerprint, attachment, offset].
 */
const store = createStore("petriloom checkpoints", "checkpoints");
const MOST_KEPT = 4;
const PIECE = 2 ** 22;

interface CheckpointRecord {
  readonly text: string;
  /** Of its attachments. */
  readonly lengths?: readonly number[];
  /** 1 for a run that came to its end. */
  readonly progress: number;
  readonly savedAt: number;
}

function piecesOf(key: string): IDBKeyRange {
  return IDBKeyRange.bound([key], [key, Infinity]);
}

function recordOf(key: string): Promise<CheckpointRecord | undefined> {
  return get<CheckpointRecord>(key, store).catch(() => undefined);
}

/** How far the model's checkpoint has come, if it has one. */
export async function checkpointProgress(model: Model): Promise<number | undefined> {
  return (await recordOf(fingerprintOf(model)))?.progress;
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
function replace(key: string, put?: (objects: IDBObjectStore) => void): Promise<unknown> {
  return store("readwrite", (objects) => {
    try {
      objects.delete(key);
      objects.delete(piecesOf(key));
      put?.(objects);
    } catch (error) {
      objects.transaction.abort();
      throw error;
    }
    return promisifyRequest(objects.transaction);
  });
}

export async function saveCheckpoint(study: Study, progress: number): Promise<void> {
  const key = fingerprintOf(study.model);
  const { text, attachments = [] } = writeCheckpoint(study);
  const lengths = attachments.map(({ length }) => length);
  await replace(key, (objects) => {
    objects.put({ text, lengths, progress, savedAt: Date.now() } satisfies CheckpointRecord, key);
    for (const [index, array] of attachments.entries())
      for (let at = 0; at < array.length; at += PIECE)
        objects.put(array.slice(at, at + PIECE), [key, index, at]);
  });
  const all = (await keys(store)).filter((each) => typeof each === "string");
  if (all.length <= MOST_KEPT) return;
  const times = await Promise.all(all.map(async (each) => (await recordOf(each))?.savedAt ?? 0));
  await replace(all[times.indexOf(Math.min(...times))]);
}

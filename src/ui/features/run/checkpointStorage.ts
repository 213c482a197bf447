import { createStore, del, get, keys, set } from "idb-keyval";
import type { Study } from "../../../experiment/run.ts";
import { fingerprintOf, writeCheckpoint } from "../../../experiment/storage/checkpoint.ts";
import type { Stored } from "../../../experiment/storage/envelope.ts";
import type { Model } from "../../../model/types.ts";

/** The checkpoints of the latest few models, each under its model's fingerprint. */
const store = createStore("petriloom checkpoints", "checkpoints");
const MOST_KEPT = 4;

export interface StoredCheckpoint extends Stored {
  /** 1 for a run that came to its end. */
  readonly progress: number;
  readonly savedAt: number;
}

export function loadCheckpoint(model: Model): Promise<StoredCheckpoint | undefined> {
  return get<StoredCheckpoint>(fingerprintOf(model), store).catch(() => undefined);
}

export async function saveCheckpoint(study: Study, progress: number): Promise<void> {
  await set(
    fingerprintOf(study.model),
    { ...writeCheckpoint(study), progress, savedAt: Date.now() } satisfies StoredCheckpoint,
    store,
  );
  const all = await keys(store);
  if (all.length <= MOST_KEPT) return;
  const times = await Promise.all(
    all.map(async (key) => (await get<StoredCheckpoint>(key, store))?.savedAt ?? 0),
  );
  await del(all[times.indexOf(Math.min(...times))], store);
}

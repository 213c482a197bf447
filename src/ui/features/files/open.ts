// Opens a blank, example, stored or linked model, and picks the one to show at the start.

import { webShop } from "../../../examples/web-shop.ts";
import { messageOf } from "../../../model/problem.ts";
import { showMode } from "../../shared/state/layout.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { GAME_KINDS, useGameSettings } from "../play/store.ts";
import { skipFirstCheck } from "../problems/checker.ts";
import { openUnstored, openWithJournal, useAutosave } from "./autosave.ts";
import { confirmIfUnsaved } from "./dialogs.ts";
import { lockDocument, type ReleaseLock } from "./documentLock.ts";
import { type DocumentSource, hasLink, inPresentEntry, recallSource } from "./documentSource.ts";
import { linkedModel } from "./linkedModel.ts";
import { listStored, loadStored } from "./storage.ts";

const FIRST_EXAMPLE = "web-shop";
/** After a reload, the page before may hold on to its lock for a moment. */
const LOCK_WAIT_MS = 1000;

export function openBlank(): void {
  openUnstored({ name: "Untitled", description: "", elements: [] }, { kind: "blank", key: "" });
}

/** False, with a message, if there is none of this name. */
export async function openExample(name: string): Promise<boolean> {
  // The first visit loads no other.
  const { EXAMPLES } =
    name === FIRST_EXAMPLE
      ? { EXAMPLES: [{ name, build: webShop }] }
      : await import("../../../examples/index.ts");
  const example = EXAMPLES.find((each) => each.name === name);
  if (example) {
    openUnstored(example.build(), { kind: "example", key: name });
    skipFirstCheck();
  } else
    notify({
      tone: "error",
      message: `There is no example named "${name}". The examples are ${EXAMPLES.map((each) => each.name).join(", ")}.`,
    });
  return example !== undefined;
}

/** Without the lock it opens as a copy, so that two tabs never write to one document. */
async function restore(id: string, release: ReleaseLock | undefined): Promise<boolean> {
  try {
    const stored = await loadStored(id);
    if (!stored) throw new Error("It is no longer in this browser's storage.");
    const { name } = stored.model;
    if (release) openWithJournal(stored, release);
    else openUnstored(stored.model, { kind: "stored", key: id });
    if (!release && navigator.locks)
      notify({
        message: `${name} is open in another tab. Changes made here are kept as a separate copy.`,
      });
    if (!stored.whole)
      notify({
        tone: "warning",
        sticky: true,
        message: `The last changes to ${name} could not be stored. This is how it was before them.`,
      });
    return true;
  } catch (error) {
    release?.();
    notify({ tone: "error", message: `The model could not be brought back. ${messageOf(error)}` });
    return false;
  }
}

export async function openStored(id: string, waitMs = 0): Promise<boolean> {
  return restore(id, await lockDocument(id, waitMs));
}

/** After a crash, or on a later visit. A model that another tab is showing is left to that tab. */
async function openLatest(): Promise<boolean> {
  // A store that cannot be read is reported once there is something to keep in it.
  const [latest] = await listStored().catch(() => []);
  if (!latest) return false;
  const release = await lockDocument(latest.id);
  return (release !== undefined || !navigator.locks) && restore(latest.id, release);
}

/** As a model of its own, so that whatever the visitor has stored stays as it is. */
async function openLink(): Promise<boolean> {
  const { model, refusal } = await linkedModel();
  if (refusal) notify({ tone: "error", message: refusal });
  if (model) openUnstored(model, { kind: "link", key: "" });
  return model !== undefined;
}

/** A link says in which mode its model was shared, and in which kind of game. */
export function showAsShared(): void {
  const asked = new URLSearchParams(location.search);
  const [mode, kind] = [asked.get("mode"), GAME_KINDS.find((each) => each === asked.get("game"))];
  if (kind) useGameSettings.setState({ kind });
  if (mode && ["play", "run", "analyse"].includes(mode)) showMode(mode);
}

/** False if the source is gone. */
async function reopen({ kind, key }: DocumentSource): Promise<boolean> {
  if (kind === "blank") openBlank();
  else if (kind === "example") return openExample(key);
  else if (kind === "stored") return openStored(key, LOCK_WAIT_MS);
  return kind === "blank" || openLink();
}

async function openFirst(): Promise<void> {
  if (await openLink()) return;
  const asked = new URLSearchParams(location.search).get("example");
  if (asked !== null && (await openExample(asked))) return;
  const source = recallSource();
  const restored = await (source && source.kind !== "link" ? reopen(source) : openLatest());
  if (!restored) await openExample(FIRST_EXAMPLE);
}

/** What the address holds or names, else what this tab showed last, else the last edit. */
export async function openAtStart(): Promise<void> {
  // Besides Back and Forward, this is how a link arrives that is pasted over the page's own address.
  window.addEventListener("popstate", ({ state }) => {
    const source: DocumentSource | undefined = hasLink()
      ? { kind: "link", key: "" }
      : state?.source;
    const isOpen = source?.kind === "stored" && source.key === useAutosave.getState().id;
    if (source && !isOpen) confirmIfUnsaved(() => void inPresentEntry(() => reopen(source)));
  });
  await inPresentEntry(openFirst);
  showAsShared();
}

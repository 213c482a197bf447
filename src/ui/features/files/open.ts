// Opens a blank, example, stored or linked model, and picks the one to show at the start.

import { EXAMPLES } from "../../../examples/index.ts";
import { messageOf } from "../../../model/problem.ts";
import { notify } from "../../shared/widgets/notices.ts";
import { skipFirstCheck } from "../problems/checker.ts";
import { openUnstored, openWithJournal } from "./autosave.ts";
import { confirmIfUnsaved } from "./dialogs.ts";
import { lockDocument, type ReleaseLock } from "./documentLock.ts";
import { hasLink, recallSource } from "./documentSource.ts";
import { linkedModel } from "./linkedModel.ts";
import { listStored, loadStored } from "./storage.ts";

const FIRST_EXAMPLE = "web-shop";
/** After a reload, the page before may hold on to its lock for a moment. */
const LOCK_WAIT_MS = 1000;

export function openBlank(): void {
  openUnstored({ name: "Untitled", description: "", elements: [] }, { kind: "blank", key: "" });
}

/** False, with a message, if there is none of this name. */
export function openExample(name: string): boolean {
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

/** What the address holds or names, else what this tab showed last, else the last edit. */
export async function openAtStart(): Promise<void> {
  // A link that is pasted over the page's own address does not load the page again.
  window.addEventListener("hashchange", () => hasLink() && confirmIfUnsaved(() => void openLink()));
  if (await openLink()) return;
  const asked = new URLSearchParams(location.search).get("example");
  if (asked !== null && openExample(asked)) return;
  const source = recallSource();
  if (source?.kind === "blank") return openBlank();
  if (source?.kind === "example" && openExample(source.key)) return;
  const restored = await (source?.kind === "stored"
    ? openStored(source.key, LOCK_WAIT_MS)
    : openLatest());
  if (!restored) openExample(FIRST_EXAMPLE);
}

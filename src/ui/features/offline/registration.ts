// Registers the service worker, and offers a reload when a new version is ready.

import { notify } from "../../shared/widgets/notices.ts";
import { useAutosave } from "../files/autosave.ts";
import { confirmIfUnsaved } from "../files/dialogs.ts";
import { isUnderWay } from "../run/store.ts";
import type { ServiceWorkerMessage, VersionLock } from "./service.worker.ts";

const RELOADED = "petriloom.1.reloaded";
const READY_TIMEOUT_MS = 4000;
const MOST_RELOADS = 4;
/** The rest of the site is fetched once the page has had the network to itself for this long. */
const QUIET_MS = 2000;

async function register(): Promise<ServiceWorkerRegistration | undefined> {
  try {
    // The development server has none, and a private window or an insecure page allows none.
    if (import.meta.env.PROD) return await navigator.serviceWorker.register("service-worker.js");
  } catch {
    // The page works without it.
  }
  return undefined;
}

function send(worker: ServiceWorker | null, message: ServiceWorkerMessage): void {
  worker?.postMessage(message);
}

/** Whether the page may reload now. Hard reloads need one each, but where none helps it must not go on for ever. */
function mayReload(): boolean {
  try {
    const now = Date.now();
    const recent = (sessionStorage.getItem(RELOADED) ?? "")
      .split(" ")
      .filter((time) => now - Number(time) < (MOST_RELOADS + 2) * READY_TIMEOUT_MS);
    if (recent.length >= MOST_RELOADS) return false;
    sessionStorage.setItem(RELOADED, [...recent, now].join(" "));
    return true;
  } catch {
    return false;
  }
}

/** Tells the service worker which version this tab runs, for as long as it is open. */
function holdVersion(): void {
  const name: VersionLock = `petriloom script ${import.meta.url}`;
  void navigator.locks?.request(name, { mode: "shared" }, () => new Promise(() => undefined));
}

/** To have a controller is not enough: a new worker claims the pages that were loaded without it. */
function cameThroughWorker(): boolean {
  const [load] = performance.getEntriesByType("navigation") as PerformanceNavigationTiming[];
  return Boolean(navigator.serviceWorker?.controller) && load?.workerStart !== 0;
}

/** On a host without the isolation headers, loads the page again through the service worker. */
export async function reloadsForIsolation(): Promise<boolean> {
  if (crossOriginIsolated || window !== window.top || cameThroughWorker()) return false;
  const isReady = await Promise.race([
    register().then((registration) => registration && navigator.serviceWorker.ready),
    new Promise((resolve) => setTimeout(resolve, READY_TIMEOUT_MS)),
  ]);
  if (!isReady || !mayReload()) return false;
  location.reload();
  return true;
}

function reloadOnceSaved(): void {
  if (useAutosave.getState().status === "saving") setTimeout(reloadOnceSaved, 100);
  else location.reload();
}

function offerUpdate(worker: ServiceWorker): void {
  const update = (): void => {
    if (isUnderWay()) {
      notify({ message: "A run is under way. Stop it, or let it finish, and then reload." });
      return;
    }
    confirmIfUnsaved(() => {
      // Another tab may have brought it in already.
      if (worker.state !== "installed") return reloadOnceSaved();
      navigator.serviceWorker.addEventListener("controllerchange", reloadOnceSaved);
      send(worker, "take over");
    });
  };
  notify({
    key: "update",
    sticky: true,
    message: "A new version of Petriloom is ready. Your model will stay as it is.",
    action: { label: "Reload", run: update },
  });
}

/** Stores the site for use offline, and offers a new version when there is one. */
export async function enableOffline(): Promise<void> {
  const registration = await register();
  if (!registration) return;
  holdVersion();
  const follow = (worker: ServiceWorker | null): void => {
    const look = (): void => {
      if (worker?.state === "installed" && registration.active) offerUpdate(worker);
    };
    worker?.addEventListener("statechange", look);
    look();
  };
  follow(registration.waiting ?? registration.installing);
  registration.addEventListener("updatefound", () => follow(registration.installing));
  const { active } = await navigator.serviceWorker.ready;
  setTimeout(() => send(active, "keep"), QUIET_MS);
}

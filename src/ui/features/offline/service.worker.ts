// Adds the headers that a static host cannot, and keeps the site for use offline. It is a classic
// script, which every browser runs, so it imports nothing.

/** The build puts this in front of the script. */
declare const BUILD: {
  readonly version: string;
  readonly files: readonly string[];
  readonly headers: Readonly<Record<string, string>>;
};

interface ServiceWorkerEvent {
  readonly data: unknown;
  readonly request: Request;
  waitUntil(work: Promise<unknown>): void;
  respondWith(response: Promise<Response>): void;
}

/** As much of its global scope as it uses. TypeScript's own type cannot stand beside the DOM's. */
declare const self: {
  readonly registration: ServiceWorkerRegistration;
  readonly clients: { claim(): Promise<void> };
  skipWaiting(): Promise<void>;
  addEventListener(type: string, listener: (event: ServiceWorkerEvent) => void): void;
};

/** `keep` stores the site, and `take over` replaces the version that is in use. */
export type ServiceWorkerMessage = "keep" | "take over";

/** The Web Lock that a tab holds, with the address of its script. */
export type VersionLock = `petriloom script ${string}`;

const { scope } = self.registration;
/** Several copies of the site may share an origin. */
const CACHE_PREFIX = `petriloom ${scope} `;
const CACHE_NAME = CACHE_PREFIX + BUILD.version;

/** All or nothing, so that the page in the store never lacks a script. */
async function cacheSite(): Promise<void> {
  const cache = await caches.open(CACHE_NAME);
  if (await cache.match(scope)) return;
  // Many hosts redirect index.html to its folder. What is under assets/ is named by its content.
  const requests = BUILD.files.map(
    (file) =>
      new Request(new URL(file === "index.html" ? "" : file, scope), {
        cache: file.startsWith("assets/") ? "default" : "no-cache",
      }),
  );
  await cache.addAll(requests);
}

/** Those that open tabs run stay, and so does the one before, for tabs that hold no lock. */
async function forgetOldVersions(): Promise<void> {
  const others = (await caches.keys()).filter(
    (name) => name.startsWith(CACHE_PREFIX) && name !== CACHE_NAME,
  );
  const { held = [] } = await navigator.locks.query();
  const scripts = held.flatMap(({ name = "" }) => /^petriloom script (.*)/.exec(name)?.[1] ?? []);
  for (const cacheName of others.slice(0, -1)) {
    const found = await Promise.all(
      scripts.map((url) => caches.match(url, { cacheName, ignoreVary: true })),
    );
    if (!found.some(Boolean)) await caches.delete(cacheName);
  }
}

async function respond(request: Request): Promise<Response> {
  const url = request.url.replace(/[?#].*/, "").replace(/index\.html$/, "");
  const where = url.startsWith(`${scope}assets/`) ? {} : { cacheName: CACHE_NAME };
  const kept = await caches.match(url, { ...where, ignoreVary: true }).catch(() => undefined);
  const response = kept ?? (await fetch(request));
  if (response.status === 0) return response;
  const headers = new Headers(response.headers);
  for (const [name, value] of Object.entries(BUILD.headers)) headers.set(name, value);
  return new Response(response.body, { status: response.status, headers });
}

// The first one is needed at once, for its headers. An update is offered only when it is whole.
self.addEventListener(
  "install",
  (event) => self.registration.active && event.waitUntil(cacheSite()),
);
self.addEventListener("activate", (event) =>
  event.waitUntil(Promise.allSettled([forgetOldVersions(), self.clients.claim()])),
);
self.addEventListener("message", (event) =>
  event.waitUntil(
    (event.data as ServiceWorkerMessage) === "keep" ? cacheSite() : self.skipWaiting(),
  ),
);
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const path = request.url.slice(scope.length).replace(/[?#].*/, "");
  // Whatever else the host has under this folder is left alone.
  const isOwn = path === "" || path.startsWith("assets/") || BUILD.files.includes(path);
  if (request.method === "GET" && request.url.startsWith(scope) && isOwn)
    event.respondWith(respond(request));
});

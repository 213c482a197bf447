/** Releases a lock. The browser does so too when the tab closes or crashes. */
export type ReleaseLock = () => void;

/**
 * Takes the sole right to write a stored document, unless another tab has it for longer than
 * `waitMs`. Browsers offer no locks to a page served without HTTPS, which then takes no lock.
 */
export function lockDocument(id: string, waitMs = 0): Promise<ReleaseLock | undefined> {
  if (!navigator.locks) return Promise.resolve(undefined);
  const options = waitMs > 0 ? { signal: AbortSignal.timeout(waitMs) } : { ifAvailable: true };
  return new Promise((resolve) => {
    navigator.locks
      .request(`petriloom/${id}`, options, (lock) =>
        lock ? new Promise<void>((release) => resolve(release)) : resolve(undefined),
      )
      .catch(() => resolve(undefined));
  });
}

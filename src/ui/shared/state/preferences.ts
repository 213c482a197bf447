const PREFIX = "petriloom.1.";

/** A small setting of this browser. Where storage is blocked, the defaults serve. */
export function readPreference(name: string): string | undefined {
  try {
    return localStorage.getItem(PREFIX + name) ?? undefined;
  } catch {
    return undefined;
  }
}

export function writePreference(name: string, value: string): void {
  try {
    localStorage.setItem(PREFIX + name, value);
  } catch {
    // The setting then lasts until the page is closed.
  }
}

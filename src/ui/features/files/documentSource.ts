/** Where a tab's document comes from, so that a reload can bring the same one back. */
export interface DocumentSource {
  readonly kind: "example" | "stored" | "blank" | "link";
  /** The example's name or the stored document's id. */
  readonly key: string;
}

const KEY = "petriloom.1.source";

export function recallSource(): DocumentSource | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

export function hasLink(): boolean {
  return location.hash.startsWith("#model=");
}

/** An address names an example, or holds a model, only while the tab shows it unchanged. */
export function rememberSource(source: DocumentSource): void {
  const url = new URL(location.href);
  if (url.searchParams.has("example")) {
    if (source.kind === "example") url.searchParams.set("example", source.key);
    else url.searchParams.delete("example");
  }
  if (hasLink() && source.kind !== "link") url.hash = "";
  if (source.kind !== "link" && source.kind !== "example")
    for (const name of ["mode", "game"]) url.searchParams.delete(name);
  // Browsers limit how often the history may change.
  if (
    url.href !== location.href ||
    JSON.stringify(history.state?.source) !== JSON.stringify(source)
  )
    history.replaceState({ source }, "", url);
  try {
    sessionStorage.setItem(KEY, JSON.stringify(source));
  } catch {
    // A reload then brings back the model that was edited last.
  }
}

let isReturning = false;

/** Another model is being opened. The browser's Back will return to the one before, unless that is how this one came. */
export function beginHistoryEntry(): void {
  if (!isReturning && history.state?.source) history.pushState(null, "");
}

/** Opens a model in the entry of the history that the browser is at. */
export async function inPresentEntry(open: () => Promise<unknown>): Promise<void> {
  isReturning = true;
  await open().finally(() => {
    isReturning = false;
  });
}

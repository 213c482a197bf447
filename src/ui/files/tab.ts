/** Where a tab's document comes from, so that a reload can bring the same one back. */
export interface Source {
  readonly kind: "example" | "stored" | "blank";
  /** The example's name or the stored document's id. */
  readonly key: string;
}

const KEY = "petriloom.1.source";

export function recallSource(): Source | undefined {
  try {
    return JSON.parse(sessionStorage.getItem(KEY) ?? "null") ?? undefined;
  } catch {
    return undefined;
  }
}

/** An address that names an example keeps doing so only while the tab shows it unchanged. */
export function rememberSource(source: Source): void {
  const url = new URL(location.href);
  if (url.searchParams.has("example")) {
    if (source.kind === "example") url.searchParams.set("example", source.key);
    else url.searchParams.delete("example");
    history.replaceState(history.state, "", url);
  }
  try {
    sessionStorage.setItem(KEY, JSON.stringify(source));
  } catch {
    // A reload then brings back the model that was edited last.
  }
}

// Under the locale C, WebKit gives a `navigator.language` that `Intl` refuses. The charts' library passes it
// on as it loads, so it is put right first.

try {
  Intl.getCanonicalLocales(navigator.language);
} catch {
  Object.defineProperty(navigator, "language", { value: "en" });
}

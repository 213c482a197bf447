export type Keystroke = Pick<
  KeyboardEvent,
  "key" | "code" | "ctrlKey" | "metaKey" | "shiftKey" | "altKey"
>;

const APPLE = typeof navigator !== "undefined" && /Mac|iPhone|iPad/.test(navigator.userAgent);

const KEY_CAPS: ReadonlyMap<string, string> = new Map([
  ["Mod", APPLE ? "⌘" : "Ctrl"],
  ["Alt", APPLE ? "⌥" : "Alt"],
  ["Escape", "Esc"],
  ["ArrowLeft", "←"],
  ["ArrowRight", "→"],
  ["ArrowUp", "↑"],
  ["ArrowDown", "↓"],
]);

/** The modifiers and then the key, which may itself be a plus. */
function partsOf(shortcut: string): string[] {
  return shortcut.split(/\+(?=.)/);
}

/** The keys of a shortcut as this keyboard labels them. */
export function keyCaps(shortcut: string): string[] {
  return partsOf(shortcut).map((part) => KEY_CAPS.get(part) ?? part);
}

export function matchesShortcut(shortcut: string, stroke: Keystroke): boolean {
  const modifiers = partsOf(shortcut);
  const key = modifiers.pop() ?? "";
  if (modifiers.includes("Mod") !== (stroke.ctrlKey || stroke.metaKey)) return false;
  if (modifiers.includes("Alt") !== stroke.altKey) return false;
  const shift = modifiers.includes("Shift");
  // Whether a sign such as ? needs Shift depends on the keyboard.
  if (/^[^a-z\d]$/i.test(key) && !shift) return stroke.key === key;
  if (shift !== stroke.shiftKey) return false;
  if (stroke.key.toLowerCase() === key.toLowerCase()) return true;
  // Shifted digits, Option and non-Latin layouts give other characters: go by the key's position.
  return !/^[a-z]$/i.test(stroke.key) && [key, `Key${key}`, `Digit${key}`].includes(stroke.code);
}

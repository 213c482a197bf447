// Dispatches key presses to commands, unless the focused control needs the key.

import { type Command, isAvailable } from "./command.ts";
import { matchesShortcut } from "./shortcut.ts";

const TEXT_ENTRY = "textarea, input:not([type=checkbox], [type=radio], [type=color], [type=file])";
const OVERLAY = "[role=dialog], [role=alertdialog], [role=menu]";
const CONTROL = "button, a, summary, input, [role=tab], [role=separator]";
const CONTROL_KEYS = /^(Enter| |Tab|Arrow.*|Home|End)$/;

/** Whether the focused control has its own use for a key, so that the canvas must leave it alone. */
export function belongsToControl(event: KeyboardEvent): boolean {
  const { target } = event;
  if (!(target instanceof Element)) return false;
  const modified = event.ctrlKey || event.metaKey;
  if (target.closest(OVERLAY)) return true;
  // A field with nothing typed into it has nothing of its own to undo.
  if (modified && /^[zy]$/i.test(event.key) && target.matches("[data-pristine=true]")) return false;
  if (target.matches(TEXT_ENTRY)) return true;
  if (modified) return false;
  return target.matches("select") || (target.matches(CONTROL) && CONTROL_KEYS.test(event.key));
}

/** Runs commands by their shortcuts, until the returned function is called. */
export function listenForShortcuts(commands: readonly Command[]): () => void {
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.defaultPrevented || event.isComposing || !event.key) return;
    const target = event.target instanceof HTMLElement ? event.target : undefined;
    if (target?.closest(OVERLAY)) return;
    const typing = belongsToControl(event);
    const command = commands.find(
      (candidate) =>
        (!typing || candidate.whileTyping) &&
        candidate.shortcuts?.some((shortcut) => matchesShortcut(shortcut, event)) &&
        isAvailable(candidate),
    );
    if (!command) return;
    event.preventDefault();
    if (typing) target?.blur();
    command.run();
  };
  window.addEventListener("keydown", onKeyDown);
  return () => window.removeEventListener("keydown", onKeyDown);
}

import type { Command } from "../shared/commands/command.ts";
import { showMode, showPanel } from "../shared/state/layout.ts";
import { MODES } from "./modes.ts";
import { PANELS } from "./panels.ts";

function focusSoon(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus());
}

/** Commands that reach each mode, each panel and the canvas from the keyboard. */
export const NAVIGATION_COMMANDS: readonly Command[] = [
  ...MODES.map(({ id, label }) => ({
    id: `mode.${id}`,
    label: `${label} mode`,
    group: "Go to",
    run: () => showMode(id),
  })),
  ...PANELS.map(({ id, label, icon }) => ({
    id: `panel.${id}`,
    label: `${label} panel`,
    group: "Go to",
    icon,
    run() {
      showPanel(id);
      focusSoon(".panel-tab[aria-selected=true]");
    },
  })),
  {
    id: "focus.canvas",
    label: "The canvas",
    group: "Go to",
    shortcuts: ["Mod+E"],
    whileTyping: true,
    run: () => focusSoon(".surface"),
  },
];

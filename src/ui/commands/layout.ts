import { MODES } from "../shell/modes.ts";
import { PANELS } from "../shell/panels.ts";
import { showMode, showPanel } from "../state/layout.ts";
import type { Command } from "./command.ts";

function focusSoon(selector: string): void {
  requestAnimationFrame(() => document.querySelector<HTMLElement>(selector)?.focus());
}

/** The ways about the page without a pointer. */
export const LAYOUT_COMMANDS: readonly Command[] = [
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

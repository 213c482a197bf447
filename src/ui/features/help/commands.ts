import {
  BookOpen,
  Command as CommandIcon,
  Compass,
  Keyboard,
  Search,
  SlidersHorizontal,
} from "lucide-react";
import { create } from "zustand";
import type { Command } from "../../shared/commands/command.ts";
import { showPanel } from "../../shared/state/layout.ts";
import { select } from "../../shared/state/view.ts";
import { startTour } from "../tour/state.ts";

/** Which help dialog is open. */
export const useHelp = create<{ readonly open?: "palette" | "find" | "shortcuts" }>(() => ({}));

export function closeHelp(): void {
  useHelp.setState({ open: undefined });
}

export const paletteCommand: Command = {
  id: "palette",
  label: "Command palette",
  group: "Help",
  icon: CommandIcon,
  shortcuts: ["Mod+K"],
  whileTyping: true,
  run: () => useHelp.setState({ open: "palette" }),
};

export const findCommand: Command = {
  id: "find",
  label: "Find by name",
  group: "View",
  icon: Search,
  shortcuts: ["Mod+F"],
  whileTyping: true,
  run: () => useHelp.setState({ open: "find" }),
};

export const shortcutsCommand: Command = {
  id: "shortcuts",
  label: "Keyboard shortcuts",
  group: "Help",
  icon: Keyboard,
  shortcuts: ["?"],
  run: () => useHelp.setState({ open: "shortcuts" }),
};

export const tourCommand: Command = {
  id: "tour",
  label: "Take the tour",
  group: "Help",
  icon: Compass,
  run: startTour,
};

export function openManual(page: string): void {
  window.open(`docs/${page}.html`, "_blank", "noopener");
}

const definitionsCommand: Command = {
  id: "definitions",
  label: "Edit parameters and colours",
  group: "Edit",
  icon: SlidersHorizontal,
  run() {
    select([]);
    showPanel("inspector");
  },
};

export const HELP_COMMANDS: readonly Command[] = [
  definitionsCommand,
  findCommand,
  paletteCommand,
  shortcutsCommand,
  tourCommand,
  {
    id: "manual",
    label: "Open the manual",
    group: "Help",
    icon: BookOpen,
    shortcuts: ["F1"],
    run: () => openManual("tutorial"),
  },
];

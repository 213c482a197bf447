import {
  BookOpen,
  Command as CommandIcon,
  Compass,
  FlaskConical,
  Keyboard,
  Plus,
  Search,
  SlidersHorizontal,
} from "lucide-react";
import { create } from "zustand";
import type { Command } from "../../shared/commands/command.ts";
import { addMeasure, addParameter } from "../../shared/forms/additions.ts";
import { showMode, showPanel } from "../../shared/state/layout.ts";
import { currentSheet, select } from "../../shared/state/view.ts";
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
  {
    id: "add.parameter",
    label: "Add a parameter",
    keywords: "constant variable sweep",
    group: "Edit",
    icon: Plus,
    run() {
      definitionsCommand.run();
      addParameter(currentSheet());
    },
  },
  {
    id: "add.measure",
    label: "Add a measure",
    keywords: "probability loss blocking availability metric reward",
    group: "Simulation",
    icon: Plus,
    run() {
      showMode("run");
      showPanel("experiment");
      addMeasure();
    },
  },
  {
    id: "experiment",
    label: "Set up the experiment",
    keywords:
      "sweep seed precision confidence until warm-up replications transient workers protocol",
    group: "Simulation",
    icon: FlaskConical,
    run() {
      showMode("run");
      showPanel("experiment");
    },
  },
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

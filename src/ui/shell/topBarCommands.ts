import { PanelRight, Redo2, SunMoon, Undo2 } from "lucide-react";
import type { Command } from "../shared/commands/command.ts";
import { redo, undo, useDocument } from "../shared/state/document.ts";
import { useLayout } from "../shared/state/layout.ts";
import { toggleTheme } from "../shared/state/theme.ts";

export const undoCommand: Command = {
  id: "undo",
  label: "Undo",
  group: "Edit",
  icon: Undo2,
  shortcuts: ["Mod+Z"],
  available: () => useDocument.getState().undoSteps.length > 0,
  run: undo,
};

export const redoCommand: Command = {
  id: "redo",
  label: "Redo",
  group: "Edit",
  icon: Redo2,
  shortcuts: ["Mod+Shift+Z", "Mod+Y"],
  available: () => useDocument.getState().redoSteps.length > 0,
  run: redo,
};

export const themeCommand: Command = {
  id: "theme",
  label: "Switch between light and dark",
  group: "View",
  icon: SunMoon,
  run: toggleTheme,
};

export const panelCommand: Command = {
  id: "side-panel",
  label: "Show or hide the side panel",
  group: "View",
  icon: PanelRight,
  shortcuts: ["Mod+\\"],
  run: () => useLayout.setState(({ panelOpen }) => ({ panelOpen: !panelOpen })),
};

export const TOP_BAR_COMMANDS: readonly Command[] = [
  undoCommand,
  redoCommand,
  themeCommand,
  panelCommand,
];

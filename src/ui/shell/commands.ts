import { ANALYSE_COMMANDS } from "../features/analyse/mode.ts";
import { VIEW_COMMANDS } from "../features/board/commands.ts";
import { EDIT_COMMANDS } from "../features/editing/commands.ts";
import { FILE_COMMANDS } from "../features/files/commands.ts";
import { HELP_COMMANDS } from "../features/help/commands.ts";
import { PLAY_COMMANDS } from "../features/play/commands.ts";
import { RUN_COMMANDS } from "../features/run/commands.ts";
import type { Command } from "../shared/commands/command.ts";
import { NAVIGATION_COMMANDS } from "./navigationCommands.ts";
import { TOP_BAR_COMMANDS } from "./topBarCommands.ts";

/** Every command. Of those that share a shortcut, the first that is available takes it. */
export const COMMANDS: readonly Command[] = [
  // In the order of the palette and the shortcut sheet.
  ...FILE_COMMANDS,
  ...TOP_BAR_COMMANDS,
  ...NAVIGATION_COMMANDS,
  ...PLAY_COMMANDS,
  ...RUN_COMMANDS,
  ...ANALYSE_COMMANDS,
  ...VIEW_COMMANDS,
  ...EDIT_COMMANDS,
  ...HELP_COMMANDS,
];

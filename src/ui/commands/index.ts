import { ANALYSE_COMMANDS } from "../analyse/mode.ts";
import { PLAY_COMMANDS } from "../play/commands.ts";
import { RUN_COMMANDS } from "../run/commands.ts";
import { ARRANGE_COMMANDS } from "./arranging.ts";
import type { Command } from "./command.ts";
import { FILE_COMMANDS } from "./file.ts";
import { HELP_COMMANDS } from "./help.ts";
import { LAYOUT_COMMANDS } from "./layout.ts";
import { PAGE_COMMANDS } from "./page.ts";
import { VIEW_COMMANDS } from "./viewing.ts";

/** Every command. Of those that share a shortcut, the first that is available takes it. */
export const COMMANDS: readonly Command[] = [
  // In the order of the palette and the shortcut sheet.
  ...FILE_COMMANDS,
  ...PAGE_COMMANDS,
  ...LAYOUT_COMMANDS,
  ...PLAY_COMMANDS,
  ...RUN_COMMANDS,
  ...ANALYSE_COMMANDS,
  ...VIEW_COMMANDS,
  ...ARRANGE_COMMANDS,
  ...HELP_COMMANDS,
];

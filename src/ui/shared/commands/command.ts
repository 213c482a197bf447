import type { LucideIcon } from "lucide-react";

/** One thing the user can do. Menus, buttons, the keyboard and the palette all share it. */
export interface Command {
  readonly id: string;
  readonly label: string;
  /** The heading it stands under in the palette and the shortcut sheet. */
  readonly group: string;
  /** Other words that the palette finds it by. */
  readonly keywords?: string;
  readonly icon?: LucideIcon;
  /** Such as `P`, `Delete` or `Mod+Shift+Z`, where `Mod` is Ctrl or Command. The first is shown. */
  readonly shortcuts?: readonly string[];
  /** Its shortcut also works in a field, whose text is committed first. */
  readonly whileTyping?: boolean;
  /** Default: always. */
  available?(): boolean;
  run(): void;
}

export function isAvailable(command: Command): boolean {
  return command.available?.() ?? true;
}

import { CircleHelp } from "lucide-react";
import type { ReactElement } from "react";
import { Button } from "../../shared/widgets/Button.tsx";
import { CommandItem, Menu, MenuItem, MenuSeparator } from "../../shared/widgets/Menu.tsx";
import { openManual, shortcutsCommand, tourCommand } from "./commands.ts";
import { MANUAL } from "./manual.ts";

export function HelpMenu(): ReactElement {
  return (
    <Menu
      trigger={<Button variant="quiet" className="icon-only" icon={CircleHelp} aria-label="Help" />}
    >
      <CommandItem command={tourCommand} />
      <CommandItem command={shortcutsCommand} />
      <MenuSeparator />
      {MANUAL.map(({ page, title }) => (
        <MenuItem key={page} onSelect={() => openManual(page)}>
          {title}
        </MenuItem>
      ))}
    </Menu>
  );
}

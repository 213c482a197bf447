import { AlignCenterVertical } from "lucide-react";
import type { ReactElement } from "react";
import { editableSelection } from "../../shared/canvas/scene.ts";
import { isAvailable } from "../../shared/commands/command.ts";
import { useDocument } from "../../shared/state/document.ts";
import { useLayout } from "../../shared/state/layout.ts";
import { useView } from "../../shared/state/view.ts";
import { useBoard } from "../../shared/tools/state.ts";
import { Button, CommandButton } from "../../shared/widgets/Button.tsx";
import { CommandItem, Menu } from "../../shared/widgets/Menu.tsx";
import { ALIGN_COMMANDS, renameCommand, SELECTION_BAR_COMMANDS } from "./commands.ts";

/** What can be done with the selection, for those who do not know the keys or have none. */
export function SelectionBar(): ReactElement | null {
  useDocument((state) => state.revision);
  useView((view) => view.selection);
  const isEditing = useLayout((layout) => layout.mode === "edit");
  const isSelecting = useBoard((board) => board.toolId === "select");
  const commands = SELECTION_BAR_COMMANDS.filter(isAvailable);
  if (!isEditing || !isSelecting || commands.length === 0) return null;
  return (
    <div className="selection-bar island" role="toolbar" aria-label="Selection">
      {editableSelection().length === 1 && <CommandButton command={renameCommand} side="top" />}
      {commands.map((command) => (
        <CommandButton key={command.id} command={command} side="top" />
      ))}
      {ALIGN_COMMANDS.some(isAvailable) && (
        <Menu
          trigger={
            <Button
              variant="quiet"
              className="icon-only"
              icon={AlignCenterVertical}
              aria-label="Align"
            />
          }
        >
          {ALIGN_COMMANDS.map((command) => (
            <CommandItem key={command.id} command={command} />
          ))}
        </Menu>
      )}
    </div>
  );
}
